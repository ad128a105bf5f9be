import { describe, expect, it } from "vitest";
import { Arnoldi, halves } from "../../src/linalg/arnoldi.js";
import { hessenbergEigenvalues, hessenbergEigenvector } from "../../src/linalg/hessenberg.js";
import { noise } from "../support.js";

const matrix = (n, re, im = () => 0) => {
  const [real, imaginary] = [re, im].map((f) => new Float64Array(n * n).map((_, k) => f(Math.floor(k / n), k % n)));
  return { re: real, im: imaginary };
};
const range = (n, f) => Array.from({ length: n }, (_, k) => f(k));

function expectSpectrum(values, exact, tolerance) {
  expect(values).toHaveLength(exact.length);
  for (const [re, im] of exact)
    expect(Math.min(...values.map((value) => Math.hypot(value.re - re, value.im - im)))).toBeLessThan(tolerance);
}

describe("the eigenvalues of a Hessenberg matrix", () => {
  it.each([1e-30, 1, 1e30])("are 3 + 2i cos(kπ/(n + 1)) for a skew Toeplitz matrix, times %s", (scale) => {
    const H = matrix(30, (i, j) => scale * (i === j ? 3 : Math.abs(i - j) === 1 ? i - j : 0));
    const exact = range(30, (k) => [3 * scale, 2 * scale * Math.cos(((k + 1) * Math.PI) / 31)]);
    expectSpectrum(hessenbergEigenvalues(H, 30), exact, 1e-13 * scale);
  });

  it("are the roots of unity for a cyclic shift, on which the plain QR algorithm stalls", () => {
    const H = matrix(12, (i, j) => Number(i === (j + 1) % 12));
    const exact = range(12, (k) => [Math.cos((k * Math.PI) / 6), Math.sin((k * Math.PI) / 6)]);
    expectSpectrum(hessenbergEigenvalues(H, 12), exact, 1e-13);
  });

  it("are the roots of (z − 1)(z − 2)(z − i) for its companion matrix, with vectors (z², z, 1)", () => {
    const H = matrix(
      3,
      (i, j) => (i === 0 ? [3, -2, 0][j] : Number(i === j + 1)),
      (i, j) => (i === 0 ? [1, -3, 2][j] : 0),
    );
    expectSpectrum(
      hessenbergEigenvalues(H, 3),
      [
        [1, 0],
        [2, 0],
        [0, 1],
      ],
      1e-13,
    );
    const { re, im } = hessenbergEigenvector(H, 3, { re: 2, im: 0 });
    [4, 2, 1].forEach((entry, i) => expect(Math.hypot(re[i], im[i])).toBeCloseTo(entry / Math.sqrt(21), 12));
  });
});

describe("Arnoldi's method", () => {
  it("finds the largest eigenvalue of the complex diagonal iᵏ/k, and its vector", () => {
    const apply = (x, y) => {
      const [from, to] = [x, y].map(halves);
      for (let k = 1; k <= 100; k++) {
        const [c, s] = [Math.cos, Math.sin].map((f) => f((k * Math.PI) / 2) / k);
        to.re[k - 1] = c * from.re[k - 1] - s * from.im[k - 1];
        to.im[k - 1] = s * from.re[k - 1] + c * from.im[k - 1];
      }
    };
    const arnoldi = new Arnoldi(apply, noise(200, 1), "complex");
    arnoldi.extendTo(15);
    const { value, residual, vector } = arnoldi.ritzPairs().find((pair) => pair.value.im > 0.9);
    expectSpectrum([value], [[0, 1]], 1e-11);
    expect(residual).toBeLessThan(1e-10);
    expect(Math.hypot(vector().re[0], vector().im[0])).toBeCloseTo(1, 10);
  });

  it("stops at an invariant subspace", () => {
    const arnoldi = new Arnoldi((x, y) => y.set([-x[1], x[0], 2 * x[2]]), noise(3, 1), "real");
    arnoldi.extendTo(10);
    expectSpectrum(
      arnoldi.ritzPairs().map(({ value }) => value),
      [
        [0, 1],
        [0, -1],
        [2, 0],
      ],
      1e-13,
    );
  });
});
