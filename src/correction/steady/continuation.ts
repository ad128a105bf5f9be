import { SolverError } from "../../errors.js";
import { combine } from "../../linalg/vector.js";

/** The parameter runs from 0, where the problem is easy, to 1. */
export interface Path {
  /** Improves x to the solution at a parameter, or throws a `SolverError`. */
  solveAt(parameter: number, x: Float64Array): void;
  /** The message for a failure beyond the parameter that was reached. */
  describe(reached: number, x: Float64Array): string;
}

const MOST_ATTEMPTS = 80;
/** Continuation fails when its step falls to this fraction of the parameter, as it does at a turning point. */
const SHORTEST = 0.01;

/** Follows a solution from `start`, at parameter 0, along secants. The step doubles after a success. */
export function continueAlong(path: Path, start: Float64Array): Float64Array {
  let [behind, here] = [0, 0].map((parameter) => ({ parameter, x: start }));
  let failure = new SolverError("Continuation took too many steps");
  let step = 1 / 8;
  let growth = 2;
  for (let attempt = 0; attempt < MOST_ATTEMPTS && step > SHORTEST * here.parameter && step > 1e-9; attempt++) {
    const parameter = here.parameter + 1.2 * step > 1 ? 1 : here.parameter + step;
    // Solutions change with the logarithm of the Reynolds number rather than with the number itself.
    const reach =
      behind.parameter > 0 ? Math.log(parameter / here.parameter) / Math.log(here.parameter / behind.parameter) : 0;
    const x = combine(new Float64Array(start.length), [1 + reach, -reach], [here.x, behind.x]);
    try {
      path.solveAt(parameter, x);
    } catch (error) {
      if (!(error instanceof SolverError)) throw error;
      [failure, step, growth] = [error, (parameter - here.parameter) / (here.parameter > 0 ? 2 : 4), 1];
      continue;
    }
    if (parameter === 1) return x;
    [behind, here] = [here, { parameter, x }];
    [step, growth] = [Math.min(growth * step, parameter), 2];
  }
  throw new SolverError(
    `${path.describe(here.parameter, here.x)} Beyond that, ${failure.message.replace(/^The/, "the")}`,
    failure.residuals,
  );
}
