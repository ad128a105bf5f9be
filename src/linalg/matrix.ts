import { type Csr, multiply } from "./csr.js";

/** A square matrix, however it is stored. Matrices of one structure are added by adding their values. */
export interface Matrix {
  readonly size: number;
  readonly values: Float64Array;
  /** y = A x */
  multiply(x: Float64Array, y: Float64Array): void;
  /** Calls `found` with the place in `values` of each entry in some rows. Entries with one row and column add up. */
  eachEntry(isWanted: (row: number) => boolean, found: (row: number, column: number, at: number) => void): void;
}

export function rowMatrix(csr: Csr): Matrix {
  const { rowCount, rowStart, columns, values } = csr;
  return {
    size: rowCount,
    values,
    multiply: (x, y) => multiply(csr, x, y),
    eachEntry(isWanted, found) {
      for (let i = 0; i < rowCount; i++) {
        for (let k = rowStart[i]; k < rowStart[i + 1] && isWanted(i); k++) found(i, columns[k], k);
      }
    },
  };
}
