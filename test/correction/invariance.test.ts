import { describe, expect, test } from "vitest";
import { auto, convectionDiffusion, fixedValue, forceOn, galerkin, interval, march } from "../../src/index.js";
import { navierStokes, reactionDiffusion, rectangle, solve, traction, velocity } from "../../src/index.js";
import { distance, last, mappedSquare, noise } from "../support.js";

const final = ({ stages }) => stages.at(-1).values;
const largest = (values) => Math.max(...values.map(Math.abs));
const SEEDS = [1, 2, 3];

/** The force coefficient on the bump of a channel, in other units and axes, and under a further pressure. */
function bump(scheme, isSteady, { L = 1, U = 1, shift = [0, 0], angle = 0, mirror = 1, pressure = 0 }) {
  const [c, s] = [Math.cos(angle), Math.sin(angle)];
  const turn = (x, y) => [c * x - s * mirror * y, s * x + c * mirror * y];
  const back = (x, y) => [c * x + s * y, mirror * (c * y - s * x)];
  const mesh = mappedSquare([5, 3], (a, b) =>
    turn(2 * a, b + 0.8 * a * (1 - a) * (1 - b)).map((x, d) => L * (x + shift[d])),
  );
  const inflow = (x, y) => {
    const height = back(x / L - shift[0], y / L - shift[1])[1];
    return turn(4 * U * height * (1 - height), 0);
  };
  const boundary = { left: velocity(inflow), right: traction(turn(-pressure * U * U, 0)) };
  const flow = navierStokes({ mesh, viscosity: (U * L) / 50, boundary });
  const step = isSteady ? solve(flow, scheme) : last(march(flow, scheme, { end: L / U, steps: 10, tolerance: 1e-7 }));
  const { x, y } = forceOn(step, "bottom");
  // The constant presses on the wall, which is 2 long.
  const [drag, lift] = back(x / (U * U * L), y / (U * U * L));
  return [drag, lift + 2 * pressure];
}

describe.each([
  ["galerkin", "steady", galerkin()],
  ["galerkin", "in time", galerkin()],
  ["auto", "steady", auto()],
  ["auto", "in time", auto()],
])("%s, %s", (_name, kind, scheme) => {
  test("other units, a shift, a turn, a mirror image and a further pressure change no coefficient", () => {
    const plain = bump(scheme, kind === "steady", {});
    for (const seed of SEEDS) {
      const r = noise(6, seed);
      const changed = bump(scheme, kind === "steady", {
        L: 10 ** (3 * r[0]),
        U: 10 ** (3 * r[1]),
        shift: [100 * r[2], 100 * r[3]],
        angle: Math.PI * r[4],
        mirror: seed % 2 ? -1 : 1,
        pressure: 10 ** (3 * seed - 1) * r[5],
      });
      expect(distance(changed, plain)).toBeLessThan(1e-5 * largest(plain));
    }
  });

  test.each([1e-2, 1e-4, 1e-6])("gravity leaves the velocity of a cavity as it is, at a speed of %f", (U) => {
    const [without, under] = [0, 9.81].map((g) => {
      const mesh = rectangle({ x: [0, 500], y: [0, 500], cells: [4, 4] });
      const boundary = { top: velocity([U, 0]) };
      const flow = navierStokes({ mesh, viscosity: 10 * U, boundary, force: () => [0.6 * g, -0.8 * g] });
      const step = kind === "steady" ? solve(flow, scheme) : last(march(flow, scheme, { end: 500 / U, steps: 10 }));
      return final(step).subarray(0, 2 * flow.velocitySpace.nodeCount);
    });
    expect(distance(under, without)).toBeLessThan(1e-3 * U);
  });
});

test("a constant added to a scalar changes neither its variation nor the steps", () => {
  const [plain, ...shifted] = [0, 293, -1e4].map((level) => {
    const problem = convectionDiffusion({
      mesh: rectangle({ cells: [3, 3] }),
      diffusivity: 0.1,
      velocity: [1, 0],
      initial: level,
      boundary: { left: fixedValue((_x, _y, t) => level + Math.sin(3 * t) ** 2) },
      constantInTime: true,
    });
    const step = last(march(problem, galerkin(), { end: 2, steps: 2000, stepTolerance: 1e-4 }));
    return { steps: step.index, values: final(step).map((value) => value - level) };
  });
  for (const { steps, values } of shifted) {
    expect(Math.abs(steps / plain.steps - 1)).toBeLessThan(0.05);
    expect(distance(values, plain.values)).toBeLessThan(1e-4);
  }
});

test.each([
  ["equal", { steps: 200 }],
  ["chosen", { steps: 2000, stepTolerance: 1e-5 }],
])("logistic growth does not depend on the size of an uncoupled species, with %s steps", (_kind, options) => {
  for (const size of [0, 1, 1e7, 1e14]) {
    const problem = reactionDiffusion({
      mesh: interval({ cells: 2 }),
      species: [size, 0.1].map((initial) => ({ diffusivity: 0.01, initial })),
      reaction: ([u, v]) => [-0.1 * u, 4 * v * (1 - v)],
    });
    const values = final(last(march(problem, galerkin(), { end: 1, ...options })));
    expect(values.at(-1)).toBeCloseTo(1 / (1 + 9 * Math.exp(-4)), 3);
  }
});

test.each([1e-9, 1e-15])("nor on its own unit, of %f", (unit) => {
  const problem = reactionDiffusion({
    mesh: interval({ cells: 2 }),
    species: [300, 0.1 * unit].map((initial) => ({ diffusivity: 0.01, initial })),
    reaction: ([u, v]) => [-0.1 * u, 4 * v * (1 - (v / unit) ** 2)],
  });
  const values = final(last(march(problem, galerkin(), { end: 1, steps: 200 })));
  expect(values.at(-1) / unit).toBeCloseTo((1 + 99 * Math.exp(-8)) ** -0.5, 3);
});

test("a steady state does not depend on the size of an uncoupled species", () => {
  for (const size of [1, 1e7, 1e14]) {
    const problem = reactionDiffusion({
      mesh: interval({ cells: 2 }),
      species: [size, 30].map((initial) => ({ diffusivity: 0.01, initial })),
      reaction: ([u, v], x) => [size * (1 + x) - u, 8 - v ** 3],
    });
    expect(final(solve(problem, galerkin())).at(-1)).toBeCloseTo(2, 8);
  }
});

describe("chosen steps find a pulse whenever it comes", () => {
  const WIDTH = 0.1;
  const AREA = WIDTH * Math.sqrt(Math.PI);
  const mesh = rectangle({ cells: [1, 1] });
  const history = (data, seed) => {
    const pulse = (_x, _y, t) => Math.exp(-(((t - 55 - 40 * noise(1, seed)[0]) / WIDTH) ** 2));
    const problem = convectionDiffusion({ mesh, degree: 1, diffusivity: 1, initial: 1, ...data(pulse) });
    const steps = march(problem, galerkin(), { end: 100, steps: 1e5, stepTolerance: 1e-5 });
    return Array.from(steps, (step) => final(step)[0]);
  };

  test.each(SEEDS)("in a boundary value, a source or a coefficient: seed %i", (seed) => {
    const inValue = (pulse) => ({ otherwise: fixedValue((...at) => 1 + pulse(...at)), constantInTime: true });
    expect(Math.max(...history(inValue, seed))).toBeCloseTo(2, 2);
    expect(history((source) => ({ source, constantInTime: true }), seed).at(-1)).toBeCloseTo(1 + AREA, 3);
    expect(history((absorption) => ({ absorption }), seed).at(-1)).toBeCloseTo(Math.exp(-AREA), 3);
  });
});
