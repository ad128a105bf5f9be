import { InputError, SolverError } from "../errors.js";
import { type Csr, mirrorEntries, multiply } from "../linalg/csr.js";
import { cg, gmres, type LinearMap } from "../linalg/krylov.js";
import { rowMatrix } from "../linalg/matrix.js";
import { ReusedLu } from "../linalg/lu/reused-lu.js";
import { project, type Subspace, subspaceWithout } from "../linalg/subspace.js";
import { addScaled, maxNorm } from "../linalg/vector.js";
import { findBoundary } from "../mesh/boundaries.js";
import { nodesOn, type Space } from "./space.js";
import { rowFactorisation } from "./sparsity.js";

/** Values on boundaries, by name or number. Where two meet, the later one holds. */
export type DirichletValues = Readonly<Record<string, number | ((x: number, y: number) => number)>>;

const TOLERANCE = 1e-12;

/** Solves A u = b on a scalar space, with natural conditions wherever no value is given. */
export function solveLinear(space: Space, A: Csr, b: Float64Array, boundary: DirichletValues = {}): Float64Array {
  const { nodeCount, points } = space;
  if (A.rowCount !== nodeCount || b.length !== nodeCount) {
    throw new InputError(
      "The matrix and the vector do not fit the space. Assemble both on the space that you solve on.",
    );
  }
  const u = new Float64Array(nodeCount);
  const fixed = Object.entries(boundary).flatMap(([name, value]) => {
    const nodes = nodesOn(space, findBoundary(space.mesh, name).members);
    for (const i of nodes) u[i] = typeof value === "number" ? value : value(points[2 * i], points[2 * i + 1]);
    return [...nodes];
  });
  if (![u, b, A.values].every((data) => Number.isFinite(maxNorm(data)))) {
    throw new InputError(
      "The matrix, the vector or a boundary value is not finite. Check the functions that gave them.",
    );
  }
  return linearSolver(space, A, subspaceWithout(nodeCount, fixed))(b, u);
}

/**
 * Factorises A on a subspace. The solver that it returns adds to u what solves A u = b there, and returns u.
 * @internal
 */
export function linearSolver(space: Space, A: Csr, free: Subspace): (b: Float64Array, u: Float64Array) => Float64Array {
  const apply: LinearMap = (x, y) => {
    multiply(A, x, y);
    project(free, y);
  };
  const lu = new ReusedLu(rowFactorisation(space, free), "double");
  lu.factorise(rowMatrix(A));
  const options = { tolerance: TOLERANCE, maxIterations: 20, precondition: lu.solve };
  const tryCg = isSymmetric(A);

  return (b, u) => {
    const load = new Float64Array(u.length);
    const change = new Float64Array(u.length);
    multiply(A, u, load);
    load.forEach((lifted, i) => (load[i] = b[i] - lifted));
    project(free, load);
    // A symmetric matrix may still be indefinite; CG then stops, and GMRES goes on from there.
    if (!(tryCg && cg(apply, load, change, options).converged)) {
      const { converged, residuals } = gmres(apply, load, change, options);
      if (!converged)
        throw new SolverError("The linear solver did not converge. The matrix may be singular.", residuals);
    }
    addScaled(u, 1, change);
    return u;
  };
}

function isSymmetric(A: Csr): boolean {
  const rounding = 1e-14 * maxNorm(A.values);
  return mirrorEntries(A).every((mirror, k) => Math.abs(A.values[k] - A.values[mirror]) <= rounding);
}
