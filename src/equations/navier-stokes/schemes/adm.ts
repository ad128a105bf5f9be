// Labovsky (2020), "Approximate deconvolution with correction: a member of a new class of models for high Reynolds
// number flows". With U = w − δ²Δw the deconvolved velocity, and a hat for the mean of two levels:
//
//     (DU₁, v) + ν a(Û₁, v) + N(ŵ₁)(v) = (f, v)
//     (DU₂, v) + ν a(Û₂, v) + N(ŵ₂)(v) = (f, v) + N(ŵ₁)(v) − N(Û₁)(v)
import { requireWhole } from "../../../arguments.js";
import type { Scheme } from "../../../correction/algebra/scheme.js";
import type { Flow } from "../flow.js";
import { type DeconvolutionOptions, deconvolutions } from "../models/deconvolution.js";
import { correctedModel } from "./les-c.js";

function deconvolved(name: string, options: DeconvolutionOptions, order: number, corrections: number): Scheme<Flow> {
  const at = deconvolutions(options, order);
  return correctedModel(name, { corrections, model: (flow, u) => at(flow, u.dt).model(u) }, (flow, u) =>
    at(flow, u.dt).constraint(u),
  );
}

/** The approximate deconvolution model of order 0 (the default) or 1. Its modelling error is O(δ²) or O(δ⁴). */
export function adm(options: DeconvolutionOptions & { readonly order?: number }): Scheme<Flow> {
  const { order = 0 } = options;
  requireWhole("order of the deconvolution", order, 0, 1);
  return deconvolved("adm", options, order, 0);
}

/** The model of order 0, corrected once by `les-c` to a modelling error of O(δ⁴). */
export function adc(options: DeconvolutionOptions): Scheme<Flow> {
  return deconvolved("adc", options, 0, 1);
}
