import { expect, test } from "vitest";
import { prepared, solved } from "../case/channel.js";
import { orders } from "../support.js";

/** c = eˣ sin(y + 1) is harmonic, and has another flux on each side of every corner. */
const HARMONIC = `equation = "convection-diffusion"
mesh = { shape = "rectangle", cells = [4, 4] }
physics = { diffusivity = 2 }
scheme = { name = "galerkin" }
exact = { value = "exp(x)*sin(y + 1)" }
`;
const EXACT = {
  left: -2 * (Math.cos(1) - Math.cos(2)),
  right: 2 * Math.E * (Math.cos(1) - Math.cos(2)),
  bottom: -2 * (Math.E - 1) * Math.cos(1),
  top: 2 * (Math.E - 1) * Math.cos(2),
};
const worst = (fluxes, factor = 1) =>
  Math.max(...Object.entries(EXACT).map(([name, value]) => Math.abs(fluxes[name].final - factor * value)));
const sum = (values) => values.reduce((a, b) => a + b);

test("where two given values meet, each flux still converges faster than the gradient", async () => {
  const errors = [];
  for (const n of [4, 8, 16]) errors.push(worst((await solved(HARMONIC, `mesh.cells=[${n}, ${n}]`)).summary.fluxes));
  expect(Math.min(...orders(errors))).toBeGreaterThan(2.8);
});

const MIXED = [
  "exact=null",
  'physics.source="6*x"',
  'boundary={ "left": { "value": "y" }, "bottom": { "value": "x" }, "right": { "robin": [2, "y"] }, "top": { "flux": "x^2" } }',
];

test("the fluxes balance the source, with conditions of every kind", async () => {
  const { fluxes } = (await solved(HARMONIC, ...MIXED)).summary;
  expect(fluxes.top).toMatchObject({ final: expect.closeTo(1 / 3, 12), mean: expect.closeTo(1 / 3, 12) });
  expect(sum(Object.values(fluxes).map(({ final }) => final))).toBeCloseTo(-3, 9);
});

async function withTables(...sets) {
  let tables;
  const steps = (await prepared(HARMONIC, ...sets)).run({ onStatistics: ({ fluxes }) => (tables = fluxes) });
  let next = steps.next();
  while (!next.done) next = steps.next();
  const rowsOf = (name) =>
    tables.get(name).rows.map((row) => Object.fromEntries(tables.get(name).header.map((key, i) => [key, row[i]])));
  return { fluxes: next.value.fluxes, rowsOf };
}

test("the distribution along a wall is the exact one, and its integral is the flux", async () => {
  const { rowsOf } = await withTables("scheme.degree=4");
  for (const { s, y, nx, value, flux } of rowsOf("right")) {
    expect([s, nx, value]).toEqual([y, -1, Math.E * Math.sin(y + 1)].map((exact) => expect.closeTo(exact, 6)));
    expect(flux).toBeCloseTo(2 * Math.E * Math.sin(y + 1), 3);
  }
  const mixed = await withTables(...MIXED);
  for (const name of Object.keys(EXACT))
    expect(sum(mixed.rowsOf(name).map(({ ds, flux }) => ds * flux))).toBeCloseTo(mixed.fluxes[name].final, 9);
});

test("periodic sides have no flux, and add none to the walls", async () => {
  const { fluxes } = (
    await solved(
      HARMONIC,
      "exact=null",
      'boundary={ "left": { "periodic": "right" }, "bottom": { "value": "1 + sin(2*pi*x)" }, "top": { "value": 0 } }',
    )
  ).summary;
  expect(Object.keys(fluxes).sort()).toEqual(["bottom", "top"]);
  expect(fluxes.bottom.final).toBeCloseTo(2, 9);
});

test.each(['{ "name": "auto" }', '{ "name": "cn-dc", "artificial_viscosity": 0.01, "degree": 3 }'])(
  "in time, the flux of %s is that at the step's end",
  async (scheme) => {
    const sets = ['exact.value="exp(x + t)*sin(y + 1)"', 'time={ "end": 0.5, "steps": 20 }', `scheme=${scheme}`];
    // Half a step earlier it would be out by 0.1.
    expect(worst((await solved(HARMONIC, ...sets)).summary.fluxes, Math.exp(0.5))).toBeLessThan(2e-3);
  },
);

test("a flux is a goal of adaptivity, whose estimate is near its error", async () => {
  const { summary } = await solved(HARMONIC, 'adapt={ "goal": "fluxes.top", "max_meshes": 1 }');
  const { final, estimatedError } = summary.fluxes.top;
  expect(summary.adapt.meshes[0].value).toBeCloseTo(final, 10);
  expect(estimatedError / (EXACT.top - final)).toBeCloseTo(1, 0);
});

test("a scalar that a flow carries has its fluxes too", async () => {
  // c = (eˣ − 1)/(e − 1) in a uniform stream.
  const { summary } = await solved(`equation = "navier-stokes"
mesh = { shape = "rectangle", cells = [4, 2] }
physics = { viscosity = 1 }
exact = { velocity = [1, 0] }
scalar = { physics = { diffusivity = 1 }, boundary = { left = { value = 0 }, right = { value = 1 } } }`);
  expect(summary.scalar.fluxes.left.final).toBeCloseTo(-1 / (Math.E - 1), 7);
  expect(summary.scalar.fluxes.right.final).toBeCloseTo(Math.E / (Math.E - 1), 7);
});

test("about an axis, a flux is that through the whole surface", async () => {
  // c = x² − y²/2 + x is harmonic in space.
  const { fluxes, rowsOf } = await withTables("physics.axisymmetric=true", 'exact.value="x^2 - y^2/2 + x"');
  const finals = Object.fromEntries(Object.entries(fluxes).map(([name, { final }]) => [name, final / Math.PI]));
  expect(finals).toEqual({ left: expect.closeTo(-2, 8), right: expect.closeTo(6, 8), top: expect.closeTo(-4, 8) });
  for (const { s, y, flux } of rowsOf("right")) expect([s, flux]).toEqual([expect.closeTo(y, 8), expect.closeTo(6, 6)]);
});
