// Adds a stored block to the values of a layout's Jacobian.
import type { Csr } from "../../linalg/csr.js";
import { couplingOf } from "../coupling.js";
import type { Field, Layout } from "../layout.js";
import { placeInJacobian } from "../sparsity.js";
import type { Block } from "./blocks.js";

type AddBlock = (
  layout: Layout,
  test: Field,
  trial: Field,
  matrix: Csr,
  jacobian: Float64Array,
  weight: number,
) => void;

const addGeneral: AddBlock = (layout, test, trial, { rowCount, rowStart, values }, jacobian, weight) => {
  const width = trial.components;
  const size = test.components * width;
  for (let c = 0; c < test.components; c++) {
    const { rowOffset } = placeInJacobian(layout, test, c, trial, 0);
    for (let d = 0; d < width; d++) {
      for (let i = 0, from = width * c + d; i < rowCount; i++) {
        const end = rowOffset[i] + width * rowStart[i + 1];
        for (let at = rowOffset[i] + width * rowStart[i] + d; at < end; at += width, from += size)
          jacobian[at] += weight * values[from];
      }
    }
  }
};

const addSaddle: AddBlock = (layout, scalar, vector, matrix, jacobian, weight) => {
  addGeneral(layout, scalar, vector, matrix, jacobian, weight);
  const { rowCount, rowStart, columns, values } = matrix;
  const [first, second] = [0, 1].map((c) => placeInJacobian(layout, vector, c, scalar, 0).rowOffset);
  // Going through the rows in order fills each row of the transpose from the left.
  const next = couplingOf(vector.space, scalar.space).pattern.rowStart.slice();
  for (let k = 0; k < rowStart[rowCount]; k++) {
    const node = columns[k];
    jacobian[first[node] + next[node]] += weight * values[2 * k];
    jacobian[second[node] + next[node]++] += weight * values[2 * k + 1];
  }
};

const addSymmetric: AddBlock = (layout, field, _trial, { rowCount, rowStart, columns, values }, jacobian, weight) => {
  const [first, second] = [0, 1].map((c) => placeInJacobian(layout, field, c, field, 0).rowOffset);
  const fullStart = couplingOf(field.space).pattern.rowStart;
  // Each row is filled from the left: up to its diagonal by L, and from there on by the later rows of Lᵀ.
  const next = new Int32Array(rowCount);
  for (let i = 0; i < rowCount; i++) {
    next[i] = fullStart[i] + rowStart[i + 1] - rowStart[i] - 1;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const j = columns[k];
      const value = weight * values[k];
      const own = 2 * (fullStart[i] + k - rowStart[i]);
      const mirrored = 2 * next[j]++;
      jacobian[first[i] + own] += value;
      jacobian[second[i] + own + 1] += value;
      jacobian[first[j] + mirrored] += value;
      jacobian[second[j] + mirrored + 1] += value;
    }
  }
};

export const ADD_TO_JACOBIAN: Readonly<Record<Block["structure"], AddBlock>> = {
  general: addGeneral,
  saddle: addSaddle,
  symmetric: addSymmetric,
};
