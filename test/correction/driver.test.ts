import { expect, test } from "vitest";
import { stencilWeights } from "../../src/correction/algebra/stencil.js";
import { avDdc, dc, galerkin, march, navierStokes, rectangle, savBdf, times } from "../../src/index.js";
import { InputError, solve, SolverError, velocity } from "../../src/index.js";
import { distance, last } from "../support.js";

const cavity = (viscosity, n = 4, speed = () => 1) =>
  navierStokes({
    mesh: rectangle({ cells: [n, n] }),
    viscosity,
    boundary: { top: velocity((_x, _y, t) => [speed(t), 0]) },
  });

test.each([
  [[0, -1, -2, -3, -4], 0, 1, [25 / 12, -4, 3, -4 / 3, 1 / 4]],
  [[-1, 0, 1], 0, 2, [1, -2, 1]],
  [[-1, 0, 1, 2], 0.5, 0, [-1 / 16, 9 / 16, 9 / 16, -1 / 16]],
])("stencil weights on %j", (nodes, at, derivative, weights) => {
  expect(distance(stencilWeights(nodes, at, derivative), weights)).toBeLessThan(1e-14);
});

test("many corrections reach the Galerkin solution", () => {
  const flow = cavity(0.1);
  const options = { end: 0.5, steps: 5, tolerance: 1e-10 };
  const corrected = last(march(flow, dc({ artificialViscosity: 0.02, corrections: 14 }), options));
  const plain = last(march(flow, galerkin({ order: 1 }), options));
  expect(distance(corrected.stages[0].values, plain.stages[0].values)).toBeGreaterThan(1e-2);
  expect(distance(corrected.stages[14].values, plain.stages[0].values)).toBeLessThan(1e-8);
});

test("the predictor does not depend on the correctors", () => {
  const flow = cavity(0.01);
  const [alone, corrected] = [0, 2].map((corrections) =>
    last(march(flow, dc({ artificialViscosity: 0.05, corrections }), { end: 1, steps: 12 })),
  );
  expect(corrected.stages[0].values).toEqual(alone.stages[0].values);
});

test("later steps leave earlier ones unchanged", () => {
  const run = () => march(cavity(0.1), avDdc({ artificialViscosity: 0.1 }), { end: 1, steps: 15 });
  const copies = Array.from(run(), ({ stages }) => stages[1].values.slice());
  expect([...run()].map(({ stages }) => stages[1].values)).toEqual(copies);
});

test("one LU serves many steps, within the tolerance of a tight solve", () => {
  const flow = cavity(0.005, 10, (t) => Math.sin(t));
  const [usual, tight] = [undefined, 1e-9].map((tolerance) =>
    last(march(flow, galerkin(), { end: 4, steps: 200, tolerance })),
  );
  expect(usual.work.factorisations).toBeLessThan(12);
  expect(usual.work.iterations).toBeLessThan(400);
  expect(distance(usual.stages[0].values, tight.stages[0].values)).toBeLessThan(1e-5);
});

test("steps far too long for the chord iteration are solved by Newton–GMRES", () => {
  const flow = cavity(1 / 400, 10);
  const marched = last(march(flow, galerkin({ order: 1 }), { end: 2000, steps: 20, tolerance: 1e-6 }));
  expect(distance(marched.stages[0].values, solve(flow, galerkin()).stages[0].values)).toBeLessThan(1e-8);
});

test.each([1, 2, 3])("a run of %i steps is shorter than the start of BDF4, and still works", (steps) => {
  const indices = Array.from(march(cavity(1), savBdf({ artificialViscosity: 0 }), { end: 1, steps }), (s) => s.index);
  expect(indices).toEqual([1, 2, 3].slice(0, steps));
});

test("a failure carries the residual history, the last Reynolds number, the place and advice", () => {
  let error;
  try {
    solve(cavity(1e-7, 8), galerkin());
  } catch (caught) {
    error = caught;
  }
  expect(error).toBeInstanceOf(SolverError);
  expect(error.message).toMatch(/reached a Reynolds number of \d+, of the \d+ asked for.*steady solve.*viscosity/);
  expect(error.residuals.length).toBeGreaterThan(0);
});

test("bad options are refused by the call, before any step", () => {
  const flow = cavity(1);
  const run = { end: 1, steps: 4 };
  const lookingAhead = (f, u) => [f.mass(u.derivative(0, -1, 1)), times(1, f.momentum(u.next), f.pressure(u.next))];
  expect(() => march(flow, galerkin(), { end: -1, steps: 4 })).toThrow(InputError);
  expect(() => march(flow, galerkin(), { end: 1, steps: 2.5 })).toThrow(/steps/);
  expect(() => march(flow, dc({ artificialViscosity: ({ h }) => -h }), run)).toThrow(/artificial viscosity/);
  expect(() => march(flow, { ...galerkin(), low: lookingAhead }, run)).toThrow(/look ahead/);
  expect(() =>
    march(
      cavity(1, 4, () => NaN),
      galerkin(),
      run,
    ),
  ).toThrow(/"top"/);
});
