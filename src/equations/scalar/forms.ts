import type { Form, Given } from "../../correction/algebra/term.js";
import { type Csr, multiply } from "../../linalg/csr.js";
import { addScaled } from "../../linalg/vector.js";
import { addBlock, fieldOf, type Layout } from "./layout.js";

/** Makes something from the data at a time. */
export type Assembler<T> = (time: number, given: Given) => T;

/** Row c, column d: how much of a matrix acts from scalar d on the equation of scalar c. */
export type Mixing = readonly (readonly number[])[];

export const unmixed = (count: number, only?: number): Mixing =>
  Array.from({ length: count }, (_, c) =>
    Array.from({ length: count }, (__, d) => Number(c === d && c === (only ?? c))),
  );

/** Keeps the latest results, since stages and neighbouring steps ask for the same ones. */
function remembered<T>(assemble: Assembler<T>, capacity: number): Assembler<T> {
  const kept: { time: number; given: Given; result: T }[] = [];
  const isSame = (a: Float64Array, b: Float64Array): boolean => a === b || a.every((value, i) => value === b[i]);
  return (time, given) => {
    const known = kept.find((entry) => entry.time === time && given.every((data, i) => isSame(data, entry.given[i])));
    if (known) return known.result;
    kept.unshift({ time, given, result: assemble(time, given) });
    kept.splice(capacity);
    return kept[0].result;
  };
}

/** A bilinear form by its matrix, which is assembled when it is first needed. */
export function matrixForm(layout: Layout, mixing: Mixing, isConstant: boolean, assemble: Assembler<Csr>): Form {
  const matrixAt = remembered(assemble, 4);
  const image = new Float64Array(layout.space.nodeCount);
  return {
    linear: isConstant,
    add(residual, weight, u, time, given = []) {
      const matrix = matrixAt(isConstant ? 0 : time, given);
      for (let d = 0; d < layout.count; d++) {
        multiply(matrix, fieldOf(layout, u, d), image);
        mixing.forEach((row, c) => row[d] && addScaled(fieldOf(layout, residual, c), weight * row[d], image));
      }
    },
    addJacobian(jacobian, weight, _u, time, given = []) {
      const { values } = matrixAt(isConstant ? 0 : time, given);
      mixing.forEach((row, c) =>
        row.forEach((share, d) => share && addBlock(layout, jacobian, c, d, weight * share, values)),
      );
    },
  };
}

/** A linear form by its vector. */
export function loadForm(assemble: Assembler<Float64Array>): Form {
  // The stages of the highest orders are up to ten steps apart.
  const loadAt = remembered(assemble, 12);
  return {
    linear: false,
    add: (residual, weight, _u, time, given = []) => addScaled(residual, weight, loadAt(time, given)),
  };
}
