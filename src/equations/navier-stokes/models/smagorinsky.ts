import { requirePositive } from "../../../arguments.js";
import { operatorForms } from "../../../fem/forms/compile.js";
import type { CellCoefficient } from "../../../fem/functions.js";
import { applyForms } from "../../statement.js";
import { perFilterWidth } from "../filter.js";
import type { FlowModel } from "../schemes/les-c.js";

/**
 * The eddy viscosity (C δ)²|S|, with S the rate of strain and |S|² = 2 S:S. Smagorinsky (1963), "General circulation
 * experiments with the primitive equations". The constant C is 0.17 by default, and the modelling error is O(δ²).
 */
export function smagorinsky({
  filterWidth,
  constant: C = 0.17,
}: {
  readonly filterWidth: CellCoefficient;
  readonly constant?: number;
}): FlowModel {
  requirePositive("Smagorinsky constant", C);
  const forms = perFilterWidth({ filterWidth }, ({ layout }, delta) =>
    operatorForms(layout, "(C * delta)^2 * sqrt(2) * norm(sym(grad(u))) * 2 * inner(sym(grad(u)), grad(v))", {
      C,
      delta,
    }),
  );
  return (flow, u) => applyForms(forms(flow, u.dt), u);
}
