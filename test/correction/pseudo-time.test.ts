import { expect, test } from "vitest";
import { relax } from "../../src/correction/steady/pseudo-time.js";

/** Steps for two equations F(x) = 0, with a Jacobian from differences. */
const stepsFor = (F) => (rate, from) => {
  const G = (x) => F(x).map((value, i) => value + rate * (x[i] - from[i]));
  const column = (j) => G(from.map((x, i) => x + (i === j ? 1e-7 : 0))).map((g, i) => (g - G(from)[i]) / 1e-7);
  const [[a, c], [b, d]] = [0, 1].map(column);
  return (x) => {
    const [r, s] = G(x);
    x[0] -= (d * r - b * s) / (a * d - b * c);
    x[1] -= (a * s - c * r) / (a * d - b * c);
    return true;
  };
};
const settle = (F, start) =>
  relax(stepsFor(F), (x) => (Math.hypot(...F(x)) < 1e-10 ? x : undefined), Float64Array.from(start), {
    fields: [{ start: 0, end: 2 }],
  });

test("steps in pseudo-time reach a root from where Newton's method diverges", () => {
  const [x, y] = settle(([u, v]) => [Math.atan(u - 1), Math.atan(v - u - 1)], [9, -7]);
  expect(x).toBeCloseTo(1, 9);
  expect(y).toBeCloseTo(2, 9);
});

test("they leave a limit cycle for the unstable state inside it", () => {
  // Landau's equation about (3, 4), whose cycle has the radius 0.3.
  const landau = ([u, v]) => {
    const growth = 0.09 - (u - 3) ** 2 - (v - 4) ** 2;
    return [v - 4 - growth * (u - 3), 3 - u - growth * (v - 4)];
  };
  const [x, y] = settle(landau, [3.3, 4]);
  expect(x).toBeCloseTo(3, 9);
  expect(y).toBeCloseTo(4, 9);
});

test("they give up where there is no root", () => {
  expect(settle(([u, v]) => [1 + u * u, v], [0.5, 1])).toBeUndefined();
});
