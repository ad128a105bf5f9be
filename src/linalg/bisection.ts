/** Cells with their positions and the cells across their three sides (−1 where there is none). */
export interface CellGraph {
  readonly centroids: Float64Array;
  readonly neighbours: Int32Array;
}

/**
 * A recursive bisection of the cells, down to single ones. Nodes are numbered children first, so the root is last and
 * a node's second child is the node before it. A node covers a range of ranks.
 */
export interface CellTree {
  readonly graph: CellGraph;
  /** Each cell's place in the left-to-right order of the leaves. */
  readonly rank: Int32Array;
  /** A node's first child, or −1 for a leaf. */
  readonly firstChild: Int32Array;
  /** The rank at which a node's second child begins. */
  readonly split: Int32Array;
}

const DIRECTIONS = 8;
/** How many moves that do not improve a cut are tried before its refinement stops. */
const PATIENCE = 40;

/** What a cut costs: its length, penalised for imbalance. */
function score(length: number, left: number, total: number): number {
  const balance = (4 * left * (total - left)) / (total * total);
  return balance < 0.6 ? Infinity : length / balance;
}

/** Bisects by the best straight cut in several directions, which local moves then shorten. */
export function bisectCells(graph: CellGraph): CellTree {
  const { centroids, neighbours } = graph;
  const n = centroids.length / 2;
  const sweeps = Array.from({ length: DIRECTIONS }, (_, d) => sortAlong(centroids, (Math.PI * d) / DIRECTIONS));
  // −1 and 1 are the two sides of the range being cut; all other cells are 0.
  const side = new Int8Array(n);
  const locked = new Uint8Array(n);
  const spare = new Int32Array(n);
  const tree = {
    graph,
    rank: new Int32Array(n),
    firstChild: new Int32Array(2 * n - 1).fill(-1),
    split: new Int32Array(2 * n - 1),
  };
  let nodeCount = 0;

  /** By how much the cut shortens if this cell changes sides. */
  function gain(cell: number): number {
    let sum = 0;
    for (let k = 3 * cell; k < 3 * cell + 3; k++) if (neighbours[k] >= 0) sum += side[neighbours[k]];
    return -side[cell] * sum;
  }

  function straightCut(start: number, end: number): { length: number; left: number } {
    let best = { score: Infinity, sweep: sweeps[0], length: 0, left: 1 };
    for (const sweep of sweeps) {
      for (let i = start; i < end; i++) side[sweep[i]] = 1;
      for (let left = 1, length = 0; left < end - start; left++) {
        length -= gain(sweep[start + left - 1]);
        side[sweep[start + left - 1]] = -1;
        const value = score(length, left, end - start);
        if (value < best.score) best = { score: value, sweep, length, left };
      }
    }
    for (let i = start; i < end; i++) side[best.sweep[i]] = i < start + best.left ? -1 : 1;
    return best;
  }

  /** Fiduccia and Mattheyses (1982), "A linear-time heuristic for improving network partitions". One pass. */
  function refine(cells: Int32Array, cut: { length: number; left: number }): boolean {
    const buckets: number[][] = [[], [], [], [], []];
    const offer = (cell: number): void => {
      if (cell >= 0 && side[cell] !== 0 && !locked[cell] && gain(cell) > -2) buckets[gain(cell) + 1].push(cell);
    };
    cells.forEach(offer);
    const moves: number[] = [];
    let { length, left } = cut;
    let kept = 0;
    while (moves.length < kept + PATIENCE) {
      const bucket = buckets.findLastIndex((candidates) => candidates.length > 0);
      const cell = buckets[bucket]?.pop();
      if (cell === undefined) break;
      if (locked[cell] || gain(cell) !== bucket - 1) continue;
      length -= gain(cell);
      left += side[cell];
      side[cell] *= -1;
      locked[cell] = 1;
      moves.push(cell);
      for (let k = 3 * cell; k < 3 * cell + 3; k++) offer(neighbours[k]);
      if (score(length, left, cells.length) < score(cut.length, cut.left, cells.length)) {
        [cut.length, cut.left, kept] = [length, left, moves.length];
      }
    }
    for (const cell of moves) locked[cell] = 0;
    for (const cell of moves.slice(kept)) side[cell] *= -1;
    return kept > 0;
  }

  /** Moves the left side to the front of every sweep, keeping each sorted. */
  function partition(start: number, end: number): void {
    for (const sweep of sweeps) {
      let left = start;
      let right = 0;
      for (let i = start; i < end; i++) {
        if (side[sweep[i]] < 0) sweep[left++] = sweep[i];
        else spare[right++] = sweep[i];
      }
      for (let i = 0; i < right; i++) sweep[left + i] = spare[i];
    }
    for (let i = start; i < end; i++) side[sweeps[0][i]] = 0;
  }

  function bisect(start: number, end: number): number {
    if (end - start === 1) {
      tree.rank[sweeps[0][start]] = start;
      return nodeCount++;
    }
    const cut = straightCut(start, end);
    let improving = end - start > 8;
    while (improving) improving = refine(sweeps[0].subarray(start, end), cut);
    partition(start, end);
    const first = bisect(start, start + cut.left);
    bisect(start + cut.left, end);
    tree.firstChild[nodeCount] = first;
    tree.split[nodeCount] = start + cut.left;
    return nodeCount++;
  }

  bisect(0, n);
  return tree;
}

function sortAlong(points: Float64Array, angle: number): Int32Array {
  const c = Math.cos(angle);
  const s = Math.sin(angle);
  const height = new Float64Array(points.length / 2).map((_, i) => c * points[2 * i] + s * points[2 * i + 1]);
  return new Int32Array(height.length).map((_, i) => i).sort((a, b) => height[a] - height[b]);
}
