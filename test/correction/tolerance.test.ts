import { expect, test } from "vitest";
import { auto, forceOn, galerkin, march, navierStokes, periodic, rectangle, slip } from "../../src/index.js";
import { stageGaps, velocity } from "../../src/index.js";
import { distance } from "../support.js";

const lid = velocity((x, _y, t) => [Math.sin(Math.PI * x) ** 2 * Math.sin(2 * t) ** 3, 0]);
const WALLS = {
  "no slip": { top: lid },
  "slip and periodic sides": { top: lid, bottom: slip, left: periodic("right") },
};
const flowWith = (walls) =>
  navierStokes({ mesh: rectangle({ cells: [4, 4] }), viscosity: 0.005, boundary: WALLS[walls] });
const STEPS = 100;

test.each([
  ["galerkin", "no slip", galerkin({ order: 3 }), 1.6],
  ["auto", "no slip", auto(), 2.8],
  ["auto", "slip and periodic sides", auto(), 2.8],
])("by default the solver errs far less than %s, in few solves: %s", (_name, walls, scheme, solvesPerStep) => {
  const flow = flowWith(walls);
  const [usual, exact, finer] = [{}, { tolerance: 1e-10 }, { tolerance: 1e-10, steps: 2 * STEPS }].map((options) =>
    Array.from(march(flow, scheme, { end: 2, steps: STEPS, ...options })),
  );
  const atSameTimes = finer.filter(({ index }) => index % 2 === 0);
  for (const of of [({ stages }) => stages.at(-1).values, (step) => Object.values(forceOn(step, "top"))]) {
    const worst = (steps) => Math.max(...steps.map((step, i) => distance(of(step), of(exact[i]))));
    expect(worst(usual)).toBeLessThan(worst(atSameTimes) / 10);
  }
  const gap = (steps) => Math.hypot(...steps.flatMap((step) => stageGaps(step).map(({ l2 }) => l2)));
  const tight = Array.from(march(flow, scheme, { end: 2, steps: STEPS, tolerance: 1e-6 }));
  expect(Math.abs(gap(usual) - gap(exact))).toBeLessThanOrEqual(gap(exact) / 8);
  expect(Math.abs(gap(tight) - gap(exact))).toBeLessThanOrEqual(gap(exact) / 100);
  expect(usual.at(-1).work.iterations / STEPS).toBeLessThan(solvesPerStep);
});
