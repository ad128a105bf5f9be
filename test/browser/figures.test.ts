import { statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { decodePng, defcor, downloaded, drawn, hover, speedAt, workbench } from "./support.js";

const bench = workbench();
let channel;
beforeAll(() => void (channel = bench.run("channel")));

async function view(runs, fragment) {
  const { page } = await bench.view(runs, fragment);
  await drawn(page);
  return page;
}

const button = (page, name) => page.getByRole("button", { name, exact: true });
const box = (page, name) => page.getByLabel(name, { exact: true });
const moment = (page) => page.locator("#timeline output").textContent();

async function type(page, name, text) {
  await box(page, name).fill(text);
  await box(page, name).blur();
  await drawn(page);
}

test("a link shows the nearest time in a thinned export, and the same region in a wider window", async () => {
  const long = bench.run("long", "time.steps=40", "output.every=1", "mesh.cells=[8, 6]");
  const file = join(bench.folder, "thinned.html");
  defcor("view", long, "--export", file);
  defcor("view", long, "--export", file, "--max-size", String(statSync(file).size / 1e6 - 0.1));
  const { page } = await bench.open(`${pathToFileURL(file).href}#frame=19`);
  await drawn(page);
  const [, time, count] = /t = (\S+) .* of (\d+)/.exec(await moment(page)).map(Number);
  expect(count).toBeLessThan(36);
  expect(Math.abs(time - 0.5)).toBeLessThanOrEqual(0.5 / (count - 1) + 0.0125);

  await page.locator("#picture").press("+");
  await page.keyboard.press(".");
  await page.waitForURL(/time=.*region=/);
  await drawn(page);
  const [shown, seen] = [await moment(page), await hover(page, 0.1, 0.5)];
  const { page: wide } = await bench.view([long], new URL(page.url()).hash.slice(1), {
    viewport: { width: 1700, height: 1300 },
  });
  await drawn(wide);
  expect((await moment(wide)).split(" (")[0]).toBe(shown.split(" (")[0]);
  expect((await hover(wide, 0.1, 0.5)).x).toBeCloseTo(seen.x, 1);
});

test("the picture holds still while a first line is drawn, and no entry vanishes", async () => {
  const page = await view([channel]);
  const end = await hover(page, 0.55, 0.7);
  await button(page, "Draw line").click();
  await hover(page, 0.45, 0.2);
  const before = await page.locator("#picture").boundingBox();
  await page.mouse.down();
  await hover(page, 0.5, 0.4);
  await page.getByText("Speed along the line").waitFor();
  expect(await page.locator("#picture").boundingBox()).toEqual(before);
  await page.mouse.move(end.pixel.x, end.pixel.y);
  await page.mouse.up();

  await type(page, "From", "0,5");
  await page.waitForURL(/min=0\.5/);
  const line = new URLSearchParams(new URL(page.url()).hash.slice(1)).get("line").split(",");
  expect(Number(line[3])).toBeCloseTo(end.y, 5);
  await type(page, "To", "lots");
  await box(page, "Mesh").check();
  await drawn(page);
  expect(await box(page, "To").inputValue()).toBe("lots");
  expect(await page.getByRole("alert").textContent()).toMatch(/Type a number/);
});

test("the time carries over to another run, and the region and range only to the same domain", async () => {
  const others = [bench.run("finer", "time.steps=8"), bench.run("longer", "mesh.x=[0, 9]")];
  const page = await view([channel, ...others], "frame=1&max=3&region=0,0,1,1");
  await box(page, "Run").selectOption("1");
  await page.waitForURL(/run=1.*max=3.*region=0,0,1,1/);
  await drawn(page);
  expect(await moment(page)).toBe("t = 0.5 (4 of 8)");
  await box(page, "Run").selectOption("2");
  await page.waitForURL(/#run=2&time=0\.5$/);
});

test("the first view frames the cylinder, and Fit the channel", async () => {
  const folder = join(bench.folder, "cylinder");
  defcor("run", "dfg-2d1", "--threads", "1", "--out", folder);
  const page = await view([folder]);
  const rightEnd = async () => (await hover(page, 0.97, 0.4)).x;
  expect((await hover(page, 0.03, 0.4)).x).toBeLessThan(0.1);
  expect(await rightEnd()).toBeCloseTo(1, 0);
  await button(page, "Fit").click();
  await drawn(page);
  expect(await rightEnd()).toBeGreaterThan(2.1);
  await button(page, "Body").click();
  await drawn(page);
  expect(await rightEnd()).toBeCloseTo(1, 0);
});

test("a figure has its set size, round ticks, and contours at the chosen levels alone", async () => {
  const page = await view([channel], "min=-2&max=2.13&region=0,0,2,1");
  await type(page, "Size", "701 x 276");
  await type(page, "Levels", String(speedAt(0.2525, 1)));
  const png = await downloaded(page, button(page, "Save PNG"));
  expect([png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([701, 276]);
  // The panel's 200 rows begin at row 22, so y = 0.2525 and 0.7475 are the middles of rows 171 and 72.
  const colourAt = decodePng(page, png);
  const greens = await Promise.all([72, 171, 75, 168, 120].map(async (y) => (await colourAt(330, y))[1]));
  expect(greens.map((green) => green < 120)).toEqual([true, true, false, false, false]);

  await page.evaluate(() => {
    CanvasRenderingContext2D.prototype.fillText = (text) => globalThis.written.push(text);
  });
  const writtenWith = async (axes) => {
    await page.evaluate(() => (globalThis.written = []));
    await box(page, "Axes").selectOption(axes);
    await drawn(page);
    return new Set(await page.evaluate(() => globalThis.written));
  };
  expect(await writtenWith("scale")).toEqual(new Set(["Corrector, t = 1", "0.2", "Speed", "-2", "-1", "0", "1", "2"]));
  expect([...(await writtenWith("box"))]).toEqual(expect.arrayContaining(["x", "y", "0.4", "1.5"]));
});

test("a film from an export plays every frame in one colour range", async () => {
  const file = join(bench.folder, "to film.html");
  defcor("view", channel, "--export", file);
  const { page } = await bench.open(`${pathToFileURL(file).href}#size=400x276`);
  await drawn(page);
  const film = await downloaded(page, button(page, "Save film"));
  // The viewer's own page may load no media.
  const { page: player } = await bench.open("about:blank");
  const { size, duration, reds } = await player.evaluate(async (base64) => {
    const video = document.createElement("video");
    const after = (event) => new Promise((done, fail) => Object.assign(video, { [event]: done, onerror: fail }));
    video.src = `data:video/webm;base64,${base64}`;
    await after("onloadeddata");
    const pen = new OffscreenCanvas(400, 276).getContext("2d");
    const seen = [];
    for (const i of [0, 1, 2, 3]) {
      const presented = new Promise((done) => video.requestVideoFrameCallback(done));
      video.currentTime = 0.08 * (i + 0.5);
      await Promise.all([after("onseeked"), i > 0 && presented]);
      pen.drawImage(video, 0, 0);
      seen.push(pen.getImageData(200, 122, 1, 1).data[0]);
    }
    return { size: [video.videoWidth, video.videoHeight], duration: video.duration, reds: seen };
  }, film.toString("base64"));
  expect([size, duration]).toEqual([[400, 276], 0.32]);
  // Viridis at 5/8, 6/8, 7/8 and 1, which is the speed on the middle line over its last value.
  [40, 94, 173, 253].forEach((red, i) => expect(Math.abs(reds[i] - red)).toBeLessThan(20));
});
