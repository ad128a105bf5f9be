import { requirePositive, requireWhole } from "../../arguments.js";
import { maxDistance } from "../../linalg/vector.js";
import { type Corrected, judge } from "./corrected.js";

export interface RepeatOptions {
  /** How many corrections are made, at most. */
  readonly corrections: number;
  /** Stop when a correction changes no value by more than this, or when the changes no longer fall. */
  readonly tolerance?: number;
  /** With a tolerance: after how many corrections without a smaller change to give up. 1 by default. */
  readonly patience?: number;
}

/** @internal A stage, and its largest change from the one before. */
export interface Stage {
  readonly values: Float64Array;
  readonly change: number;
}

/** @internal The base solution, and then corrections until one of the options ends them. */
export function* repeat(
  solveStage: (k: number, before?: Float64Array) => Float64Array,
  { corrections, tolerance, patience = 1 }: RepeatOptions,
): Generator<Stage> {
  requireWhole("number of corrections", corrections, 0);
  requireWhole("patience", patience, 1);
  if (tolerance !== undefined) requirePositive("tolerance", tolerance);
  let values = solveStage(0);
  yield { values, change: Infinity };
  for (let k = 1, least = Infinity, leastAt = 0; k <= corrections; k++) {
    const before = values;
    values = solveStage(k, before);
    const change = maxDistance(values, before, values.length);
    yield { values, change };
    if (change < least) [least, leastAt] = [change, k];
    if (tolerance !== undefined && (change <= tolerance || k - leastAt >= patience)) return;
  }
}

/** @internal Keeps every stage, and judges them. */
export function collect(stages: Iterable<Stage>, { tolerance }: Pick<RepeatOptions, "tolerance">): Corrected {
  return judge(
    Array.from(stages, ({ values }) => values),
    tolerance,
  );
}
