import { type Csr, zeroMatrix } from "../linalg/csr.js";
import { CellValues, type Jet, zeroJet } from "./cell-values.js";
import { couplingOf } from "./coupling.js";
import { type Rule, triangleRule } from "./quadrature.js";
import type { Space } from "./space.js";

/** @internal The rule for a space's forms: exact for its mass matrix on curved cells too. */
export function ruleFor({ element: { degree }, mesh }: Space): Rule {
  return triangleRule(2 * degree + (mesh.midpoints ? 2 : 0));
}

/** Copies the basis at point q into jets. */
function loadBasis(jets: Jet[], values: CellValues, gradients: ReturnType<CellValues["gradients"]>, q: number): void {
  for (let i = 0, k = q * jets.length; i < jets.length; i++, k++) {
    jets[i].value = values.table.value[k];
    jets[i].dx = gradients.dx[k];
    jets[i].dy = gradients.dy[k];
  }
}

/** The matrix of a bilinear form, given its integrand for the trial function u and the test function v. */
export function assembleMatrix(space: Space, integrand: (u: Jet, v: Jet, x: number, y: number) => number): Csr {
  const { pattern, scatter } = couplingOf(space);
  const matrix = zeroMatrix(pattern);
  const values = new CellValues(space, triangleRule(2 * space.element.degree + 2));
  const { x, y, weight, size: n } = values;
  const basis = Array.from({ length: n }, zeroJet);
  for (let cell = 0; cell < space.mesh.cellCount; cell++) {
    const gradients = values.setCell(cell).gradients();
    for (let q = 0; q < values.pointCount; q++) {
      loadBasis(basis, values, gradients, q);
      for (let i = 0, k = cell * n * n; i < n; i++) {
        for (let j = 0; j < n; j++)
          matrix.values[scatter[k++]] += weight[q] * integrand(basis[j], basis[i], x[q], y[q]);
      }
    }
  }
  return matrix;
}

/** The vector of a linear form, given its integrand for the test function v. */
export function assembleVector(space: Space, integrand: (v: Jet, x: number, y: number) => number): Float64Array {
  const vector = new Float64Array(space.nodeCount);
  const values = new CellValues(space, triangleRule(2 * space.element.degree + 2));
  const basis = Array.from({ length: values.size }, zeroJet);
  const { x, y, weight, nodes } = values;
  for (let cell = 0; cell < space.mesh.cellCount; cell++) {
    const gradients = values.setCell(cell).gradients();
    for (let q = 0; q < values.pointCount; q++) {
      loadBasis(basis, values, gradients, q);
      for (let i = 0; i < nodes.length; i++) vector[nodes[i]] += weight[q] * integrand(basis[i], x[q], y[q]);
    }
  }
  return vector;
}

/** The integral over the mesh of a function of a scalar field. */
export function integrate(
  space: Space,
  field: Float64Array,
  integrand: (u: Jet, x: number, y: number) => number,
): number {
  const values = new CellValues(space, triangleRule(2 * space.element.degree + 2));
  const { x, y, weight } = values;
  const u = zeroJet();
  let sum = 0;
  for (let cell = 0; cell < space.mesh.cellCount; cell++) {
    values.setCell(cell);
    for (let q = 0; q < values.pointCount; q++) sum += weight[q] * integrand(values.evaluate(u, q, field), x[q], y[q]);
  }
  return sum;
}
