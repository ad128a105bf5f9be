import { oncePer } from "../memo.js";

/**
 * The subspace x = P z that constraints leave free. Value i of a full vector is weight[i]·z[unknown[i]], or is fixed
 * where unknown[i] is −1. The columns of P have unit length.
 */
export interface Subspace {
  readonly unknown: Int32Array;
  readonly weight: Float64Array;
  readonly dimension: number;
}

/** The vectors whose values with the same leader stand in the ratios of `direction`. A ratio of 0 fixes a value. */
export function subspaceAlong(leader: Int32Array, direction: Float64Array): Subspace {
  const squares = new Float64Array(leader.length);
  for (let i = 0; i < leader.length; i++) squares[leader[i]] += direction[i] * direction[i];
  const unknownOf = new Int32Array(leader.length);
  let dimension = 0;
  for (let i = 0; i < leader.length; i++) unknownOf[i] = squares[i] > 0 ? dimension++ : -1;
  const unknown = new Int32Array(leader.length).fill(-1);
  const weight = new Float64Array(leader.length);
  for (let i = 0; i < leader.length; i++) {
    if (direction[i] === 0) continue;
    unknown[i] = unknownOf[leader[i]];
    weight[i] = direction[i] / Math.sqrt(squares[leader[i]]);
  }
  return { unknown, weight, dimension };
}

/** The vectors that are equal at indices with the same leader, and vanish wherever one of those indices is fixed. */
export function subspaceWithout(
  size: number,
  fixed: Iterable<number>,
  leader: Int32Array = new Int32Array(size).map((_, i) => i),
): Subspace {
  const isFree = new Float64Array(size).fill(1);
  for (const i of fixed) isFree[leader[i]] = 0;
  return subspaceAlong(
    leader,
    isFree.map((_, i) => isFree[leader[i]]),
  );
}

/** The values that a projection changes: those that are fixed, and those that share an unknown. */
const affectedValues = oncePer(({ unknown, dimension }: Subspace) => {
  const members = new Int32Array(dimension);
  for (let i = 0; i < unknown.length; i++) if (unknown[i] >= 0) members[unknown[i]]++;
  const fixed: number[] = [];
  const tied: number[] = [];
  for (let i = 0; i < unknown.length; i++) {
    if (unknown[i] < 0) fixed.push(i);
    else if (members[unknown[i]] > 1) tied.push(i);
  }
  return { fixed: Int32Array.from(fixed), tied: Int32Array.from(tied), z: new Float64Array(dimension) };
});

/** x ← P Pᵀ x */
export function project(subspace: Subspace, x: Float64Array): void {
  const { unknown, weight } = subspace;
  const { fixed, tied, z } = affectedValues(subspace);
  for (let k = 0; k < fixed.length; k++) x[fixed[k]] = 0;
  for (let k = 0; k < tied.length; k++) z[unknown[tied[k]]] = 0;
  for (let k = 0; k < tied.length; k++) z[unknown[tied[k]]] += weight[tied[k]] * x[tied[k]];
  for (let k = 0; k < tied.length; k++) x[tied[k]] = weight[tied[k]] * z[unknown[tied[k]]];
}
