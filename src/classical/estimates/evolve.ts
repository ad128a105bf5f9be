import { march } from "../../correction/time/march.js";
import type { Operator } from "../../correction/algebra/scheme.js";
import { type Corrected, judge } from "../core/corrected.js";
import type { GridProblem } from "../core/grid-problem.js";

/** @internal The base solution and its one correction at the end time. The base runs a step ahead, also at the end. */
export function evolve(
  problem: GridProblem,
  pair: { readonly low: Operator<GridProblem>; readonly high: Operator<GridProblem> },
  { end, steps }: { readonly end: number; readonly steps: number },
): Corrected {
  const scheme = { name: "lindberg", corrections: 1, passesEnd: true, ...pair };
  let stages: Float64Array[] = [];
  // The accurate residual magnifies what the solver leaves, and the estimate does not show that error.
  for (const step of march(problem, scheme, { end, steps, tolerance: 1e-12 })) {
    stages = step.stages.map(({ values }) => values);
  }
  return judge(stages);
}
