import { once } from "node:events";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { serve } from "../../benchmarks/browser.js";
import { startFirefox } from "./firefox.js";
import { defcor, drawn, hover, speedAt, workbench } from "./support.js";

const COUNT_COLOURS = `(() => {
  const pen = Object.assign(document.createElement("canvas"), { width: 200, height: 200 }).getContext("2d");
  pen.drawImage(document.querySelector("#fields"), 0, 0, 200, 200);
  return new Set(pen.getImageData(0, 0, 200, 200).data).size;
})()`;

const { folder, open, run } = workbench();
let channel;
beforeAll(() => void (channel = run("channel")));

async function served() {
  const { url, stop } = await serve(channel);
  onTestFinished(stop);
  return url;
}

async function expectFlow(page) {
  await drawn(page);
  const { y, values } = await hover(page, 0.5, 0.45);
  expect(values[0]).toBeCloseTo(speedAt(y, 1), 2);
  expect(await page.locator(".uplot:visible").count()).toBeGreaterThan(0);
}

test("the viewer works through a forwarded port with another number", async () => {
  const { port } = new URL(await served());
  const tunnel = createServer((near) => {
    const far = connect(Number(port), "127.0.0.1");
    near.on("error", () => far.destroy());
    far.on("error", () => near.destroy());
    near.pipe(far).pipe(near);
  });
  await once(tunnel.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void tunnel.close());
  const address = `http://localhost:${tunnel.address().port}/`;
  const { page, requests } = await open(address);
  await expectFlow(page);
  expect(requests.filter((url) => url.startsWith("http") && !url.startsWith(address))).toEqual([]);
});

test("Firefox shows a served run and an export", async () => {
  const send = await startFirefox();
  const evaluate = (code) => send("ExecuteScript", { script: `return ${code}`, args: [] });
  const textOf = (selector) => evaluate(`document.querySelector(${JSON.stringify(selector)})?.textContent`);
  const file = join(folder, "channel.html");
  defcor("view", channel, "--export", file);
  for (const url of [await served(), pathToFileURL(file).href]) {
    await send("Navigate", { url });
    await expect.poll(() => textOf('body[aria-busy="false"] h1'), { timeout: 60_000 }).toContain("bold");
    expect(await textOf("#messages")).toBe("");
    expect(await evaluate('document.querySelectorAll(".uplot canvas").length')).toBeGreaterThan(0);
    expect(await textOf("#picture")).not.toMatch(/no WebGL/);
    const origin = await send("FindElement", { using: "css selector", value: "#picture" });
    const actions = [10, 0].map((x) => ({ type: "pointerMove", origin, x, y: -30 }));
    await send("PerformActions", { actions: [{ type: "pointer", id: "mouse", actions }] });
    await expect.poll(() => textOf("#readout"), { timeout: 10_000 }).toContain("y = ");
    const [, y, speed] = /y = (\S+) .*: (\S+)/.exec(await textOf("#readout"));
    expect(Number(speed)).toBeCloseTo(speedAt(Number(y), 1), 2);
    expect(await evaluate(COUNT_COLOURS)).toBeGreaterThan(20);
  }
});
