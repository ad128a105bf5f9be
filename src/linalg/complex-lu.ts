import type { ComplexVector } from "./complex.js";
import { multifrontalLu, type Precision } from "./lu.js";
import type { Front, SymbolicFactorisation } from "./symbolic.js";

/** The factors of complex matrices with one pattern. */
export interface ComplexLu {
  factorise(values: ComplexVector): void;
  solve(b: ComplexVector, x: ComplexVector): void;
}

/** Each index i becomes 2i and 2i + 1. Negative ones stay as they are. */
function pairs(indices: Int32Array): Int32Array {
  return new Int32Array(2 * indices.length).map((_, k) => (indices[k >> 1] < 0 ? -1 : 2 * indices[k >> 1] + (k & 1)));
}

/** The structure of the real matrix in which each entry a + ib has become the block [a −b; b a]. */
function doubled(real: SymbolicFactorisation): SymbolicFactorisation {
  const { pattern, ordering } = real;
  const rowCount = 2 * pattern.rowCount;
  const rowStart = new Int32Array(rowCount + 1);
  const columns = new Int32Array(4 * pattern.columns.length);
  const entrySlot = new Int32Array(columns.length);
  for (let row = 0, at = 0; row < rowCount; rowStart[++row] = at) {
    for (let k = pattern.rowStart[row >> 1], end = pattern.rowStart[(row >> 1) + 1]; k < end; k++) {
      for (let part = 0; part < 2; part++, at++) {
        columns[at] = 2 * pattern.columns[k] + part;
        entrySlot[at] = real.entrySlot[k] < 0 ? -1 : 4 * real.entrySlot[k] + 2 * part + (row & 1);
      }
    }
  }
  const entryOffset = new Int32Array(4 * real.entryOffset.length);
  const fronts = new Map<Front, Front>();
  for (const front of real.fronts) {
    const { rows, firstEntry, entryCount } = front;
    const m = rows.length;
    for (let slot = firstEntry; slot < firstEntry + entryCount; slot++) {
      // Entry (i, j) was at i + jm, and its block starts at 2i + 4jm.
      const corner = 4 * real.entryOffset[slot] - 2 * (real.entryOffset[slot] % m);
      for (let k = 0; k < 4; k++) entryOffset[4 * slot + k] = corner + (k & 1) + (k & 2) * m;
    }
    fronts.set(front, {
      pivotCount: 2 * front.pivotCount,
      rows: pairs(rows),
      children: front.children.flatMap((child) => fronts.get(child) ?? []),
      rowsInParent: pairs(front.rowsInParent),
      firstEntry: 4 * firstEntry,
      entryCount: 4 * entryCount,
    });
  }
  return {
    pattern: { rowCount, rowStart, columns },
    ordering: {
      position: pairs(ordering.position),
      weight: new Float64Array(rowCount).map((_, row) => ordering.weight[row >> 1]),
      frontStart: ordering.frontStart.map((start) => 2 * start),
      childCount: ordering.childCount,
    },
    dimension: 2 * real.dimension,
    fronts: [...fronts.values()],
    entrySlot,
    entryOffset,
  };
}

/**
 * The real LU on the equivalent system of 2 × 2 blocks: Day and Heroux (2001), "Solving complex-valued linear systems
 * via equivalent real formulations". Small pivots are replaced, so a matrix may be singular, as in inverse iteration.
 */
export function complexLu(symbolic: SymbolicFactorisation, precision: Precision): ComplexLu {
  const { rowCount, rowStart, columns } = symbolic.pattern;
  const lu = multifrontalLu(doubled(symbolic), precision);
  const blocks = new Float64Array(4 * columns.length);
  const vector = new Float64Array(2 * rowCount);
  return {
    factorise({ re, im }) {
      for (let i = 0; i < rowCount; i++) {
        for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
          const upper = 2 * (rowStart[i] + k);
          const lower = 2 * (rowStart[i + 1] + k);
          blocks[upper] = blocks[lower + 1] = re[k];
          blocks[upper + 1] = -im[k];
          blocks[lower] = im[k];
        }
      }
      lu.factorise(blocks);
    },
    solve(b, x) {
      for (let i = 0; i < rowCount; i++) {
        vector[2 * i] = b.re[i];
        vector[2 * i + 1] = b.im[i];
      }
      lu.solve(vector, vector);
      for (let i = 0; i < rowCount; i++) {
        x.re[i] = vector[2 * i];
        x.im[i] = vector[2 * i + 1];
      }
    },
  };
}
