import type { Given } from "../../correction/algebra/term.js";
import { assembleCells } from "../../fem/assembly.js";
import { CellValues } from "../../fem/cell-values.js";
import type { ScalarFunction } from "../../fem/functions.js";
import { basisLaplacians } from "../../fem/laplacian.js";
import type { Space } from "../../fem/space.js";
import type { Csr } from "../../linalg/csr.js";
import { oncePer } from "../../memo.js";
import type { Coefficients } from "./coefficients.js";

/** (ε∇u, ∇v) + (b·∇u + g u, v) */
export function transportMatrix(space: Space, coefficients: Coefficients, t: number, given: Given): Csr {
  return assembleCells(space, space, coefficients.rule, (A, values) => {
    const { size: n, pointCount, weight, table } = values;
    const { epsilon, bx, by, g } = coefficients.sample(values, t, given);
    const { dx, dy } = values.gradients();
    for (let q = 0; q < pointCount; q++) {
      for (let j = 0, k = q * n; j < n; j++, k++) {
        const carried = weight[q] * (bx[q] * dx[k] + by[q] * dy[k] + g[q] * table.value[k]);
        const ux = weight[q] * epsilon[q] * dx[k];
        const uy = weight[q] * epsilon[q] * dy[k];
        for (let i = 0, l = q * n; i < n; i++, l++) A[i * n + j] += carried * table.value[l] + ux * dx[l] + uy * dy[l];
      }
    }
  });
}

/**
 * The streamline test functions τ b·∇v on the current cell, times the quadrature weights. With h the cell's length
 * along b over the degree, and Pe = |b|h/2ε, τ = (coth Pe − 1/Pe) h/2|b|, which is nodally exact for P1 in one dimension.
 */
function streamlineTests(values: CellValues, { epsilon, bx, by }: Coefficients, tests: Float64Array): Float64Array {
  const { size: n, pointCount, weight, inverse, space } = values;
  const { dx, dy } = values.gradients();
  for (let q = 0; q < pointCount; q++) {
    const xi = bx[q] * inverse[4 * q] + by[q] * inverse[4 * q + 2];
    const eta = bx[q] * inverse[4 * q + 1] + by[q] * inverse[4 * q + 3];
    const twiceSpeedOverH = space.degree * (Math.abs(xi) + Math.abs(eta) + Math.abs(xi + eta));
    const Pe = (bx[q] ** 2 + by[q] ** 2) / (twiceSpeedOverH * epsilon[q]);
    const tau = twiceSpeedOverH > 0 ? (Pe < 1e-3 ? Pe / 3 : 1 / Math.tanh(Pe) - 1 / Pe) / twiceSpeedOverH : 0;
    for (let k = q * n; k < (q + 1) * n; k++) tests[k] = weight[q] * tau * (bx[q] * dx[k] + by[q] * dy[k]);
  }
  return tests;
}

const laplaciansOf = oncePer(basisLaplacians);

/** (u, τ b·∇v), or (−∇·ε∇u + b·∇u + g u, τ b·∇v). */
export function streamlineMatrix(
  space: Space,
  coefficients: Coefficients,
  of: "mass" | "operator",
  t: number,
  given: Given,
): Csr {
  const tests = new Float64Array(space.element.size * coefficients.bx.length);
  return assembleCells(space, space, coefficients.rule, (A, values) => {
    const { size: n, pointCount, table } = values;
    const { bx, by, g } = coefficients.sample(values, t, given);
    streamlineTests(values, coefficients, tests);
    const { dx, dy } = values.gradients();
    const diffused = of === "operator" && laplaciansOf(values)((x, y) => coefficients.diffusivity(x, y, t));
    for (let q = 0; q < pointCount; q++) {
      for (let j = 0, k = q * n; j < n; j++, k++) {
        const trial = diffused ? bx[q] * dx[k] + by[q] * dy[k] + g[q] * table.value[k] - diffused[k] : table.value[k];
        for (let i = 0; i < n; i++) A[i * n + j] += trial * tests[q * n + i];
      }
    }
  });
}

/** (f, τ b·∇v) */
export function streamlineLoad(
  space: Space,
  coefficients: Coefficients,
  f: ScalarFunction,
  t: number,
  given: Given,
): Float64Array {
  const values = new CellValues(space, coefficients.rule);
  const { size: n, pointCount, x, y, nodes } = values;
  const [load, tests] = [new Float64Array(space.nodeCount), new Float64Array(n * pointCount)];
  for (let cell = 0; cell < space.mesh.cellCount; cell++) {
    streamlineTests(values.setCell(cell), coefficients.sample(values, t, given), tests);
    for (let q = 0; q < pointCount; q++) {
      const source = f(x[q], y[q], t);
      for (let i = 0; i < n; i++) load[nodes[i]] += source * tests[q * n + i];
    }
  }
  return load;
}
