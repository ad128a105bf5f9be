import type { Solution, Step } from "../correction/algebra/step.js";
import type { Flow } from "../equations/navier-stokes/flow.js";
import { InputError } from "../errors.js";
import { interpolateBetween } from "../fem/space.js";

/** One stage of a step: 0 is the predictor, and the default is the last. */
export function stageOf<P>({ stages }: Step<P>, stage: number = stages.length - 1): Solution {
  if (stage in stages) return stages[stage];
  throw new InputError(`There is no stage ${stage}. This scheme has stages 0 to ${stages.length - 1}.`);
}

/** u and v, and the pressure, at each node of the flow's velocity space. */
export function nodalFields(step: Step<Flow>, stage?: number): { velocity: Float64Array; pressure: Float64Array } {
  const { velocitySpace, pressureSpace, discretisation } = step.problem;
  const { values } = stageOf(step, stage);
  return {
    velocity: values.slice(0, discretisation.firstMultiplier),
    pressure: interpolateBetween(pressureSpace, values.subarray(discretisation.firstMultiplier), velocitySpace),
  };
}
