import { term } from "../../../correction/algebra/term.js";
import type { Form, Given } from "../../../fem/forms/form.js";
import { nonlinearForm } from "../../../fem/forms/matrix-free.js";
import { fieldTensor, FIRST_GIVEN } from "../../../fem/forms/symbols.js";
import { combine } from "../../../linalg/vector.js";
import { lazy } from "../../../memo.js";
import { differentialFilter, type FilterOptions, perFilterWidth } from "../filter.js";
import type { FlowModel } from "../schemes/les-c.js";
import { flowIntegrand, TRANSPORT } from "../weak-form.js";

/**
 * The filtered velocity ū carries u, so the model adds b(ū − u, u, v). Cheskidov, Holm, Olson and Titi (2005), "On a
 * Leray-α model of turbulence". Its modelling error is O(δ²).
 */
export function lerayAlpha(options: FilterOptions): FlowModel {
  const forms = perFilterWidth(options, (flow, delta): Form => {
    const filter = lazy(() => differentialFilter(flow, delta, options.filter));
    const b = nonlinearForm([flow.layout], {
      integrand: flowIntegrand(TRANSPORT, { w: fieldTensor(FIRST_GIVEN, 0, 2) }),
    });
    const difference = new Float64Array(flow.size);
    const convectingLevels = (u: Float64Array): Given => [u, combine(difference, [1, -1], [filter()(u), u])];
    return {
      kind: "nonlinear",
      add: (residual, weight, u, time) => b.add(residual, weight, u, time, convectingLevels(u)),
      addJacobian: (jacobian, weight, u, time) => b.addJacobian?.(jacobian, weight, u, time, convectingLevels(u)),
      // The filter's matrix is dense, so the derivative through it is applied and not assembled.
      addRemainder: (y, weight, u, v, time) => b.add(y, weight, u, time, convectingLevels(v)),
    };
  });
  return (flow, u) => term(forms(flow, u.dt), u);
}
