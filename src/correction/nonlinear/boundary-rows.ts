import { primarySize } from "../../fem/layout.js";
import type { Csr } from "../../linalg/csr.js";
import type { Discretisation } from "../algebra/problem.js";

/**
 * Returns a function that copies the current values of the Jacobian's constrained rows into a compact matrix, without
 * the columns of fixed values.
 */
export function boundaryRowCopier({ constrained, free, fields }: Discretisation, jacobian: Csr): () => Csr {
  const { rowStart, columns } = jacobian;
  const kept: number[] = [];
  const starts = new Int32Array(constrained.length + 1);
  const split = primarySize(fields);
  constrained.forEach((row, i) => {
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      if (free.unknown[columns[k]] >= 0 || columns[k] >= split) kept.push(k);
    }
    starts[i + 1] = kept.length;
  });
  const entries = Int32Array.from(kept);
  const pattern = { rowCount: constrained.length, rowStart: starts, columns: entries.map((k) => columns[k]) };
  return () => {
    const values = new Float64Array(entries.length);
    for (let i = 0; i < entries.length; i++) values[i] = jacobian.values[entries[i]];
    return { ...pattern, values };
  };
}
