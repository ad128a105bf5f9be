import type { Summary } from "../../src/case/results/summary.js";
import { barText } from "../../src/formats/text/error-bar.js";
import { shortfalls } from "../../src/study/bars.js";
import type { App } from "../ui/app.js";
import { brief, button, element, messageOf } from "../ui/dom.js";
import type { CaseWithFiles } from "./inputs.js";
import { type Session, startRun } from "./session.js";

const PROGRESS_MS = 250;

function resultsOf(summary: Summary): string {
  const { forces = {}, errors = [], accuracy = {}, seconds } = summary;
  const lines = [
    `Solved in ${brief(seconds, 2)} s.`,
    ...Object.entries(forces).map(
      ([name, { drag, lift }]) => `Final drag on ${name}: ${brief(drag.final, 9)}, lift: ${brief(lift.final, 9)}.`,
    ),
    ...errors.slice(-1).map(({ l2 }) => `L² error: ${brief(l2)}.`),
    ...Object.entries(accuracy).map(([name, bar]) => `${name}: ${barText(bar)}.`),
    ...shortfalls(summary),
  ];
  return lines.join(" ");
}

function progressOf(session: Session, seconds: number): string {
  const { runs, step, time, end } = session.progress();
  if (runs === 0) return `Preparing the mesh and the start… ${seconds} s`;
  const doing = end > 0 ? `Step ${step}, t = ${brief(time)}` : "Solving…";
  const share = end > 0 && end < Infinity ? ` of ${brief(end)}` : "";
  return `${runs > 1 ? `Run ${runs} for the error bars. ` : ""}${doing}${share}`;
}

/** Runs one case at a time, and says how it goes. */
export class Runner {
  readonly stop: HTMLButtonElement = button("Stop", () => this.#session?.stop(), { disabled: true });
  readonly outcome: HTMLOutputElement = element("output", { id: "outcome" });
  readonly notes: HTMLElement = element("ul", { id: "solver-notes", ariaLabel: "The solver's notes" });
  readonly #app: App;
  #session?: Session;

  constructor(app: App) {
    this.#app = app;
  }

  /** Resolves to the cause, if the case is refused or the run fails. */
  async run(given: CaseWithFiles): Promise<string | undefined> {
    this.#session?.stop();
    const session = (this.#session = startRun(given));
    const isCurrent = (): boolean => this.#session === session;
    const tell = (message: string): void => {
      if (!isCurrent()) return;
      this.outcome.value = message;
      const notes = session.notes();
      if (notes.join("") !== this.notes.textContent)
        this.notes.replaceChildren(...notes.map((note) => element("li", {}, note)));
    };
    const start = performance.now();
    const timer = setInterval(
      () => tell(progressOf(session, Math.floor((performance.now() - start) / 1000))),
      PROGRESS_MS,
    );
    this.stop.disabled = false;
    tell(progressOf(session, 0));
    this.#app.show([]);
    this.#app.report(undefined);
    document.body.classList.add("no-run");
    try {
      const run = await session.run;
      if (run && isCurrent()) {
        document.body.classList.remove("no-run");
        this.#app.show([run]);
        this.#app.change({ frame: undefined, camera: undefined });
      }
      const summary = await session.finished;
      tell(summary ? resultsOf(summary) : "Stopped.");
      return undefined;
    } catch (error) {
      tell(`Failed. ${messageOf(error)}`);
      return isCurrent() ? messageOf(error) : undefined;
    } finally {
      clearInterval(timer);
      if (isCurrent()) this.stop.disabled = true;
    }
  }
}
