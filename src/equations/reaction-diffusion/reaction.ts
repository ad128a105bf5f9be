import type { Form } from "../../correction/algebra/term.js";
import { CellValues } from "../../fem/cell-values.js";
import { couplingOf } from "../../fem/coupling.js";
import { triangleRule } from "../../fem/quadrature.js";
import { lazy } from "../../memo.js";
import { addBlock, type Layout } from "../scalar/layout.js";

/** From the value of each species at a point and a time, a number for each species or each pair of them. */
export type PointFunction = (u: Float64Array, x: number, y: number, t: number) => ArrayLike<number>;

/** ∂R_c/∂u_d at index c·count + d, by central differences. It only steers the iteration, so it need not be exact. */
export function differenced(rates: PointFunction, count: number): PointFunction {
  const slopes = new Float64Array(count * count);
  return (u, x, y, t) => {
    slopes.fill(0);
    for (let d = 0; d < count; d++) {
      const [value, step] = [u[d], 1e-6 * (Math.abs(u[d]) + 1e-3)];
      for (const sign of [-1, 1]) {
        u[d] = value + sign * step;
        const R = rates(u, x, y, t);
        for (let c = 0; c < count; c++) slopes[c * count + d] += (sign * R[c]) / (2 * step);
      }
      u[d] = value;
    }
    return slopes;
  };
}

/** (R(u), v), by a rule that is exact for a cubic R at degrees 1 and 2. */
export function reactionForm(layout: Layout, rates: PointFunction, slopes: PointFunction, isAffine: boolean): Form {
  const { space, count: J } = layout;
  const { cellNodes, nodeCount, degree, mesh } = space;
  const values = new CellValues(space, triangleRule(Math.min(4 * degree, 2 * degree + 4)));
  const { size: n, pointCount } = values;
  const phi = values.table.value;
  const geometry = lazy(() => {
    const points = new Float64Array(3 * pointCount * mesh.cellCount);
    for (let cell = 0, k = 0; cell < mesh.cellCount; cell++) {
      const { x, y, weight } = values.setCell(cell);
      for (let q = 0; q < pointCount; q++, k += 3) points.set([x[q], y[q], weight[q]], k);
    }
    return points;
  });
  const here = new Float64Array(J);

  function evaluate(
    f: PointFunction,
    u: Float64Array,
    cell: number,
    q: number,
    points: Float64Array,
    t: number,
  ): ArrayLike<number> {
    for (let c = 0; c < J; c++) {
      let sum = 0;
      for (let i = 0; i < n; i++) sum += phi[q * n + i] * u[c * nodeCount + cellNodes[cell * n + i]];
      here[c] = sum;
    }
    const k = 3 * (cell * pointCount + q);
    return f(here, points[k], points[k + 1], t);
  }

  return {
    linear: false,
    isAffine,
    add(residual, weight, u, t) {
      const points = geometry();
      for (let cell = 0; cell < mesh.cellCount; cell++) {
        for (let q = 0; q < pointCount; q++) {
          const R = evaluate(rates, u, cell, q, points, t);
          for (let c = 0; c < J; c++) {
            const share = weight * points[3 * (cell * pointCount + q) + 2] * R[c];
            for (let i = 0; i < n; i++) residual[c * nodeCount + cellNodes[cell * n + i]] += share * phi[q * n + i];
          }
        }
      }
    },
    addJacobian(jacobian, weight, u, t) {
      const [points, { pattern, scatter }] = [geometry(), couplingOf(space)];
      const blocks = Array.from({ length: J * J }, () => new Float64Array(pattern.columns.length));
      for (let cell = 0; cell < mesh.cellCount; cell++) {
        for (let q = 0; q < pointCount; q++) {
          const D = evaluate(slopes, u, cell, q, points, t);
          for (let b = 0; b < J * J; b++) {
            const share = points[3 * (cell * pointCount + q) + 2] * D[b];
            for (let i = 0, k = cell * n * n; i < n; i++) {
              for (let j = 0; j < n; j++) blocks[b][scatter[k++]] += share * phi[q * n + i] * phi[q * n + j];
            }
          }
        }
      }
      blocks.forEach((block, b) => addBlock(layout, jacobian, Math.floor(b / J), b % J, weight, block));
    },
  };
}
