import fc from "fast-check";
import { expect, test } from "vitest";
import { multiply } from "../../src/linalg/csr.js";
import { ElementMatrix } from "../../src/linalg/element-matrix.js";
import { distance, noise } from "../support.js";

const SIZE = 12;
const matrices = fc
  .record({ n: fc.integer({ min: 1, max: 7 }), count: fc.integer({ min: 1, max: 9 }), seed: fc.nat(999) })
  .map(({ n, count, seed }) => {
    const indices = Array.from({ length: count * n }, (_, k) => (seed + 3 * Math.floor(k / n) + 5 * (k % n)) % SIZE);
    const matrix = new ElementMatrix({ indices: Int32Array.from(indices), perCell: n, count: SIZE });
    matrix.values.set(noise(matrix.values.length, seed));
    const dense = Array.from({ length: SIZE }, () => new Float64Array(SIZE));
    matrix.values.forEach((value, k) => {
      const row = Math.floor(k / n);
      dense[indices[row]][indices[row - (row % n) + (k % n)]] += value;
    });
    return { matrix, dense };
  });

test("an element matrix acts as the sum of its elements", () => {
  const x = noise(SIZE, 1);
  const image = (apply) => {
    const y = noise(SIZE, 2);
    apply(y);
    return y;
  };
  fc.assert(
    fc.property(matrices, ({ matrix, dense }) => {
      const product = (entry) => x.map((_, i) => x.reduce((sum, value, j) => sum + entry(i, j) * value, 0));
      const plain = product((i, j) => dense[i][j]);
      expect(
        distance(
          image((y) => matrix.multiply(x, y)),
          plain,
        ),
      ).toBeLessThan(1e-13);
      expect(
        distance(
          image((y) => multiply(matrix.assembled(), x, y)),
          plain,
        ),
      ).toBeLessThan(1e-13);
      expect(
        distance(
          image((y) => matrix.transposed().multiply(x, y)),
          product((i, j) => dense[j][i]),
        ),
      ).toBeLessThan(1e-13);
      expect(
        distance(
          matrix.diagonal(),
          x.map((_, i) => dense[i][i]),
        ),
      ).toBeLessThan(1e-13);
    }),
  );
});
