import type { CellTree } from "../bisection.js";
import { groupByKey, type Incidence } from "../csr.js";
import type { Subspace } from "../subspace.js";

/** The order in which a subspace's unknowns are eliminated, in groups called fronts. Children precede parents. */
export interface Ordering {
  /** For each value of a full vector, when its unknown is eliminated; −1 if it is fixed. */
  readonly position: Int32Array;
  readonly weight: Float64Array;
  /** Front f eliminates the positions frontStart[f]..frontStart[f + 1]. */
  readonly frontStart: Int32Array;
  readonly childCount: Int32Array;
}

/** Smaller fronts cost more in indexing than they save in fill, so they join their parent. */
const MIN_PIVOTS = 8;

/**
 * Nested dissection, after George (1973), "Nested dissection of a regular finite element mesh": an unknown is
 * eliminated in the smallest subtree that holds all its cells.
 *
 * The cells of `values` come by their rank. Values from `firstMultiplier` on have a zero diagonal, as pressures do. They come last in their front, so that the
 * elimination of their neighbours has given them a pivot.
 */
export function dissect(tree: CellTree, values: Incidence, free: Subspace, firstMultiplier: number): Ordering {
  const { firstChild, split } = tree;
  const nodeCount = firstChild.length;
  const { low, high } = rankRanges(tree, values, free, firstMultiplier);
  const nodeOf = low.map((rank, z) => {
    let node = nodeCount - 1;
    while (firstChild[node] >= 0 && (high[z] < split[node] || rank >= split[node])) {
      node = rank >= split[node] ? node - 1 : firstChild[node];
    }
    return node;
  });

  const pivots = new Int32Array(nodeCount);
  for (const node of nodeOf) pivots[node]++;
  const frontOf = new Int32Array(nodeCount).fill(-1);
  const frontsBelow = new Int32Array(nodeCount);
  const childCount: number[] = [];
  const childrenOf = (node: number): number[] => (firstChild[node] < 0 ? [] : [firstChild[node], node - 1]);
  for (let node = 0; node < nodeCount; node++) {
    for (const child of childrenOf(node)) {
      if (frontOf[child] < 0) pivots[node] += pivots[child];
      frontsBelow[node] += frontOf[child] < 0 ? frontsBelow[child] : 1;
    }
    if (pivots[node] >= MIN_PIVOTS || node === nodeCount - 1) frontOf[node] = childCount.push(frontsBelow[node]) - 1;
  }
  for (let node = nodeCount - 1; node >= 0; node--) {
    for (const child of childrenOf(node)) if (frontOf[child] < 0) frontOf[child] = frontOf[node];
  }

  const group = nodeOf.map((node) => 2 * frontOf[node]);
  for (const z of free.unknown.subarray(firstMultiplier)) if (z >= 0) group[z] |= 1;
  // Sorting by rank within a group keeps a child's update matrix in contiguous runs of the parent's rows.
  const byRank = groupByKey(low, tree.rank.length).columns;
  const byGroup = groupByKey(
    byRank.map((z) => group[z]),
    2 * childCount.length,
  );
  const positionOf = new Int32Array(free.dimension);
  byGroup.columns.forEach((k, position) => (positionOf[byRank[k]] = position));
  return {
    position: free.unknown.map((z) => (z < 0 ? -1 : positionOf[z])),
    weight: free.weight,
    frontStart: byGroup.rowStart.filter((_, i) => i % 2 === 0),
    childCount: Int32Array.from(childCount),
  };
}

/** For each unknown, the first and last rank of the cells that must be assembled before it is eliminated. */
function rankRanges(
  { rank, graph: { neighbours } }: CellTree,
  { indices, perCell }: Incidence,
  free: Subspace,
  firstMultiplier: number,
): { low: Int32Array; high: Int32Array } {
  const low = new Int32Array(free.dimension).fill(rank.length);
  const high = new Int32Array(free.dimension);
  for (let cell = 0; cell < rank.length; cell++) {
    // A corner cell has too few free velocities for its pressures, so they are eliminated after its neighbour too.
    const a = neighbours[3 * cell];
    const b = neighbours[3 * cell + 1];
    const c = neighbours[3 * cell + 2];
    const own = rank[cell];
    const partner = Number(a < 0) + Number(b < 0) + Number(c < 0) === 2 ? rank[Math.max(a, b, c)] : own;
    for (let k = own * perCell; k < (own + 1) * perCell; k++) {
      const z = free.unknown[indices[k]];
      if (z < 0) continue;
      const other = indices[k] >= firstMultiplier ? partner : own;
      low[z] = Math.min(low[z], own, other);
      high[z] = Math.max(high[z], own, other);
    }
  }
  return { low, high };
}
