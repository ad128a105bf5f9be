import { SparseMatrix } from "ml-sparse-matrix";
import { describe, expect, it } from "vitest";
import {
  assembleMatrix,
  InputError,
  lagrangeSpace,
  type MatrixLike,
  rectangle,
  solveCg,
  solveGmres,
  SolverError,
  toMatrixMarket,
  toSparseMatrix,
} from "../../src/index.js";
import { multiply } from "../../src/linalg/csr.js";
import { checkedMatrix } from "../../src/linalg/exchange.js";
import { maxDistance } from "../../src/linalg/vector.js";

const space = lagrangeSpace(rectangle({ cells: [4, 3] }), 2);
const n = space.nodeCount;
const withWind = (wind: number) =>
  assembleMatrix(space, (u, v) => u.dx * v.dx + u.dy * v.dy + (wind * u.dx + 20 * u.value) * v.value);
const exact = Float64Array.from({ length: n }, (_, i) => Math.sin(i + 1));

/** The product as ml-sparse-matrix computes it. */
function product(A: SparseMatrix, x: Float64Array): Float64Array {
  return Float64Array.from(
    A.mmul(new SparseMatrix(Array.from(x, (value) => [value])))
      .to2DArray()
      .flat(),
  );
}

describe("exported matrices", () => {
  const A = withWind(3);

  it("multiply as ours do", () => {
    const y = new Float64Array(n);
    multiply(A, exact, y);
    expect(maxDistance(product(toSparseMatrix(A), exact), y, n)).toBeLessThan(1e-13);
  });

  it("come back unchanged", () => {
    expect(checkedMatrix(toSparseMatrix(A))).toEqual(A);
  });

  it("keep places beyond 2³²", () => {
    const large = new SparseMatrix(1e5, 1e5).set(99999, 99998, 7).set(50000, 3, -1);
    const copy = toSparseMatrix(checkedMatrix(large));
    expect([copy.cardinality, copy.get(99999, 99998), copy.get(50000, 3)]).toEqual([2, 7, -1]);
  });

  it("keep every digit in Matrix Market text", () => {
    const [banner, sizes, ...entries] = toMatrixMarket(A).trimEnd().split("\n");
    expect([banner, sizes]).toEqual(["%%MatrixMarket matrix coordinate real general", `${n} ${n} ${entries.length}`]);
    const read = new SparseMatrix(n, n);
    for (const [i, j, value] of entries.map((line) => line.split(" ").map(Number))) read.set(i - 1, j - 1, value);
    expect(read.to2DArray()).toEqual(toSparseMatrix(A).to2DArray());
  });

  it.each([toMatrixMarket, toSparseMatrix])("must be well formed and finite", (convert) => {
    expect(() => convert({ ...A, columns: A.columns.map((j) => j + 1) })).toThrow(/compressed rows/);
    expect(() => convert({ ...A, values: A.values.map(() => NaN) })).toThrow(/not finite/);
  });
});

describe.each([
  ["solveGmres", solveGmres, 3],
  ["solveCg", solveCg, 0],
])("%s", (_, solve, wind) => {
  const A = withWind(wind);
  const sparse = toSparseMatrix(A);
  const b = product(sparse, exact);
  const { rows, columns, values } = sparse.getNonZeros();
  const apply: MatrixLike = (x, y) => values.forEach((a, k) => (y[rows[k]] += a * x[columns[k]]));

  it("takes a SparseMatrix, compressed rows or a function", () => {
    for (const matrix of [sparse, A, apply]) {
      const { solution, residuals } = solve(matrix, b, { tolerance: 1e-12 });
      expect(maxDistance(solution, exact, n)).toBeLessThan(1e-10);
      expect(residuals.at(-1)).toBeLessThanOrEqual(1e-12 * residuals[0]);
    }
  });

  it("uses the preconditioner and the guess", () => {
    const [D, inverse] = [new SparseMatrix(n, n), new SparseMatrix(n, n)];
    for (let i = 0; i < n; i++) [D, inverse].forEach((matrix, k) => matrix.set(i, i, (i + 1) ** (1 - 2 * k)));
    expect(solve(D, b, { precondition: inverse }).residuals).toHaveLength(2);
    expect(solve(A, b, { guess: exact }).residuals).toHaveLength(1);
    expect(solve(A, new Float64Array(n), { guess: exact }).solution).toEqual(new Float64Array(n));
  });

  it("throws rather than return what has not converged", () => {
    const laplacian = assembleMatrix(space, (u, v) => u.dx * v.dx + u.dy * v.dy);
    expect(() => solve(A, b, { maxIterations: 3 })).toThrow(/in 3 iterations/);
    expect(() => solve(A, b, { tolerance: 1e-30 })).toThrow(SolverError);
    expect(() => solve(laplacian, new Float64Array(n).fill(1))).toThrow(SolverError);
    expect(() => solve((_x, y) => y.fill(NaN), b)).toThrow(SolverError);
  });

  it("refuses bad input", () => {
    expect(() => solve(new SparseMatrix(2, 3), [1, 2])).toThrow(/square/);
    expect(() => solve(A, [1, 2])).toThrow(/must agree/);
    expect(() => solve(A, b.with(4, NaN))).toThrow(/b\[4\] is NaN/);
    expect(() => solve(A, b.with(4, 1e200))).toThrow(/Rescale/);
    expect(() => solve(A, b, { tolerance: 0 })).toThrow(InputError);
  });
});

it("restarts GMRES, and reports when that stagnates", () => {
  const A = toSparseMatrix(withWind(3));
  const b = product(A, exact);
  const { solution, residuals } = solveGmres(A, b, { restart: 5 });
  expect(maxDistance(solution, exact, n)).toBeLessThan(1e-7);
  expect(residuals.length).toBeGreaterThan(solveGmres(A, b).residuals.length);
  const shift = new SparseMatrix(3, 3).set(1, 0, 1).set(2, 1, 1).set(0, 2, 1);
  expect(() => solveGmres(shift, [1, 0, 0], { restart: 2 })).toThrow(/raise restart/);
  expect([...solveGmres(shift, [1, 0, 0], { restart: 3 }).solution]).toEqual([0, 0, 1]);
});
