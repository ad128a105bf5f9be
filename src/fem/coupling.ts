import { couplingPattern, entryIndex, type Pattern } from "../linalg/csr.js";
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
    const m = test.element.size;
    const n = trial.element.size;
    const scatter = new Int32Array(test.mesh.cellCount * m * n);
    for (let cell = 0, k = 0; cell < test.mesh.cellCount; cell++) {
      for (let i = cell * m; i < (cell + 1) * m; i++) {
        for (let j = cell * n; j < (cell + 1) * n; j++) {
          scatter[k++] = entryIndex(pattern, test.cellNodes[i], trial.cellNodes[j]);
        }
      }
    }
    return { pattern, scatter };
  }),
);

export function couplingOf(test: Space, trial: Space = test): Coupling {
  return couplings(test)(trial);
}
