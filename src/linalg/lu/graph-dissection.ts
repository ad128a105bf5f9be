import type { Pattern } from "../csr.js";
import type { Ordering } from "./dissection.js";

const LEAF = 24;

/**
 * Nested dissection of a structurally symmetric pattern that has no mesh behind it. Each separator is the middle level
 * of a breadth-first search: George and Liu (1978), "An automatic nested dissection algorithm for irregular finite
 * element problems".
 */
export function dissectGraph({ rowCount, rowStart, columns }: Pattern): Ordering {
  const position = new Int32Array(rowCount);
  const level = new Int32Array(rowCount);
  const frontStart = [0];
  const childCount: number[] = [];

  /** The part by distance from `root`. Each piece that is cut off from it follows with further levels. */
  const search = (part: readonly number[], root: number): number[] => {
    for (const i of part) level[i] = -1;
    const order: number[] = [];
    for (const seed of [root, ...part]) {
      if (level[seed] >= 0) continue;
      level[seed] = order.length > 0 ? level[order[order.length - 1]] + 1 : 0;
      for (let next = order.push(seed) - 1; next < order.length; next++) {
        const i = order[next];
        for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
          if (level[columns[k]] >= 0) continue;
          level[columns[k]] = level[i] + 1;
          order.push(columns[k]);
        }
      }
    }
    return order;
  };

  const eliminate = (part: readonly number[]): void => {
    let pivots = part;
    let children: number[][] = [];
    if (part.length > LEAF) {
      const order = search(part, search(part, part[0])[part.length - 1]);
      const middle = level[order[order.length >> 1]];
      pivots = order.filter((i) => level[i] === middle);
      children = [order.filter((i) => level[i] < middle), order.filter((i) => level[i] > middle)];
      children = children.filter((child) => child.length > 0);
    }
    children.forEach(eliminate);
    const first = frontStart[frontStart.length - 1];
    pivots.toSorted((a, b) => a - b).forEach((i, k) => (position[i] = first + k));
    frontStart.push(first + pivots.length);
    childCount.push(children.length);
  };

  eliminate(Array.from({ length: rowCount }, (_, i) => i));
  const weight = new Float64Array(rowCount).fill(1);
  return { position, weight, frontStart: Int32Array.from(frontStart), childCount: Int32Array.from(childCount) };
}
