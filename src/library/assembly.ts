// The public calls for assembly by hand, and for matrices.
import { checkerOf, isObject, refusal, type Rule } from "../arguments/rule.js";
import * as is from "../arguments/values.js";
import type { Space } from "../fem/space.js";
import type { Csr } from "../linalg/csr.js";
import { matrix, space } from "./objects.js";
import * as raw from "./unchecked.js";

const check = checkerOf(raw);

/** A field on the space that is the first argument. */
const nodal = (components: number, word: string): Rule =>
  is.depending(({ nodeCount }: Space) => is.numbers(components * nodeCount, `, ${word} for each node of the space`));

const matrixOfSpace = is.refined(matrix, (A: Csr, place) => {
  const { nodeCount } = place.given[0] as Space;
  if (A.rowCount === nodeCount) return A;
  throw refusal(place, `has ${A.rowCount} rows, but the space has ${nodeCount} nodes. Assemble it on this space.`);
});

const sparse = is.kind("a SparseMatrix", (value) => isObject(value) && typeof value.forEachNonZero === "function");
const operator = is.either(matrix, sparse, is.callable);
const iteration = { tolerance: is.number, maxIterations: is.bound, guess: is.numbers(), precondition: operator };

export const lagrangeSpace: typeof raw.lagrangeSpace = check("lagrangeSpace", { mesh: is.mesh, degree: is.whole });
export const assembleMatrix: typeof raw.assembleMatrix = check("assembleMatrix", {
  space,
  integrand: is.scalarFunction,
});
export const assembleVector: typeof raw.assembleVector = check("assembleVector", {
  space,
  integrand: is.scalarFunction,
});
export const integrate: typeof raw.integrate = check("integrate", {
  space,
  field: nodal(1, "one"),
  integrand: is.scalarFunction,
});
export const solveLinear: typeof raw.solveLinear = check("solveLinear", {
  space,
  matrix: matrixOfSpace,
  vector: nodal(1, "one"),
  boundary: is.optional(is.named(is.scalar)),
});
export const streamFunction: typeof raw.streamFunction = check("streamFunction", { space, velocity: nodal(2, "two") });

export const solveCg: typeof raw.solveCg = check("solveCg", {
  A: operator,
  b: is.numbers(),
  options: is.settings(iteration),
});
export const solveGmres: typeof raw.solveGmres = check("solveGmres", {
  A: operator,
  b: is.numbers(),
  options: is.settings({ ...iteration, restart: is.bound }),
});
export const toSparseMatrix: typeof raw.toSparseMatrix = check("toSparseMatrix", { matrix });
export const toMatrixMarket: typeof raw.toMatrixMarket = check("toMatrixMarket", { matrix });
