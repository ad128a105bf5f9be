import type { Scheme } from "../../correction/algebra/scheme.js";
import { times } from "../../correction/algebra/term.js";
import { InputError } from "../../errors.js";
import type { Flow } from "../navier-stokes/flow.js";
import type { Fluid } from "./fluids.js";

/**
 * Aggul and Kaya (2020), "Defect-deferred correction method based on a subgrid artificial viscosity model for
 * fluid-fluid interaction": AV-DDC or SAV-DDC with the geometric average of the friction, corrected towards its
 * trapezoidal rule. The average reads only earlier levels of the other fluid, so each is solved on its own, and it is
 * stable at any step. The first step takes level 0 for the level before it too.
 */
export function withFriction(scheme: Scheme<Flow>): Scheme<Fluid> {
  const { name, low, high, centre, predictorCentre = 0 } = scheme;
  // The two formulas for the friction belong to the new level and to the middle of the step.
  if (!high || centre !== -1 / 2 || predictorCentre !== 0) {
    throw new InputError(`Two fluids cannot be coupled with ${name}. Choose av-ddc or sav-ddc.`);
  }
  return {
    ...scheme,
    low: (fluid, u) => [low(fluid, u), fluid.averagedFriction(u.next, u.previous, u.value(-2, -2, -2))],
    high: (fluid, u) => [high(fluid, u), times(1 / 2, fluid.friction(u.next), fluid.friction(u.previous))],
  };
}
