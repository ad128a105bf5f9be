import { InputError } from "../../errors.js";
import type { Form } from "../../fem/forms/form.js";
import { entryIndex, type Pattern } from "../../linalg/csr.js";
import { addScaled, maxNorm } from "../../linalg/vector.js";
import { lazy } from "../../memo.js";
import type { GridProblem } from "./grid-problem.js";

/** A discrete operator, with its sources and boundary data. */
export interface Equations {
  /** Writes the residual at x into r, which arrives as zeros. */
  readonly residual: (x: Float64Array, r: Float64Array, time: number) => void;
  /**
   * Adds up the derivative at x, entry by entry. Without it differences are taken, which for a nonlinear operator are
   * right to 10⁻⁸ of its largest entries: too rough for a second derivative on more than some 10³ nodes in a line.
   */
  readonly jacobian?: (
    x: Float64Array,
    add: (row: number, column: number, value: number) => void,
    time: number,
  ) => void;
  /** Set if the derivative is the same for every x and time. It is then factorised once. */
  readonly isLinear?: boolean;
}

/** @internal The step of a forward difference, as a fraction of the variable's size. */
export const DIFFERENCE_STEP: number = 2 ** -26;

/** @internal The operator as a form, to be named in a scheme's terms. */
export function formOf({ size, pattern }: GridProblem, { residual, jacobian, isLinear }: Equations): Form {
  const r = new Float64Array(size);
  const colours = lazy(() => colourColumns(pattern));
  const addDifferences = (values: Float64Array, weight: number, x: Float64Array, time: number): void => {
    const { rowStart, columns } = pattern;
    const { colour, count } = colours();
    const base = new Float64Array(size);
    const moved = new Float64Array(size);
    residual(x, base, time);
    // A power of two, so that dividing by it is exact. A linear operator allows a step that drowns its sources.
    const scale = isLinear
      ? 2 ** 10 * Math.max(1, maxNorm(x), maxNorm(base))
      : DIFFERENCE_STEP * (Math.max(maxNorm(x), Math.min(1, maxNorm(base))) || 1);
    const step = 2 ** Math.round(Math.log2(scale));
    for (let c = 0; c < count; c++) {
      for (let j = 0; j < size; j++) moved[j] = colour[j] === c ? x[j] + step : x[j];
      residual(moved, r.fill(0), time);
      for (let i = 0; i < size; i++) {
        for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
          if (colour[columns[k]] === c) values[k] += (weight * (r[i] - base[i])) / step;
        }
      }
    }
  };
  return {
    kind: isLinear ? "affine" : "nonlinear",
    add(sum, weight, x, time) {
      residual(x, r.fill(0), time);
      addScaled(sum, weight, r);
    },
    addJacobian(values, weight, x, time) {
      if (!jacobian) return addDifferences(values, weight, x, time);
      const add = (row: number, column: number, value: number): void => {
        const k = entryIndex(pattern, row, column);
        if (pattern.columns[k] !== column) {
          throw new InputError(
            `The derivative has an entry in row ${row}, column ${column}. Name it in \`dependsOn\`.`,
          );
        }
        values[k] += weight * value;
      };
      jacobian(x, add, time);
    },
  };
}

/**
 * Columns of one colour share no row, so one residual gives them all: Curtis, Powell and Reid (1974), "On the
 * estimation of sparse Jacobian matrices". The pattern is structurally symmetric.
 */
function colourColumns({ rowCount, rowStart, columns }: Pattern): { colour: Int32Array; count: number } {
  const colour = new Int32Array(rowCount).fill(-1);
  const barredFor: number[] = [];
  let count = 0;
  for (let j = 0; j < rowCount; j++) {
    for (let k = rowStart[j]; k < rowStart[j + 1]; k++) {
      for (let m = rowStart[columns[k]]; m < rowStart[columns[k] + 1]; m++) {
        if (colour[columns[m]] >= 0) barredFor[colour[columns[m]]] = j;
      }
    }
    do colour[j]++;
    while (barredFor[colour[j]] === j);
    count = Math.max(count, colour[j] + 1);
  }
  return { colour, count };
}
