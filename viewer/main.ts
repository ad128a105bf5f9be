import { openRuns } from "./data/open.js";
import { App } from "./ui/app.js";
import { messageOf } from "./ui/dom.js";

// The runs are named in the body, which the app replaces.
const opening = openRuns();
const app = new App();
addEventListener("error", (event) => app.report(messageOf(event.error ?? event.message)));
addEventListener("unhandledrejection", (event) => app.report(messageOf(event.reason)));

async function start(): Promise<void> {
  const runs = await opening;
  if (runs.length > 0) app.show(runs);
  else await (await import("./ui/playground.js")).addPlayground(app);
}

start().catch((error: unknown) => app.report(messageOf(error)));
