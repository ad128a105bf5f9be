import { SolverError } from "../../errors.js";

export function stageName(stage: number): string {
  return stage === 0 ? "the predictor" : `corrector ${stage}`;
}

/** Adds the place and the advice to an iteration's failure. Other errors are complete as they are. */
export function explain(error: unknown, place: string, advice: string): unknown {
  if (!(error instanceof SolverError) || error.residuals.length === 0) return error;
  return new SolverError(`${error.message} ${place}. ${advice}`, error.residuals);
}
