import type { Form } from "../../correction/algebra/term.js";
import { CellValues } from "../../fem/cell-values.js";
import { finiteVector, type VectorFunction } from "../../fem/functions.js";
import { triangleRule } from "../../fem/quadrature.js";
import { addScaled } from "../../linalg/vector.js";
import type { TaylorHood } from "./taylor-hood.js";

/** (f, v). The latest load is kept, since every stage asks for the same one. */
export function bodyForceForm({ velocity, size }: TaylorHood, force: VectorFunction): Form {
  const f = finiteVector("body force", force);
  const values = new CellValues(velocity, triangleRule(2 * velocity.element.degree + 1));
  const { size: n, pointCount, x, y, weight, nodes, table } = values;
  const load = new Float64Array(size);
  let loadTime = NaN;

  function assemble(t: number): void {
    load.fill(0);
    for (let cell = 0; cell < velocity.mesh.cellCount; cell++) {
      values.setCell(cell);
      for (let q = 0; q < pointCount; q++) {
        const value = f(x[q], y[q], t);
        for (let i = 0; i < n; i++) {
          const v = weight[q] * table.value[q * n + i];
          load[2 * nodes[i]] += value[0] * v;
          load[2 * nodes[i] + 1] += value[1] * v;
        }
      }
    }
    loadTime = t;
  }

  return {
    linear: false,
    add(residual, factor, _u, time) {
      if (time !== loadTime) assemble(time);
      addScaled(residual, factor, load);
    },
  };
}
