import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { serveViewer } from "../../src/node/viewer/view-server.js";
import { viewedRuns } from "../../src/node/viewer/viewed-run.js";
import { started } from "../cli/defcor.js";
import { AWKWARD, defcor, downloaded, drawn, hover, readout, workbench } from "./support.js";

const bench = workbench();
const PATIENT = { timeout: 30_000 };
let channel, beating;
beforeAll(() => {
  channel = bench.run("channel", 'integrals.flow="u[0]"');
  // The lift on the lower wall is sin 2πt.
  const exact = ['exact.velocity=["4*y*(1 - y)", 0]', 'exact.pressure="1 - x + (y - 0.5)*sin(2*pi*t)"'];
  beating = bench.run("beating", ...exact, 'title="Beating"', "time.end=12", "time.steps=240", "output.every=120");
}, 120_000);

const plotOf = (page, name) => page.getByRole("region", { name });
const saved = async (page, name, format) =>
  String(await downloaded(page, plotOf(page, name).getByRole("button", { name: format })));
const rowsOf = (csv) =>
  csv
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(",").map(Number));
const choose = async (page, label) => {
  await page.getByLabel("Plots", { exact: true }).selectOption({ label });
  await drawn(page);
};
async function pointAt(page, name, across) {
  const over = plotOf(page, name).locator(".u-over");
  await over.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await over.boundingBox();
  const pixel = [x + across * width, y + height / 2];
  await page.mouse.move(...pixel, { steps: 2 });
  return pixel;
}

test("an export lists the frame's forces, the reference and the summary, and plots integrals, Cp and Cf", async () => {
  const file = join(bench.folder, "channel.html");
  defcor("view", channel, "--export", file);
  const { page } = await bench.open(pathToFileURL(file).href);
  await drawn(page);
  await page.keyboard.press(",");
  await page.getByText("Results at t = 0.75").waitFor();
  const [drag, , flow] = (await page.locator("#at-frame dd").allTextContents()).map(Number);
  expect([drag, flow]).toEqual([1.4, expect.closeTo((4 / 3) * 1.75, 4)]);
  expect(await page.locator("#references").textContent()).toContain("1.6 against 1.6");
  expect(await page.locator("#run-summary").textContent()).toContain("min 1 at t = 0.25");

  expect(await saved(page, "Drag coefficient", "SVG")).toContain("Drag, reference 1.6");

  await choose(page, "Integral flow");
  expect(rowsOf(await saved(page, "Integral flow", "CSV")).at(-1)).toEqual([1, expect.closeTo(8 / 3, 8)]);

  await choose(page, `Cp and Cf along ${AWKWARD}`);
  const rows = rowsOf(await saved(page, "Cp along", "CSV"));
  expect(rows.length).toBeGreaterThan(5);
  for (const [, x, , cp] of rows) expect(cp).toBeCloseTo(2 * (1 - x), 7);
  expect(rowsOf(await saved(page, "Cf along", "CSV"))[0][3]).toBeCloseTo(1.6, 7);
  await pointAt(page, "Cp along", 0.5);
  expect(await readout(page)).toMatchObject({ x: expect.closeTo(1, 0), y: expect.closeTo(0, 2) });
  const cursor = plotOf(page, "Cf along").locator(".frame-cursor");
  expect(await cursor.isVisible()).toBe(true);
  const middle = await hover(page, 0.5, 0.4);
  expect(await cursor.isVisible()).toBe(false);
  const lower = await hover(page, 0.5, 0.5);
  const wall = lower.pixel.y + (lower.y * (lower.pixel.y - middle.pixel.y)) / (middle.y - lower.y);
  await page.mouse.move(lower.pixel.x, wall - 2);
  expect(await cursor.isVisible()).toBe(true);
});

test("the spectrum peaks at the lift's frequency, and a plot is saved as SVG", async () => {
  const { page } = await bench.view([beating]);
  await drawn(page);
  const svg = await saved(page, "Drag coefficient", "SVG");
  const parsed = await page.evaluate((text) => {
    const file = new DOMParser().parseFromString(text, "image/svg+xml");
    return [file.querySelectorAll("parsererror").length, file.querySelector("text").textContent];
  }, svg);
  expect(parsed).toEqual([0, `Drag coefficient on ${AWKWARD}`]);

  expect(await page.locator("#run-notes dt").allTextContents()).toEqual(
    JSON.parse(readFileSync(join(beating, "summary.json"), "utf8")).notes,
  );
  await choose(page, `Spectrum of the lift on ${AWKWARD}`);
  const [peak] = rowsOf(await saved(page, "Spectrum", "CSV")).sort((a, b) => b[1] - a[1]);
  expect(peak).toEqual([expect.closeTo(1, 2), expect.closeTo(1, 1)]);
  await choose(page, `Cp and Cf along ${AWKWARD}`);
  expect(await plotOf(page, "Cp along").textContent()).toContain("Cp, mean");
});

test("a click on a history moves the frame, and a double click does not", async () => {
  const { page } = await bench.view([channel]);
  await drawn(page);
  const pixel = await pointAt(page, "Drag coefficient", 0.33);
  await page.mouse.dblclick(...pixel);
  await page.waitForTimeout(500);
  await drawn(page);
  expect(await page.locator("#timeline output").textContent()).toContain("t = 1 ");
  await page.mouse.click(...pixel);
  await page.getByText("t = 0.5 (2 of 4)").waitFor();
});

test("a live plot keeps its zoom, and a killed run is called dead", async () => {
  const folder = join(bench.folder, "going");
  const words = ["run", bench.casePath, "--set", "time.steps=1e6", "--set", "output.every=300", "--threads", "1"];
  const { child: solver } = started(bench.folder, ...words, "--out", folder);
  await expect.poll(() => existsSync(join(folder, "fields.pvd")), PATIENT).toBe(true);
  const { page } = await bench.view([folder]);
  await drawn(page);
  await pointAt(page, "Drag coefficient", 0.3);
  await page.mouse.down();
  await pointAt(page, "Drag coefficient", 0.6);
  await page.mouse.up();
  const zoomed = await saved(page, "Drag coefficient", "SVG");
  const frame = await page.locator("#timeline output").textContent();
  await expect.poll(() => page.locator("#timeline output").textContent(), PATIENT).not.toBe(frame);
  expect(await page.locator("h1 small").textContent()).toBe("running");

  solver.kill("SIGKILL");
  await expect.poll(() => page.locator("h1 small").textContent(), PATIENT).toBe("dead");
  expect(await page.locator("#messages").textContent()).toContain("--resume");
  expect(await saved(page, "Drag coefficient", "SVG")).toBe(zoomed);
  await page.mouse.dblclick(...(await pointAt(page, "Drag coefficient", 0.5)));
  expect(await saved(page, "Drag coefficient", "SVG")).not.toBe(zoomed);
});

test("the page outlives its server, and shows the run that next has the port", async () => {
  const first = await serveViewer(viewedRuns([channel]), 0);
  const { url } = first;
  let { server } = first;
  const { port } = server.address();
  const stop = async () => {
    server.close().closeAllConnections();
    await once(server, "close");
  };
  onTestFinished(stop);
  const { page } = await bench.open(`${url}#field=pressure&theme=dark`);
  await drawn(page);
  const messages = () => page.locator("#messages").textContent();
  await stop();
  await expect.poll(messages, PATIENT).toContain("The server does not answer");
  ({ server } = await serveViewer(viewedRuns([channel]), port));
  await expect.poll(messages, PATIENT).toBe("");
  expect(page.url()).toContain("field=pressure");

  await stop();
  ({ server } = await serveViewer(viewedRuns([beating]), port));
  await page.getByRole("heading", { name: "Beating" }).waitFor();
  expect(page.url()).toBe(`${url}#theme=dark`);
});
