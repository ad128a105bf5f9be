import { TimeLoop, type MarchOptions } from "./time-loop.js";
import type { Problem } from "../algebra/problem.js";
import type { Members, Scheme } from "../algebra/scheme.js";
import type { Step, Steps } from "../algebra/step.js";

/** Advances a problem in time, one step for each iteration. Bad input is refused by this call, before any solving. */
export function march<P extends Problem>(
  problem: P,
  scheme: Scheme<P>,
  options: MarchOptions,
): Generator<Step<P>, void> {
  const together = marchTogether<[P]>([[problem, scheme]], options);
  return (function* () {
    for (const [step] of together) yield step;
  })();
}

/** Advances problems that depend on each other, such as two fluids, or a flow and the scalar that it carries. */
export function marchTogether<const Problems extends readonly Problem[]>(
  members: Members<Problems>,
  options: MarchOptions,
): Generator<Steps<Problems>, void> {
  return new TimeLoop(members as Members<Problem[]>, options).steps() as Generator<Steps<Problems>, void>;
}
