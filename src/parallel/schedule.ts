// Divides items that add to common values, such as cells, so that no two threads write to one value at a time.
import type { PartTree } from "./board.js";

export interface Schedule extends PartTree {
  /** The items, part after part. Part p has those from start[p] to start[p + 1]. */
  readonly order: Int32Array;
  readonly start: Int32Array;
}

/**
 * Neighbouring items must have near numbers. `earliest` gives for each the first item that writes to any of its values.
 * The numbers are halved recursively, into one leaf for each thread, and an item goes to the smallest subtree that holds
 * both it and its earliest. Two items with a common value then lie on one path to the root, and run in turn.
 */
export function scheduleItems(count: number, threads: number, earliest: () => Int32Array): Schedule {
  const parent = new Int32Array(2 * threads - 1).fill(-1);
  const partOf = new Int32Array(count);
  const lows = threads > 1 ? earliest() : partOf;
  const firstItems: number[] = [];
  const leaves: [part: number, first: number, end: number][] = [];
  const itemAt = (thread: number): number => Math.floor((thread * count) / threads);
  const divide = (from: number, to: number): number => {
    const middle = (from + to) >> 1;
    const children = to - from > 1 ? [divide(from, middle), divide(middle, to)] : [];
    const part = firstItems.push(itemAt(from)) - 1;
    for (const child of children) parent[child] = part;
    if (children.length === 0) leaves.push([part, itemAt(from), itemAt(to)]);
    return part;
  };
  divide(0, threads);

  const start = new Int32Array(parent.length + 1);
  for (const [leaf, first, end] of leaves) {
    for (let item = first; item < end; item++) {
      let part = leaf;
      while (lows[item] < firstItems[part]) part = parent[part];
      partOf[item] = part;
      start[part + 1]++;
    }
  }
  for (let part = 0; part < parent.length; part++) start[part + 1] += start[part];
  const next = start.slice();
  const order = new Int32Array(count);
  for (let item = 0; item < count; item++) order[next[partOf[item]]++] = item;
  return { parent, order, start };
}

/** `earliest` for items that write to the values in `indices`, from startOf(item) to the next item's start. */
export function earliestWriters(
  count: number,
  startOf: (item: number) => number,
  indices: Int32Array,
  valueCount: number,
): Int32Array {
  const firstWriter = new Int32Array(valueCount).fill(count);
  const earliest = new Int32Array(count);
  for (let item = 0; item < count; item++) {
    let least = item;
    for (let k = startOf(item), end = startOf(item + 1); k < end; k++) {
      const writer = firstWriter[indices[k]];
      if (writer > item) firstWriter[indices[k]] = item;
      else if (writer < least) least = writer;
    }
    earliest[item] = least;
  }
  return earliest;
}
