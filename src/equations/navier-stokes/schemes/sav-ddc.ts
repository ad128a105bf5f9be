import type { Scheme } from "../../../correction/algebra/scheme.js";
import { times } from "../../../correction/algebra/term.js";
import type { Flow } from "../flow.js";
import { avDdc } from "./av-ddc.js";
import type { ViscosityOptions } from "../../schemes/dc.js";

/**
 * SAV-DDC: Aggul (2020), "Defect-deferred correction method based on a subgrid artificial viscosity modeling".
 * It is AV-DDC with α(Gⁿ, ∇v) on the predictor's right-hand side, so that α acts on the small scales only.
 */
export function savDdc(options: ViscosityOptions): Scheme<Flow> {
  return {
    ...avDdc(options),
    name: "sav-ddc",
    predictorOnly: (flow, u) => times(-1, flow.largeScaleDiffusion(options.artificialViscosity, u.previous)),
  };
}
