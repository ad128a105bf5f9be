import type { NodeTable } from "./node-table.js";

/** Lengths that differ by less than this fraction are equal, so that round-off does not choose a grid's diagonals. */
const ROUND_OFF = 1e-8;

/**
 * Whether to cut a quadrilateral from its corner 0 or from its corner 1: along the shorter diagonal, unless that one
 * runs outside it.
 */
export function diagonalOf(xy: ArrayLike<number>, corners: ArrayLike<number>): 0 | 1 {
  const at = (k: number, axis: number): number => xy[2 * corners[k % 4] + axis];
  const turn = (k: number): number =>
    (at(k, 0) - at(k + 3, 0)) * (at(k + 1, 1) - at(k, 1)) - (at(k, 1) - at(k + 3, 1)) * (at(k + 1, 0) - at(k, 0));
  const length = (k: number): number => Math.hypot(at(k + 2, 0) - at(k, 0), at(k + 2, 1) - at(k, 1));
  const areaRatio = (k: number): number => Math.min(turn(k + 1) / turn(k + 3), turn(k + 3) / turn(k + 1));
  if (!(areaRatio(0) > ROUND_OFF)) return 1;
  if (!(areaRatio(1) > ROUND_OFF)) return 0;
  return length(1) < (1 - ROUND_OFF) * length(0) ? 1 : 0;
}

/**
 * Adds the middle node of the diagonal from a corner, or returns −1 if the sides are straight. The diagonal bulges by
 * half the sum of the sides' bulges, as the centre of the cell does: a straight one would cut a thin cell's curved side.
 */
export function bendDiagonal(nodes: NodeTable, quadrilateral: readonly number[], from: number): number {
  const xy = nodes.xy.values();
  const bulge = [0, 0];
  for (let k = 0; k < 8; k++) {
    for (const axis of [0, 1]) bulge[axis] += (k < 4 ? -0.5 : 0.5) * xy[2 * quadrilateral[k] + axis];
  }
  const [a, b] = [2 * quadrilateral[from], 2 * quadrilateral[from + 2]];
  if (Math.hypot(...bulge) <= ROUND_OFF * Math.hypot(xy[b] - xy[a], xy[b + 1] - xy[a + 1])) return -1;
  // No element of a file can name a negative tag.
  nodes.addTag(-1 - nodes.count);
  nodes.addCoordinates((xy[a] + xy[b]) / 2 + bulge[0], (xy[a + 1] + xy[b + 1]) / 2 + bulge[1], nodes.z.values()[a / 2]);
  return nodes.count - 1;
}
