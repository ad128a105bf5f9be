import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { couplingOf } from "../../src/fem/coupling.js";
import { scalarLayout, scalarMatrix } from "../../src/fem/forms/compile.js";
import { rowFactorisation, symbolicFactorisation } from "../../src/fem/sparsity.js";
import { lagrangeSpace } from "../../src/fem/space.js";
import { rectangle, SolverError } from "../../src/index.js";
import { entryIndex, mirrorEntries, multiply, zeroMatrix } from "../../src/linalg/csr.js";
import { multifrontalLu } from "../../src/linalg/lu/lu.js";
import { ReusedLu } from "../../src/linalg/lu/reused-lu.js";
import { boundaryCount, pivotCount } from "../../src/linalg/lu/symbolic.js";
import { rowMatrix } from "../../src/linalg/matrix.js";
import { project, subspaceWithout } from "../../src/linalg/subspace.js";
import { distance, jitteredSquare, noise } from "../support.js";

const size = fc.integer({ min: 1, max: 9 });
const spaces = fc
  .record({ nx: size, ny: size, degree: fc.integer({ min: 1, max: 4 }), seed: fc.nat(999) })
  .map(({ nx, ny, degree, seed }) => ({ space: lagrangeSpace(jitteredSquare([nx, ny], seed), degree), seed }));

/** Unsymmetric, and well conditioned by its diagonal. */
function randomMatrix(space, seed) {
  const { pattern } = couplingOf(space);
  const matrix = { ...pattern, values: noise(pattern.columns.length, seed) };
  for (let i = 0; i < pattern.rowCount; i++) {
    matrix.values[entryIndex(pattern, i, i)] += pattern.rowStart[i + 1] - pattern.rowStart[i];
  }
  return matrix;
}

/** How far the solver's answer is from a known x in the subspace. */
function solveError(lu, matrix, free, seed) {
  const x = noise(matrix.rowCount, seed + 1);
  project(free, x);
  const [b, answer] = [x.slice(), x.slice()];
  multiply(matrix, x, b);
  lu.solve(b, answer);
  return distance(answer, x);
}

describe.each([
  ["double", 1e-13],
  ["single", 1e-5],
])("the LU in %s precision", (precision, accuracy) => {
  test("recovers a known solution, whatever values are fixed", () => {
    fc.assert(
      fc.property(spaces, fc.array(fc.nat()), ({ space, seed }, fixed) => {
        const free = subspaceWithout(
          space.nodeCount,
          fixed.map((i) => i % space.nodeCount),
        );
        const matrix = randomMatrix(space, seed);
        const lu = multifrontalLu(rowFactorisation(space, free), precision);
        expect(lu.factorise(matrix.values)).toBe(0);
        expect(solveError(lu, matrix, free, seed)).toBeLessThan(accuracy);
      }),
    );
  });

  test("solves with the transposed matrix from the same factors", () => {
    const space = lagrangeSpace(jitteredSquare([14, 14], 3), 3);
    const free = subspaceWithout(space.nodeCount, [0, 7, 100]);
    const matrix = randomMatrix(space, 5);
    const lu = multifrontalLu(rowFactorisation(space, free), precision);
    lu.factorise(matrix.values);
    const transposed = { ...matrix, values: Float64Array.from(mirrorEntries(matrix), (k) => matrix.values[k]) };
    expect(solveError({ solve: (b, x) => lu.solve(b, x, true) }, transposed, free, 1)).toBeLessThan(accuracy);
  });

  test("handles fronts of several panels, again and again, at any scale", () => {
    const space = lagrangeSpace(rectangle({ cells: [30, 30] }), 3);
    const free = subspaceWithout(space.nodeCount, []);
    const lu = multifrontalLu(rowFactorisation(space, free), precision);
    for (const scale of [1, 1e-60, 1e60]) {
      const matrix = randomMatrix(space, 1);
      matrix.values.forEach((value, k) => (matrix.values[k] = scale * value));
      expect(lu.factorise(matrix.values)).toBe(0);
      expect(solveError(lu, matrix, free, 2)).toBeLessThan(accuracy);
    }
  });

  test("is not disturbed by large loads that cancel on values that share an unknown, or that are fixed", () => {
    const space = lagrangeSpace(rectangle({ cells: [4, 4] }), 1);
    const leaders = Int32Array.from({ length: space.nodeCount }, (_, i) => (i === 4 ? 0 : i));
    const free = subspaceWithout(space.nodeCount, [7], leaders);
    const lu = multifrontalLu(rowFactorisation(space, free), precision);
    lu.factorise(randomMatrix(space, 1).values);
    const b = noise(space.nodeCount, 2).fill(0, 0, 8);
    const [plain, loaded] = [b.slice(), b.slice()];
    [b[0], b[4], b[7]] = [1e9 + 1, -1e9, 1e60];
    lu.solve(b, loaded);
    [b[0], b[4], b[7]] = [1, 0, 0];
    lu.solve(b, plain);
    expect(distance(loaded, plain)).toBeLessThan(1e-5);
  });

  test("pivots within a panel", () => {
    const space = lagrangeSpace(rectangle({ cells: [1, 1] }), 1);
    const free = subspaceWithout(4, []);
    const matrix = zeroMatrix(couplingOf(space).pattern);
    for (const [i, j] of [
      [0, 1],
      [1, 0],
      [2, 3],
      [3, 2],
    ]) {
      matrix.values[entryIndex(matrix, i, j)] = 1 + i;
    }
    const lu = multifrontalLu(rowFactorisation(space, free), precision);
    expect(lu.factorise(matrix.values)).toBe(0);
    expect(solveError(lu, matrix, free, 0)).toBeLessThan(accuracy);
  });
});

test("the fill of nested dissection grows as n log n", () => {
  // George (1973) bounds each factor of a k × k grid by 7.75 k² log₂ k.
  for (const k of [32, 128]) {
    const space = lagrangeSpace(rectangle({ cells: [k, k] }), 1);
    const symbolic = symbolicFactorisation(scalarLayout(space), subspaceWithout(space.nodeCount, []));
    const fill = symbolic.parent.reduce((sum, _, f) => {
      const s = pivotCount(symbolic, f);
      return sum + s * boundaryCount(symbolic, f) + (s * (s - 1)) / 2;
    }, 0);
    expect(fill).toBeLessThan(7.75 * k * k * Math.log2(k));
  }
});

describe("the checked LU", () => {
  const space = lagrangeSpace(rectangle({ cells: [3, 3] }), 1);
  const free = subspaceWithout(space.nodeCount, []);

  test("refuses a singular matrix", () => {
    const lu = new ReusedLu(rowFactorisation(space, free));
    expect(() => lu.factorise(rowMatrix(scalarMatrix(space, "dot(grad(u), grad(v))")))).toThrow(SolverError);
  });

  test("moves to double precision when single loses a pivot", () => {
    const matrix = scalarMatrix(space, "dot(grad(u), grad(v))");
    scalarMatrix(space, "u * v").values.forEach((value, k) => (matrix.values[k] += 1e-8 * value));
    const lu = new ReusedLu(rowFactorisation(space, free));
    lu.factorise(rowMatrix(matrix));
    expect(lu.precision).toBe("double");
    expect(solveError(lu, matrix, free, 0)).toBeLessThan(1e-5);
  });
});
