import type { Scheme } from "../../../correction/algebra/scheme.js";
import { times } from "../../../correction/algebra/term.js";
import type { Flow } from "../flow.js";
import { diffusiveStep, type ViscosityOptions } from "../../schemes/dc.js";
import { bdfStep } from "../../schemes/galerkin.js";

/**
 * BDF2 with subgrid viscosity α, corrected towards BDF4. With G the large scales of ∇(2u₁ⁿ − u₁ⁿ⁻¹):
 *
 *     (BDF2 u₁, v) + (ν + α) a(u₁, v) + N(u₁)(v) = (f, v) + α (G, ∇v)
 *     (BDF2 u₂, v) + (ν + α) a(u₂, v) + N(u₂)(v) = (f, v) + α a(u₁, v) + (BDF2 u₁ − BDF4 u₁, v)
 *
 * Only an A-stable operator is inverted, and the error at the final time is O(k⁴ + αk²).
 */
export function savBdf({ artificialViscosity: alpha }: ViscosityOptions): Scheme<Flow> {
  return {
    name: "sav-bdf",
    corrections: 1,
    low: diffusiveStep(2, alpha),
    high: bdfStep(4),
    predictorOnly: (flow, u) => times(-1, flow.largeScaleDiffusion(alpha, u.extrapolated(2))),
  };
}
