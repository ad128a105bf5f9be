import { describe, expect, test } from "vitest";
import { forceGoal } from "../../src/adapt/goals.js";
import { functional } from "../../src/fem/forms/integrate.js";
import { flowIntegrand } from "../../src/equations/navier-stokes/weak-form.js";
import { testFactor } from "../../src/fem/forms/strong.js";
import {
  adapt,
  forceOn,
  galerkin,
  navierStokes,
  noSlip,
  periodic,
  pressureForce,
  rectangle,
  slip,
  solve,
  torqueOn,
  traction,
  velocity,
} from "../../src/index.js";
import { jitteredSquare, last, mappedSquare, noise } from "../support.js";

const SIDES = ["left", "right", "bottom", "top"];
const loads = (step, side, method = "residual") => {
  const { x, y } = forceOn(step, side, { method } as never);
  return [x, y, torqueOn(step, side, [0.3, -0.2], { method } as never)];
};
const gap = (a, b) => Math.max(...a.map((value, i) => Math.abs(value - b[i])));

describe("a wall that ends at an inlet", () => {
  const mesh = rectangle({ x: [0, 2], cells: [4, 3] });
  const channel = (level) => (own) =>
    navierStokes({
      mesh: own,
      viscosity: 0.1,
      boundary: { left: velocity((_, y) => [4 * y * (1 - y), 0]), right: traction([-level, 0]) },
    });

  test.each([0, 100])("has Poiseuille's force, parts and torque at an outlet pressure of %i", (level) => {
    // The shear is 0.4, and the pressure is level + 0.8(2 − x).
    const step = solve(channel(level)(mesh), galerkin());
    const { x, y } = forceOn(step, "bottom");
    expect(gap([x, y], [0.8, -1.6 - 2 * level])).toBeLessThan(1e-7);
    expect(pressureForce(step, "bottom").y).toBeCloseTo(y, 7);
    expect(torqueOn(step, "bottom", [0, 0])).toBeCloseTo(-16 / 15 - 2 * level, 7);
  });

  test("has the same force as a goal", () => {
    const goal = forceGoal("bottom", [1, 0]);
    expect(last(adapt(channel(100), galerkin(), { mesh, goal, maxMeshes: 1 })).value).toBeCloseTo(0.8, 7);
  });
});

test("a periodic wall has the exact torque", () => {
  const boundary = { left: periodic("right") };
  const flow = navierStokes({ mesh: rectangle({ cells: [3, 3] }), viscosity: 1, boundary, force: () => [2, -6] });
  const step = solve(flow, galerkin());
  // The shear is 1, and the pressure on the bottom is 3.
  expect(gap(loads(step, "bottom"), [1, -3, -3 * 0.2 - 0.2])).toBeLessThan(1e-8);
});

test.each([1, 2, 3, 4])("the forces balance the momentum's change, its flux and the body force (seed %i)", (seed) => {
  const [a, b, c, d] = noise(4, seed);
  const through = velocity((_, y, t) => [(1 + a * t) * y * (1 - y), 0]);
  const boundary = { left: through, right: through, top: seed % 2 ? slip : noSlip, bottom: seed > 2 ? slip : noSlip };
  const flow = navierStokes({
    mesh: jitteredSquare([3, 3], seed),
    viscosity: 0.2,
    degree: 2 + (seed % 2),
    convection: "emac",
    boundary,
    force: (x, y) => [b + c * y, d * x],
  });
  const integral = (text, { stages }, edges?) => {
    const parts = [0, 1].map((component) => testFactor(flowIntegrand(text), { field: 0, component }, ""));
    return functional([flow.layout], parts, edges)(0, stages[0].values);
  };
  const [before, after] = [1, 2].map((steps) => solve(flow, galerkin({ order: 1 }), { end: 0.1 * steps, steps }));
  const [old, now] = [before, after].map((step) => integral("dot(u, v)", step));
  const outline = flow.mesh.boundaries.flatMap(({ members }) => [...members]);
  const carried = integral("dot(u, n) * dot(u, v)", after, outline);
  const forces = SIDES.map((side) => loads(after, side));
  const total = [0, 1].map((i) => forces.reduce((sum, force) => sum + force[i], (now[i] - old[i]) / 0.1 + carried[i]));
  expect(gap(total, [b + c / 2, d / 2])).toBeLessThan(1e-7);
});

test.each([1, 2])("residual and surface loads converge to each other on every kind of wall (seed %i)", (seed) => {
  const [a, b, c] = noise(3, seed);
  // The flow ψ = sin(πy) g(x) has no shear on the top. Its pressure is cx.
  const g = (x) => 0.2 + 0.1 * a * x + 0.1 * b * x * x;
  const slope = (x) => 0.1 * a + 0.2 * b * x;
  const u = (x, y) => [Math.PI * Math.cos(Math.PI * y) * g(x), -Math.sin(Math.PI * y) * slope(x)];
  const forceOf = (x, y) => [
    (Math.PI ** 2 * g(x) - 0.2 * b) * Math.PI * Math.cos(Math.PI * y) + Math.PI ** 2 * g(x) * slope(x) + c,
    -(Math.PI ** 2) * slope(x) * Math.sin(Math.PI * y) +
      Math.PI * Math.sin(Math.PI * y) * Math.cos(Math.PI * y) * (slope(x) ** 2 - 0.2 * b * g(x)),
  ];
  const gaps = [4, 8].map((n) => {
    // The left side is curved, and the flow crosses it.
    const mesh = mappedSquare([n, n], (s, t) => [s + 0.1 * (1 - s) * t * (2 - t), t]);
    const flow = navierStokes({ mesh, viscosity: 1, boundary: { top: slip }, otherwise: velocity(u), force: forceOf });
    const step = solve(flow, galerkin());
    return Math.max(...SIDES.map((side) => gap(loads(step, side), loads(step, side, "surface"))));
  });
  expect(Math.log2(gaps[0] / gaps[1])).toBeGreaterThan(1.7);
});
