// The Jacobian of a layout couples all values that share a cell. A row holds one block for each field in turn, and a
// block holds all components of each node in that row of the coupling between the two spaces.
import type { Pattern } from "../linalg/csr.js";
import { dissect } from "../linalg/dissection.js";
import type { Subspace } from "../linalg/subspace.js";
import { factoriseSymbolically, type SymbolicFactorisation } from "../linalg/symbolic.js";
import { oncePer } from "../memo.js";
import { couplingOf } from "./coupling.js";
import { cellIncidence, type Field, type Layout, primarySize } from "./layout.js";
import { meshBisection } from "./ordering.js";

/** Where a block of a matrix goes: entry k of a coupling, in the row of a node, is at rowOffset[node] + stride·k + shift. */
export interface Placement {
  readonly rowOffset?: Int32Array;
  readonly stride: number;
  readonly shift: number;
}

export const jacobianPattern: (layout: Layout) => Pattern = oncePer(({ fields, size }: Layout) => {
  const couplings = fields.map((test) => fields.map((trial) => couplingOf(test.space, trial.space).pattern));
  if (size === couplings[0][0].rowCount) return couplings[0][0];
  let count = 0;
  fields.forEach((test, f) =>
    fields.forEach((trial, g) => (count += test.components * trial.components * couplings[f][g].columns.length)),
  );
  const rowStart = new Int32Array(size + 1);
  const columns = new Int32Array(count);
  let at = 0;
  fields.forEach((test, f) => {
    for (let row = test.start; row < test.end; rowStart[++row] = at) {
      const node = Math.floor((row - test.start) / test.components);
      for (let g = 0; g < fields.length; g++) {
        const { start, components } = fields[g];
        const block = couplings[f][g];
        for (let k = block.rowStart[node]; k < block.rowStart[node + 1]; k++) {
          for (let d = 0; d < components; d++) columns[at++] = start + components * block.columns[k] + d;
        }
      }
    }
  });
  return { rowCount: size, rowStart, columns };
});

const rowOffsets = oncePer((layout: Layout) =>
  oncePer((test: Field) =>
    oncePer((trial: Field): Int32Array[] => {
      const { rowStart } = jacobianPattern(layout);
      const rowStarts = ({ space }: Field): Int32Array => couplingOf(test.space, space).pattern.rowStart;
      const before = rowStarts(trial)
        .slice(0, -1)
        .map((start) => -trial.components * start);
      for (const field of layout.fields.slice(0, layout.fields.indexOf(trial))) {
        const starts = rowStarts(field);
        for (let node = 0; node < before.length; node++)
          before[node] += field.components * (starts[node + 1] - starts[node]);
      }
      return Array.from({ length: test.components }, (_, c) =>
        before.map((offset, node) => offset + rowStart[test.start + test.components * node + c]),
      );
    }),
  ),
);

/** The place in the Jacobian of the block from component d of one field to the equation of component c of another. */
export function placeInJacobian(layout: Layout, test: Field, c: number, trial: Field, d: number): Required<Placement> {
  return { rowOffset: rowOffsets(layout)(test)(trial)[c], stride: trial.components, shift: d };
}

/** Prepares the factorisation of a layout's matrices on a subspace. */
export function symbolicFactorisation(layout: Layout, free: Subspace): SymbolicFactorisation {
  const ordering = dissect(meshBisection(layout.mesh), cellIncidence(layout), free, primarySize(layout.fields));
  return factoriseSymbolically(jacobianPattern(layout), ordering);
}
