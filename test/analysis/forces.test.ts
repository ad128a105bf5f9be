import { describe, expect, test } from "vitest";
import { interpolateFields } from "../../src/fem/layout.js";
import {
  adapt,
  alongSurface,
  auto,
  avDdc,
  circle,
  galerkin,
  generateMesh,
  navierStokes,
  noSlip,
  outflow,
  pressureForce,
  rectangle,
  refineMesh,
  separationPoints,
  slip,
  solve,
  torqueGoal,
  torqueOn,
  velocity,
  wakeOf,
} from "../../src/index.js";
import { expectWithin, last, orders } from "../support.js";

const ring = (radius, size, position) =>
  generateMesh({
    domain: circle({ radius, position, name: "outer" }),
    holes: [circle({ radius: 1, position, name: "inner" })],
    size,
  });

describe("a cylinder that turns inside another", () => {
  const centre = [3, -1];
  const coarse = ring(2, 0.5, centre);
  /** −4πνΩa²b²/(b² − a²). The Laplacian form's traction alone gives five eighths of it. */
  const TORQUE = (-4 * Math.PI * 0.1 * 4) / 3;
  const couette = (mesh, options = {}, outer = noSlip) =>
    navierStokes({
      mesh,
      viscosity: 0.1,
      boundary: { inner: velocity((x, y) => [centre[1] - y, x - centre[0]]), outer },
      ...options,
    });

  test.each([
    ["galerkin", galerkin(), {}],
    ["grad-div", galerkin(), { gradDiv: 1 }],
    ["EMAC", galerkin(), { convection: "emac" }],
    ["auto", auto(), {}],
    ["a corrected artificial viscosity", avDdc({ artificialViscosity: 0.002 }), {}],
  ])("feels the exact torque with %s", (_, scheme, options) => {
    const step = solve(couette(coarse, { degree: 3, ...options }), scheme);
    expectWithin(torqueOn(step, "inner", centre), TORQUE, 1e-3);
    expectWithin(torqueOn(step, "outer", centre), -TORQUE, 1e-3);
    expectWithin(torqueOn(step, "inner", centre, { method: "surface" }), TORQUE, 1e-2);
  });

  test("has a torque of order 4 by the residual, and 2 on the surface", () => {
    const steps = [coarse, refineMesh(coarse)].map((mesh) => solve(couette(mesh), galerkin()));
    const [residual, surface] = (["residual", "surface"] as const).map(
      (method) => orders(steps.map((step) => Math.abs(torqueOn(step, "inner", centre, { method }) - TORQUE)))[0],
    );
    expect(residual).toBeGreaterThan(3.5);
    expect(surface).toBeGreaterThan(1.7);
  });

  test("feels none, nor does a slip wall, when the fluid turns with it", () => {
    const step = solve(couette(coarse, {}, slip), galerkin());
    for (const wall of ["inner", "outer"]) expect(Math.abs(torqueOn(step, wall, centre) / TORQUE)).toBeLessThan(1e-3);
  });

  test("has the exact shear and vorticity on its wall, and no wake", () => {
    const step = solve(couette(coarse, { degree: 4 }), galerkin());
    const [{ points, isClosed }] = alongSurface(step, "inner");
    expect(isClosed).toBe(true);
    // The arc length runs clockwise, as does the stress.
    for (const { s, x, y, shear, vorticity } of points) {
      const turned = Math.atan2(y - centre[1], x - centre[0]);
      expect(Math.cos(turned + s - Math.PI)).toBeGreaterThan(0.99);
      expectWithin(shear, -TORQUE / (2 * Math.PI), 0.01);
      expectWithin(vorticity, -2 / 3, 0.04);
    }
    expect(wakeOf(step, "inner")).toBeUndefined();
  });

  test("is adapted to its torque", () => {
    const goal = torqueGoal("inner", centre, -2);
    const step = last(adapt(couette, galerkin(), { mesh: coarse, goal, maxMeshes: 2 }));
    expect(step.value).toBeCloseTo(-2 * torqueOn(step, "inner", centre), 9);
    expectWithin(step.value, -2 * TORQUE, 1e-3);
  });
});

test("a sheet has two sides, and no pressure drag if it lies along the flow", () => {
  const grid = rectangle({ x: [-2, 2], y: [-2, 2], cells: [8, 8] });
  const withSheet = (axis) => {
    const holds = (vertex) =>
      grid.vertices[2 * vertex + 1 - axis] === 0 && Math.abs(grid.vertices[2 * vertex + axis]) <= 0.5;
    const members = new Int32Array(grid.edgeCount)
      .map((_, edge) => edge)
      .filter((edge) => grid.edges.subarray(2 * edge, 2 * edge + 2).every(holds));
    const mesh = { ...grid, boundaries: [...grid.boundaries, { name: "sheet", members }] };
    const boundary = { sheet: noSlip, right: outflow };
    return solve(navierStokes({ mesh, viscosity: 1, boundary, otherwise: velocity([1, 0]) }), galerkin());
  };
  const [along, across] = [0, 1].map(withSheet);
  expect(pressureForce(along, "sheet").x).toBeCloseTo(0, 12);
  expect(pressureForce(across, "sheet").x).toBeGreaterThan(0);
  const [{ points, isClosed }] = alongSurface(along, "sheet");
  expect(isClosed).toBe(true);
  expect(points.reduce((sum, { ds }) => sum + ds, 0)).toBeCloseTo(2, 12);
});

describe("the wake of ψ = (r − 1)² sin θ (1 − k cos θ / r)", () => {
  const centre = [1, 2];
  const flow = navierStokes({ mesh: ring(3, 0.4, centre), viscosity: 1, degree: 4 });
  const wake = (k, degrees, options = {}, analyse: Function = wakeOf) => {
    const [dx, dy] = [Math.cos, Math.sin].map((f) => f((degrees * Math.PI) / 180));
    const turned = (x, y) => [dx * (x - 1) + dy * (y - 2), dx * (y - 2) - dy * (x - 1)];
    const psi = (x, y) => {
      const [a, b] = turned(x, y);
      const r = Math.hypot(a, b);
      // The mesh's wall is a little off the circle.
      return Math.abs(r - 1) < 1e-3 ? 0 : (((r - 1) ** 2 * b) / r) * (1 - (k * a) / r ** 2);
    };
    const u = (x, y) => [(psi(x, y + 1e-6) - psi(x, y - 1e-6)) / 2e-6, (psi(x - 1e-6, y) - psi(x + 1e-6, y)) / 2e-6];
    const values = interpolateFields(flow.layout, [u, (x, y) => [-turned(x, y)[0]]], 0);
    const step = { problem: { ...flow, ...options }, stages: [{ values }] };
    return analyse(step, "inner", { direction: [3 * dx, 3 * dy] });
  };

  test.each([0, 77, 180, -130])("starts at cos θ = 1/k and ends at r = k, in a stream at %i°", (degrees) => {
    const { separation, separationAngle, wakeLength } = wake(2, degrees);
    expectWithin([separation.upper.angle, separation.lower.angle, separationAngle], [120, 120, 120], 2e-3);
    const bearing = ((degrees + 60) * Math.PI) / 180;
    expect(separation.upper.x).toBeCloseTo(1 + Math.cos(bearing), 2);
    expect(separation.upper.y).toBeCloseTo(2 + Math.sin(bearing), 2);
    expectWithin(wakeLength, 1, 1e-3);
  });

  test("has stagnation points, which are no reattachment", () => {
    const counts = (k) =>
      Object.values(wake(k, 20, {}, (step, wall) => separationPoints(step, wall))).map((points: []) => points.length);
    expect(counts(2)).toEqual([2, 0, 2]);
    expect(counts(0.5)).toEqual([0, 0, 2]);
  });

  test("is absent if the flow stays attached", () => expect(wake(0.9, 20)).toBeUndefined());

  test("has no length if it leaves by an open boundary", () => {
    const patches = flow.patches.map((patch) => ({ ...patch, ...outflow }));
    expect(wake(4, 0, { patches })).toMatchObject({ separationAngle: expect.any(Number), wakeLength: undefined });
  });
});
