import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { colourAt } from "../../viewer/render/colour-maps.js";
import { CYLINDER } from "../motion/cases.js";
import { colourOnScreen, defcor, downloaded, drawn, hover, workbench } from "./support.js";

const bench = workbench();
const SMALL = { viewport: { width: 900, height: 560 } };

function run(name, text, ...sets) {
  const [path, out] = [join(bench.folder, `${name}.toml`), join(bench.folder, name)];
  writeFileSync(path, text);
  defcor("run", path, ...sets.flatMap((set) => ["--set", set]), "--threads", "1", "--out", out);
  return out;
}

async function view(runs, fragment) {
  const { page } = await bench.view(runs, fragment, SMALL);
  await drawn(page);
  return page;
}

async function after(page, action) {
  await action;
  await drawn(page);
}

/** The place on the red and blue map, from −1 to 1, of a pixel's colour. */
async function placeOnMap(page, pixel) {
  const colour = await colourOnScreen(page, pixel);
  const distances = Array.from({ length: 201 }, (_, i) =>
    Math.hypot(...colourAt("red-blue", i / 200).map((value, c) => value - colour[c])),
  );
  return distances.indexOf(Math.min(...distances)) / 100 - 1;
}

/** A tall domain, so that three panels stand in a row. No polynomial holds its flow. */
const EDDY = `equation = "navier-stokes"
mesh = { shape = "rectangle", y = [0, 2], cells = [2, 3] }
physics = { viscosity = 0.1 }
exact = { velocity = ["sin(3*x)*cos(3*y)", "-cos(3*x)*sin(3*y)"], pressure = "x" }
scheme = { name = "dc", artificial_viscosity = 0.3 }
`;

test("a difference is that of the two values, between nodes and on meshes that are not nested", async () => {
  const page = await view([run("coarse", EDDY), run("fine", EDDY, "mesh.cells=[3,5]")], "");
  for (const fragment of ["field=u&compare=1", "field=speed&compare=1", "field=speed&compare=stages"]) {
    await page.evaluate((hash) => (location.hash = hash), `${fragment}&spread=0.25&camera=0.5,1,0.004`);
    await expect.poll(() => page.getByLabel("Diff. range").inputValue()).toBe("0.25");
    await drawn(page);
    for (const down of [0.23, 0.58]) {
      const { values, pixel } = await hover(page, 0.81, down);
      expect(values[2]).toBeCloseTo(values[1] - values[0], 5);
      expect(Math.abs((await placeOnMap(page, pixel)) - Math.max(-1, Math.min(1, values[2] / 0.25)))).toBeLessThan(
        0.04,
      );
    }
  }

  await page.evaluate(() => (location.hash = "field=speed&compare=1&oneRange=true&line=0.1,0.1,0.9,1.9"));
  await page.getByText("along the line").waitFor();
  const csv = await downloaded(page, page.getByRole("button", { name: "CSV" }).last());
  const [header, ...rows] = csv.toString().trim().split("\n");
  const [a, b, d] = ["coarse", "fine", "Difference"].map((name) => header.split(",").indexOf(name));
  const table = rows.map((line) => line.split(",").map(Number));
  for (const row of table) expect(row[d]).toBeCloseTo(row[b] - row[a], 12);

  // On the scale of the speed, a negative difference is still blue.
  const reach = Number(await page.getByLabel("Diff. range").getAttribute("placeholder"));
  expect(reach).toBeGreaterThan(0.9);
  await page.getByLabel("Diff. range").fill("0,05");
  await after(page, page.keyboard.press("Enter"));
  const readings = [];
  for (const down of [0.2, 0.3, 0.4, 0.5, 0.6, 0.7]) readings.push(await hover(page, 0.83, down));
  const [lowest] = readings.filter(({ values }) => values[2] < -0.01);
  expect(await placeOnMap(page, lowest.pixel)).toBeLessThan(-0.1);
});

test("a steady run is compared with the last frame of one in time, or with the one chosen", async () => {
  const steady = `equation = "navier-stokes"
mesh = { shape = "rectangle", x = [0, 2], cells = [2, 2] }
physics = { viscosity = 0.1 }
exact = { velocity = ["4*y*(1 - y)", 0], pressure = "1 - x" }
scheme = { name = "galerkin" }
`;
  const page = await view([run("steady", steady), bench.run("rising")], "field=u&compare=1&camera=1,0.5,0.001");
  const ratio = async () => {
    const { values } = await hover(page, 0.45, 0.45);
    return values[1] / values[0];
  };
  expect(await ratio()).toBeCloseTo(2, 4);
  await after(page, page.getByLabel("Its frame").selectOption({ label: "t = 0.5" }));
  expect(await ratio()).toBeCloseTo(1.5, 4);
});

test("a user's fields have a mean, in an export too", async () => {
  const text = `equation = "weak-form"
mesh = { shape = "rectangle", cells = [1, 1] }
time = { until = "settled", end = 60, steps = 1200 }
scheme = { name = "galerkin" }
fields = { heat = { degree = 1, test = "w" } }
terms = { all = "(ddt(heat) + heat - 1 - x - 3*cos(pi*t)) * w" }
integrals = { total = "heat" }
`;
  const file = join(bench.folder, "mean.html");
  defcor("view", run("settled", text), "--export", file);
  const { page } = await bench.open(pathToFileURL(file).href, SMALL);
  await drawn(page);
  await after(page, page.getByLabel("Mean over time").check());
  const { x, values } = await hover(page, 0.55, 0.4);
  expect(values[0]).toBeCloseTo(1 + x, 2);
  expect(await page.locator("#readout").textContent()).toContain("heat");
  expect(await page.locator("#plots").textContent()).toContain("total");
});

test("a mode is played through its period", async () => {
  // The leading mode of a′ = −b + Δa, b′ = a + Δb is uniform, and b lags a by a quarter of its period.
  const text = `equation = "weak-form"
mesh = { shape = "rectangle", cells = [3, 3] }
scheme = { name = "galerkin" }
fields = { a = { degree = 1, test = "v" }, b = { degree = 1, test = "w" } }
analysis = { stability = { modes = 1 } }
[terms]
first = "(ddt(a) + b) * v + dot(grad(a), grad(v))"
second = "(ddt(b) - a) * w + dot(grad(b), grad(w))"
`;
  const page = await view([run("modes", text)], "field=mode0_real_a&phase=30");
  const [a] = (await hover(page, 0.5, 0.4)).values;
  await page.getByLabel("Field", { exact: true }).selectOption({ label: "Mode 0 of b" });
  await after(page, page.getByLabel("Phase").fill("120"));
  expect(Math.abs(a)).toBeGreaterThan(0.1);
  expect((await hover(page, 0.5, 0.4)).values[0]).toBeCloseTo(a, 4);
  await page.getByRole("button", { name: "Play mode" }).click();
  await expect.poll(async () => Number(await page.getByLabel("Phase").inputValue())).toBeGreaterThan(140);
});

test("the added viscosity is shown in a layer, and is zero where the flow is slow", async () => {
  const text = `equation = "convection-diffusion"
mesh = { shape = "rectangle", cells = [10, 2] }
physics = { diffusivity = 3e-4, velocity = ["x", 0] }
boundary = { left = { value = 0 }, right = { value = 1 } }
`;
  const page = await view([run("layer", text)], "field=added-viscosity&camera=0.97,0.5,0.0001");
  const [inLayer] = (await hover(page, 0.5, 0.4)).values;
  expect(inLayer).toBeGreaterThan(1e-4);
  // There the most that auto would add, 0.03 |b| ℓ, is less than the diffusivity.
  await page.evaluate(() => (location.hash = "field=added-viscosity&camera=0.03,0.5,0.0001"));
  await drawn(page);
  expect(await hover(page, 0.52, 0.4)).toMatchObject({ x: expect.closeTo(0.03, 2), values: [0] });
});

test("an axisymmetric flow is mirrored, with the sign that each field has there", async () => {
  const text = `equation = "navier-stokes"
mesh = { shape = "rectangle", cells = [2, 2] }
physics = { viscosity = 1, axisymmetric = true }
exact = { velocity = ["1 - y^2 - 2*x", "y"], pressure = 0 }
scheme = { name = "galerkin", degree = 3 }
`;
  const page = await view([run("pipe", text)], "");
  const exact = { u: (x, y) => 1 - y * y - 2 * x, v: (x, y) => y, vorticity: (x, y) => 2 * y };
  for (const [field, at] of Object.entries(exact)) {
    await after(page, page.getByLabel("Field", { exact: true }).selectOption(field));
    const { x, y, values } = await hover(page, 0.52, 0.7);
    expect(y).toBeLessThan(-0.1);
    expect(values[0]).toBeCloseTo(at(x, y), 4);
  }
  await after(page, page.getByLabel("Mirror in the axis").uncheck());
  expect((await hover(page, 0.52, 0.7)).y).toBeGreaterThan(0);
});

test("a moving body moves, and the view stands still", async () => {
  const moving = run("moving", CYLINDER, "mesh.growth=1", 'motion.y="t^2"', "time.steps=4", "output.frames=2");
  const page = await view([moving], "camera=all");
  const before = await hover(page, 0.5, 0.3);
  await after(page, page.getByLabel("Previous frame").click());
  await hover(page, 0.4, 0.3);
  expect(await hover(page, 0.5, 0.3)).toMatchObject({ x: before.x, y: before.y });

  // The vorticity's colours are set near the body, where it is of the order of the speed over the radius.
  await after(page, page.getByLabel("Field", { exact: true }).selectOption("vorticity"));
  expect(Number(await page.getByLabel("To", { exact: true }).getAttribute("placeholder"))).toBeGreaterThan(1);

  // Its radius is 1/2, and its centre is at y = 1/4 and then at y = 1.
  await page.evaluate(() => (location.hash = "frame=0&camera=0,0,0.001"));
  await drawn(page);
  expect((await hover(page, 0.5, 0.4)).values).toEqual([NaN]);
  await after(page, page.getByLabel("Next frame").click());
  expect((await hover(page, 0.5, 0.42)).values[0]).toBeGreaterThan(0);
});
