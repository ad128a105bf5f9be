import { groupByKey, mirrorEntries, type Pattern } from "./csr.js";
import type { Ordering } from "./dissection.js";

/** One dense matrix of the multifrontal method, stored by columns. Its pivots come first. */
export interface Front {
  readonly pivotCount: number;
  /** The positions of its rows, and of its columns, ascending. */
  readonly rows: Int32Array;
  readonly children: readonly Front[];
  /** For each row that is no pivot, its row in the parent. */
  readonly rowsInParent: Int32Array;
  /** The range of `entryOffset` that is assembled here. */
  readonly firstEntry: number;
  readonly entryCount: number;
}

/** The symbolic factorisation: the structure of the fronts, which depends on the pattern alone. */
export interface SymbolicFactorisation {
  readonly pattern: Pattern;
  readonly ordering: Ordering;
  readonly dimension: number;
  readonly fronts: readonly Front[];
  /** For each entry of the matrix, its index in `entryOffset`; −1 in fixed rows and columns. */
  readonly entrySlot: Int32Array;
  /** Where each entry goes in its front. */
  readonly entryOffset: Int32Array;
}

/** Finds the rows of every front, and where each entry of a structurally symmetric matrix is assembled. */
export function factoriseSymbolically(pattern: Pattern, ordering: Ordering): SymbolicFactorisation {
  const { rowStart, columns } = pattern;
  const { position, frontStart, childCount } = ordering;
  const dimension = frontStart[childCount.length];
  const valuesAt = groupByKey(position, dimension);
  const mirror = mirrorEntries(pattern);
  const entrySlot = new Int32Array(columns.length).fill(-1);
  const entryOffset = new Int32Array(columns.length);
  const lastFront = new Int32Array(dimension).fill(-1);
  const found = new Int32Array(dimension);
  const local = new Int32Array(dimension);
  const fronts: Front[] = [];
  const waiting: Front[] = [];
  let slot = 0;

  function findRows(f: number, pivotRows: Int32Array, children: Front[]): Int32Array {
    let count = 0;
    const include = (p: number): void => {
      if (p >= frontStart[f] && lastFront[p] !== f) found[count++] = p;
      if (p >= 0) lastFront[p] = f;
    };
    for (let p = frontStart[f]; p < frontStart[f + 1]; p++) include(p);
    for (const child of children) for (let i = child.pivotCount; i < child.rows.length; i++) include(child.rows[i]);
    for (const row of pivotRows) for (let k = rowStart[row]; k < rowStart[row + 1]; k++) include(position[columns[k]]);
    return found.slice(0, count).sort();
  }

  function placeEntries(f: number, pivotRows: Int32Array, size: number): void {
    for (const row of pivotRows) {
      const i = local[position[row]];
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
        const p = position[columns[k]];
        if (p < frontStart[f]) continue;
        entryOffset[(entrySlot[k] = slot++)] = i + local[p] * size;
        if (p >= frontStart[f + 1]) entryOffset[(entrySlot[mirror[k]] = slot++)] = local[p] + i * size;
      }
    }
  }

  for (let f = 0; f < childCount.length; f++) {
    const children = waiting.splice(waiting.length - childCount[f]);
    const pivotRows = valuesAt.columns.subarray(valuesAt.rowStart[frontStart[f]], valuesAt.rowStart[frontStart[f + 1]]);
    const rows = findRows(f, pivotRows, children);
    for (let i = 0; i < rows.length; i++) local[rows[i]] = i;
    for (const { rowsInParent, rows: childRows, pivotCount } of children) {
      for (let i = 0; i < rowsInParent.length; i++) rowsInParent[i] = local[childRows[pivotCount + i]];
    }
    const firstEntry = slot;
    placeEntries(f, pivotRows, rows.length);
    const pivotCount = frontStart[f + 1] - frontStart[f];
    const rowsInParent = new Int32Array(rows.length - pivotCount);
    const front = { pivotCount, rows, children, rowsInParent, firstEntry, entryCount: slot - firstEntry };
    fronts.push(front);
    waiting.push(front);
  }
  return { pattern, ordering, dimension, fronts, entrySlot, entryOffset: entryOffset.subarray(0, slot) };
}
