import { couplingPattern, groupByKey, type Pattern } from "../linalg/csr.js";
import { oncePer } from "../memo.js";
import { nodeIncidence, type Space } from "./space.js";

/** The pattern of the matrices between two spaces, and where each cell's matrix, stored by rows, goes in it. */
export interface Coupling {
  readonly pattern: Pattern;
  readonly scatter: Int32Array;
}

const couplings = oncePer((test: Space) =>
  oncePer((trial: Space): Coupling => {
    const pattern = couplingPattern(nodeIncidence(test), nodeIncidence(trial));
    return { pattern, scatter: placesIn(pattern, test, trial) };
  }),
);

function placesIn({ rowCount, rowStart, columns }: Pattern, test: Space, trial: Space): Int32Array {
  const m = test.element.size;
  const n = trial.element.size;
  const scatter = new Int32Array(test.mesh.cellCount * m * n);
  const cellRows = groupByKey(test.cellNodes, rowCount);
  const placeOf = new Int32Array(trial.nodeCount);
  const placeRow = (row: number): void => {
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) placeOf[columns[k]] = k;
    for (let k = cellRows.rowStart[row]; k < cellRows.rowStart[row + 1]; k++) {
      const cellRow = cellRows.columns[k];
      const first = n * Math.floor(cellRow / m);
      for (let j = 0; j < n; j++) scatter[n * cellRow + j] = placeOf[trial.cellNodes[first + j]];
    }
  };
  for (let row = 0; row < rowCount; row++) placeRow(row);
  return scatter;
}

export function couplingOf(test: Space, trial: Space = test): Coupling {
  return couplings(test)(trial);
}
