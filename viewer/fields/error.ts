import type { ExactField } from "../../src/case/equations/equation.js";
import { ruleFor } from "../../src/fem/assembly.js";
import { CellValues, zeroJet } from "../../src/fem/cell-values.js";
import { maxNorm } from "../../src/linalg/vector.js";
import type { CellField, Frame, NodalValues } from "../model.js";
import { cellField, MAX_DEGREE, sampled } from "./cell-field.js";

/** The error is sampled two degrees higher than the field, since at the field's own nodes it is unusually small. */
export function errorField(
  { components, values }: NodalValues,
  frame: Frame,
  exact: ExactField,
  isPressure: boolean,
): CellField {
  const { space, time, fluid } = frame;
  const levels = isPressure ? pressureLevels(values, frame, exact) : [0, 0];
  const degree = Math.min(space.degree + 2, MAX_DEGREE);
  const u = zeroJet();
  const errors = sampled(space, degree, components, (basis, q, c) => {
    const part = fluid?.[basis.nodes[0]] ?? 0;
    return (
      basis.evaluate(u, q, values, c, components).value + levels[part] - exact(basis.x[q], basis.y[q], time, part)[c]
    );
  });
  return cellField(space.mesh, degree, components, errors, true);
}

/** An enclosed fluid fixes no level of pressure, and is stored with zero mean. It then takes the exact mean. */
function pressureLevels(pressure: Float64Array, { space, time, fluid }: Frame, exact: ExactField): number[] {
  const basis = new CellValues(space, ruleFor(space));
  const sums = [0, 1].map(() => ({ area: 0, computed: 0, exact: 0 }));
  const p = zeroJet();
  for (let cell = 0; cell < space.mesh.cellCount; cell++) {
    const { x, y, weight, nodes } = basis.setCell(cell);
    const part = fluid?.[nodes[0]] ?? 0;
    weight.forEach((w, q) => {
      sums[part].area += w;
      sums[part].computed += w * basis.evaluate(p, q, pressure).value;
      sums[part].exact += w * exact(x[q], y[q], time, part)[0];
    });
  }
  return sums.map((sum) => (Math.abs(sum.computed) <= 1e-9 * sum.area * maxNorm(pressure) ? sum.exact / sum.area : 0));
}
