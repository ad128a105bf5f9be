import { expect, test } from "vitest";
import { errorNorms, forceOn, galerkin, navierStokes, slip, solve, traction, velocity } from "../../src/index.js";
import { distance, orders, quarterRing } from "../support.js";

// The azimuthal speed r³ + 16/r has no shear at r = 2, and needs the azimuthal force −8νr.
const rate = (r2) => (r2 + 16 / r2) / 10;
const u = (x, y) => [-y * rate(x * x + y * y), x * rate(x * x + y * y)];
function gradient(x, y) {
  const r2 = x * x + y * y;
  const slope = (2 * (1 - 16 / r2 ** 2)) / 10;
  return [-x * y * slope, -rate(r2) - y * y * slope, rate(r2) + x * x * slope, x * y * slope];
}
const ring = (n, boundary = {}) =>
  solve(
    navierStokes({
      mesh: quarterRing(n),
      viscosity: 1,
      degree: 3,
      boundary: { right: slip, ...boundary },
      otherwise: velocity(u),
      force: (x, y) => [0.8 * y, -0.8 * x],
    }),
    galerkin(),
  );

test("a curved slip wall keeps the order of cubic elements", () => {
  const errors = [2, 4].map((n) => errorNorms(ring(n), { velocity: u, gradient } as never)[0].l2);
  // The parabolic edges allow 3.5.
  expect(orders(errors)[0]).toBeGreaterThan(3.4);
});

test("the level of the pressure changes only the force on it", () => {
  const [low, high] = [0, 1000].map((level) => ring(2, { top: traction([level, 0]) }));
  const { end } = low.problem.layout.fields[0];
  expect(distance(low.stages[0].values.subarray(0, end), high.stages[0].values)).toBeLessThan(1e-7);
  expect(forceOn(high, "right").x - forceOn(low, "right").x).toBeCloseTo(2000, 5);
});
