import type { ComplexVector } from "../complex.js";
import { ElementMatrix } from "../element-matrix.js";
import { multifrontalLu, type Precision } from "./lu.js";
import { factoriseSymbolically, type SymbolicFactorisation } from "./symbolic.js";

/** The factors of complex matrices on the same elements. */
export interface ComplexLu {
  factorise(values: ComplexVector): void;
  solve(b: ComplexVector, x: ComplexVector): void;
}

/** Each index i becomes 2i and 2i + 1. Negative ones stay as they are. */
function pairs(indices: Int32Array): Int32Array {
  return new Int32Array(2 * indices.length).map((_, k) => (indices[k >> 1] < 0 ? -1 : 2 * indices[k >> 1] + (k & 1)));
}

/** The structure of the real matrix in which each entry a + ib has become the block [a −b; b a]. */
function doubled({ elements: { indices, perCell, count }, ordering }: SymbolicFactorisation): SymbolicFactorisation {
  return factoriseSymbolically(
    { indices: pairs(indices), perCell: 2 * perCell, count: 2 * count },
    {
      position: pairs(ordering.position),
      weight: new Float64Array(2 * count).map((_, row) => ordering.weight[row >> 1]),
      frontStart: ordering.frontStart.map((start) => 2 * start),
      childCount: ordering.childCount,
    },
  );
}

/**
 * The real LU on the equivalent system of 2 × 2 blocks: Day and Heroux (2001), "Solving complex-valued linear systems
 * via equivalent real formulations". Small pivots are replaced, so a matrix may be singular, as in inverse iteration.
 */
export function complexLu(symbolic: SymbolicFactorisation, precision: Precision): ComplexLu {
  const { indices, perCell: n, count } = symbolic.elements;
  const real = doubled(symbolic);
  const lu = multifrontalLu(real, precision);
  const blocks = new ElementMatrix(real.elements).values;
  const vector = new Float64Array(2 * count);
  return {
    factorise({ re, im }) {
      for (let row = 0, k = 0; row < indices.length; row++) {
        for (let upper = 4 * k, end = k + n; k < end; k++, upper += 2) {
          const lower = upper + 2 * n;
          blocks[upper] = blocks[lower + 1] = re[k];
          blocks[upper + 1] = -im[k];
          blocks[lower] = im[k];
        }
      }
      lu.factorise(blocks);
    },
    solve(b, x) {
      for (let i = 0; i < count; i++) {
        vector[2 * i] = b.re[i];
        vector[2 * i + 1] = b.im[i];
      }
      lu.solve(vector, vector);
      for (let i = 0; i < count; i++) {
        x.re[i] = vector[2 * i];
        x.im[i] = vector[2 * i + 1];
      }
    },
  };
}
