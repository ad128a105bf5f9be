import { cpSync, existsSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { interpolateViridis } from "d3-scale-chromatic";
import { beforeAll, describe, expect, test } from "vitest";
import { started } from "../cli/defcor.js";
import { AWKWARD, colourOnScreen, decodePng, defcor, downloaded, drawn, hover, readout } from "./support.js";
import { speedAt, workbench } from "./support.js";

const bench = workbench();
let channel;
beforeAll(() => void (channel = bench.run("channel")));

async function viewChannel(fragment, options) {
  const { page } = await bench.view([channel], fragment, options);
  await drawn(page);
  return page;
}

const button = (page, name) => page.getByRole("button", { name, exact: true });
const rowsOf = (csv) =>
  csv
    .toString()
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));

function expectViridis(colour, fraction) {
  const expected = interpolateViridis(fraction)
    .match(/\w\w/g)
    .map((hex) => parseInt(hex, 16));
  colour.forEach((channelValue, i) => expect(Math.abs(channelValue - expected[i])).toBeLessThanOrEqual(4));
}

async function expectExactPicture(page, time) {
  for (const [across, down] of [
    [0.5, 0.22],
    [0.4, 0.47],
    [0.62, 0.66],
  ]) {
    const { y, values, pixel } = await hover(page, across, down);
    expect(values[0]).toBeCloseTo(speedAt(y, time), 4);
    expectViridis(await colourOnScreen(page, pixel), speedAt(y, time) / 2);
  }
}

test("pixels and the value under the pointer are those of the exact solution, between the vertices too", async () => {
  await expectExactPicture(await viewChannel("min=0&max=2"), 1);
});

test.each([
  ["u", (_x, y) => speedAt(y, 1)],
  ["v", () => 0],
  ["pressure", (x) => 1 - x],
  ["vorticity", (_x, y) => 16 * y - 8],
  ["divergence", () => 0],
  ["velocity-error", () => 0],
  ["pressure-error", () => 0],
])("the field %s is exact", async (field, exact) => {
  const page = await viewChannel();
  await page.getByLabel("Field", { exact: true }).selectOption(field);
  await drawn(page);
  const { x, y, values } = await hover(page, 0.45, 0.3);
  expect(values[0]).toBeCloseTo(exact(x, y), 3);
});

test("scrubbing, stepping and playing move the frame and the cursor of the plots", async () => {
  const page = await viewChannel("min=0&max=2");
  const cursor = async () => (await page.locator(".frame-cursor").first().boundingBox()).x;
  const atEnd = await cursor();
  await page.getByLabel("Frame", { exact: true }).fill("0");
  await drawn(page);
  await expectExactPicture(page, 0.25);
  const atStart = await cursor();
  await page.keyboard.press(".");
  await drawn(page);
  expect(await page.locator("#timeline output").textContent()).toBe("t = 0.5 (2 of 4)");
  expect(((await cursor()) - atStart) / (atEnd - atStart)).toBeCloseTo(1 / 3, 1);
  await button(page, "Play").click();
  await page.getByText("t = 1 (4 of 4)").waitFor();
  await button(page, "Pause").click();
  expect(await page.getByText("Drag, reference 1.6").count()).toBe(1);
});

test("stages and runs stand side by side with their difference", async () => {
  // The pressure would take up a constant artificial viscosity, and both stages would have one velocity.
  const damped = bench.run("damped", "scheme.artificial_viscosity=y", "mesh.cells=[4, 3]");
  const { page } = await bench.view([channel, damped], "field=u&compare=1");
  await drawn(page);
  const byRun = await hover(page, 0.5, 0.44);
  expect(byRun.values[0]).toBeCloseTo(speedAt(byRun.y, 1), 4);
  await page.getByLabel("Run", { exact: true }).selectOption("1");
  await page.getByLabel("Compare").selectOption("stages");
  await drawn(page);
  const [predictor, corrector, difference] = (await hover(page, 0.5, 0.44)).values;
  expect(corrector).toBe(byRun.values[1]);
  expect(Math.abs(difference)).toBeGreaterThan(1e-4);
  expect(difference).toBeCloseTo(corrector - predictor, 4);
});

test("pan and zoom work by mouse and keyboard, and the address brings the view back", async () => {
  const page = await viewChannel("camera=1,0.5,0.004");
  const before = await hover(page, 0.4, 0.4);
  await page.mouse.wheel(0, -300);
  await page.waitForURL((url) => !url.hash.endsWith("0.004"));
  await page.mouse.down();
  await page.mouse.move(before.pixel.x + 50, before.pixel.y);
  await page.mouse.up();
  await page.mouse.move(before.pixel.x + 50, before.pixel.y);
  expect((await readout(page)).x).toBeCloseTo(before.x, 5);

  await page.keyboard.press("0");
  await drawn(page);
  await page.keyboard.press("ArrowUp");
  const centre = await readout(page);
  expect([centre.x, centre.y > 0.5]).toEqual([1, true]);
  await page.getByLabel("Mesh").check();
  await page.waitForURL(/overlays=mesh/);
  const seen = await hover(page, 0.4, 0.4);
  await page.reload();
  await drawn(page);
  expect(await hover(page, 0.4, 0.4)).toEqual(seen);
  expect(await page.getByLabel("Mesh").isChecked()).toBe(true);
});

test("a drawn line is plotted, and every plot is saved as CSV", async () => {
  const page = await viewChannel();
  await button(page, "Draw line").click();
  await hover(page, 0.45, 0.2);
  await page.mouse.down();
  await hover(page, 0.55, 0.7);
  await page.mouse.up();
  const csvOf = async (title) =>
    rowsOf(await downloaded(page, button(page.getByRole("region", { name: title }), "CSV")));
  const [header, ...points] = await csvOf("Speed along the line");
  expect(header).toEqual(["distance", "x", "y", "Corrector"]);
  expect(points).toHaveLength(401);
  for (const [, , y, speed] of points) expect(Number(speed)).toBeCloseTo(speedAt(y, 1), 8);
  const [, ...steps] = await csvOf("Drag coefficient");
  expect(steps).toHaveLength(4);
  for (const [time, drag] of steps) expect(Number(drag)).toBeCloseTo(0.8 * (1 + Number(time)), 8);
});

test("the PNG holds the field and its colour bar, at three times the size", async () => {
  const page = await viewChannel("min=0&max=2");
  const box = await page.locator("#picture").boundingBox();
  const { y, pixel } = await hover(page, 0.5, 0.3);
  const colourAt = decodePng(page, await downloaded(page, button(page, "Save PNG")));
  expectViridis(await colourAt(3 * (pixel.x - box.x), 3 * (pixel.y - box.y)), speedAt(y, 1) / 2);
  expectViridis(await colourAt((3 * box.width) / 2, 3 * (box.height - 29)), 0.5);
});

test("the theme follows the system until it is chosen, and a phone needs no sideways scrolling", async () => {
  const page = await viewChannel("compare=stages", { colorScheme: "dark", viewport: { width: 375, height: 700 } });
  const corner = await page.locator("#picture").boundingBox();
  expect(Math.max(...(await colourOnScreen(page, corner)))).toBeLessThan(40);
  await button(page, "Theme").click();
  await drawn(page);
  expect(await colourOnScreen(page, corner)).toEqual([255, 255, 255]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
});

test("an export opens from disk, makes no request, and keeps names as text", async () => {
  const file = join(bench.folder, "for a colleague.html");
  defcor("view", channel, "--export", file);
  const { page, requests } = await bench.open(`${pathToFileURL(file).href}#min=0&max=2`);
  await drawn(page);
  await expectExactPicture(page, 1);
  await page.evaluate(() => {
    globalThis.written = [];
    CanvasRenderingContext2D.prototype.fillText = (text) => globalThis.written.push(text);
  });
  await page.getByLabel("Boundaries").check();
  await drawn(page);
  expect(await page.evaluate(() => globalThis.written)).toContain(AWKWARD);
  expect(await page.locator("h1").textContent()).toContain(`${AWKWARD}bold`);
  expect(await page.locator("#plots").getByText(`Drag coefficient on ${AWKWARD}`).count()).toBe(1);
  expect(await page.locator("b").count()).toBe(0);
  expect(requests.filter((url) => !/^(data|blob):/.test(url))).toEqual([pathToFileURL(file).href]);
});

test("the first picture reads one frame, and a run that is still going is followed", async () => {
  const { page: finished, requests } = await bench.view([channel]);
  await drawn(finished);
  expect(requests.filter((url) => url.includes(".vtu"))).toHaveLength(1);

  const folder = join(bench.folder, "going");
  const words = ["run", bench.casePath, "--set", "time.steps=1e6", "--set", "output.every=300", "--out", folder];
  started(bench.folder, ...words);
  await expect.poll(() => existsSync(join(folder, "series.csv")), { timeout: 30_000 }).toBe(true);
  const { page } = await bench.view([folder]);
  const shown = async () =>
    Number(/\((\d+) of \1\)/.exec(await page.locator("#timeline output").textContent())?.[1] ?? 0);
  await drawn(page);
  await expect.poll(shown, { timeout: 30_000 }).toBeGreaterThan((await shown()) + 2);
});

test.each([
  ["fields/step-000004.vtu", /step-000004\.vtu/],
  ["mesh.msh", /mesh\.msh/],
])("a damaged %s gets a message", async (file, message) => {
  const folder = join(bench.folder, `damaged ${file.length}`);
  cpSync(channel, folder, { recursive: true });
  truncateSync(join(folder, file), 400);
  const { page } = await bench.view([folder], "overlays=boundaries");
  await expect.poll(() => page.locator("#messages").textContent(), { timeout: 20_000 }).toMatch(message);
});

describe("without WebGL", () => {
  const blind = workbench(["--disable-3d-apis"]);

  test("the page says so, and still plots the forces", async () => {
    const { page } = await blind.view([channel]);
    await page.locator("#plots").getByText("Drag coefficient").waitFor();
    expect(await page.locator("#picture").textContent()).toMatch(/no WebGL/);
  });
});
