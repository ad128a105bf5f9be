import type { Csr } from "../../linalg/csr.js";
import { checkedMatrix } from "../../linalg/exchange.js";

/** An assembled matrix as Matrix Market text, with every stored entry and every digit. The format counts from 1. */
export function toMatrixMarket(matrix: Csr): string {
  const { rowCount, rowStart, columns, values } = checkedMatrix(matrix);
  const lines = ["%%MatrixMarket matrix coordinate real general", `${rowCount} ${rowCount} ${values.length}`];
  for (let i = 0; i < rowCount; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) lines.push(`${i + 1} ${columns[k] + 1} ${values[k]}`);
  }
  return `${lines.join("\n")}\n`;
}
