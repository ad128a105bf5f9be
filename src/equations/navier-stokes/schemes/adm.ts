// Labovsky (2020), "Approximate deconvolution with correction: a member of a new class of models for high Reynolds
// number flows". With U = w − δ²Δw the deconvolved velocity, and a hat for the mean of two levels:
//
//     (DU₁, v) + ν a(Û₁, v) + N(ŵ₁)(v) = (f, v)
//     (DU₂, v) + ν a(Û₂, v) + N(ŵ₂)(v) = (f, v) + N(ŵ₁)(v) − N(Û₁)(v)
import { requireWhole } from "../../../arguments.js";
import type { Operator, Scheme } from "../../../correction/algebra/scheme.js";
import { times } from "../../../correction/algebra/term.js";
import { deconvolutions, type FilterOptions } from "../deconvolution.js";
import type { Flow } from "../flow.js";

function deconvolved(name: string, options: FilterOptions, order: number, corrections: number): Scheme<Flow> {
  const modelOf = deconvolutions(options, order);
  const high: Operator<Flow> = (flow, u) => [
    flow.mass(u.bdf(1)),
    flow.momentum(u.value(-1 / 2, -1, 0)),
    modelOf(flow, u.next.dt).pressure(u.next),
  ];
  const low: Operator<Flow> = (flow, u) => {
    const mean = u.value(-1 / 2, -1, 0);
    return [high(flow, u), modelOf(flow, mean.dt).convection(mean), times(-1, flow.convection(mean))];
  };
  return { name, corrections, low, high, centre: -1 / 2, predictorCentre: -1 / 2 };
}

/** The approximate deconvolution model of order 0 (the default) or 1. Its modelling error is O(δ²) or O(δ⁴). */
export function adm(options: FilterOptions & { readonly order?: number }): Scheme<Flow> {
  const { order = 0 } = options;
  requireWhole("order of the deconvolution", order, 0, 1);
  return deconvolved("adm", options, order, 0);
}

/** The model of order 0, corrected once to a modelling error of O(δ⁴). */
export function adc(options: FilterOptions): Scheme<Flow> {
  return deconvolved("adc", options, 0, 1);
}
