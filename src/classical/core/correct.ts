import { explain, stageName } from "../../correction/nonlinear/failure.js";
import { requirePositive } from "../../arguments.js";
import type { Scheme } from "../../correction/algebra/scheme.js";
import { SteadyStages } from "../../correction/steady/steady-stages.js";
import { term } from "../../correction/algebra/term.js";
import type { Corrected } from "./corrected.js";
import { type Equations, formOf } from "./form.js";
import { gridProblem, type GridProblem, type Unknowns } from "./grid-problem.js";
import { collect, repeat, type RepeatOptions, type Stage } from "./repeat.js";

/** Two discretisations of one equation, with the same sign and scaling. */
export interface OperatorPair extends Unknowns {
  /** The stable one, and the only one that is inverted. */
  readonly low: Equations;
  /** Writes the accurate residual of correction k ≥ 1 into r, which arrives as zeros. */
  readonly high: (x: Float64Array, r: Float64Array, k: number) => void;
}

export interface CorrectionOptions extends RepeatOptions {
  /** ω, which is 1 by default. */
  readonly damping?: number;
}

const ADVICE = "Give a better first guess, or refine the grid.";

/** Defect correction: low(u⁰) = 0, and then low(uᵏ) = low(uᵏ⁻¹) − ω·high(uᵏ⁻¹). */
export function correct(pair: OperatorPair, options: CorrectionOptions): Corrected {
  return collect(stagesOf(pair, options), options);
}

/** @internal The same, one stage at a time. */
export function stagesOf(pair: OperatorPair, options: CorrectionOptions): Generator<Stage> {
  const { corrections, damping = 1 } = options;
  requirePositive("damping", damping);
  const problem = gridProblem(pair);
  const low = formOf(problem, pair.low);
  const scheme: Scheme<GridProblem> = {
    name: "classical",
    corrections,
    low: (_, u) => term(low, u.next),
    corrector(_, u, before, k) {
      const high = formOf(problem, { residual: (x, r) => pair.high(x, r, k) });
      return [term(low, u.next), term(low, before.next, -1), term(high, before.next, damping)];
    },
  };
  const solver = new SteadyStages(problem, scheme, Number.EPSILON, []);
  const solveStage = (k: number, before?: Float64Array): Float64Array => {
    try {
      return solver.solve(k, before, before ?? pair.guess).values;
    } catch (error) {
      throw explain(error, `in ${stageName(k)}`, ADVICE);
    }
  };
  return repeat(solveStage, options);
}

/** Solves the equations by Newton's method, to rounding. */
export function solveEquations(equations: Equations & Unknowns): Float64Array {
  return correct({ ...equations, low: equations, high: () => {} }, { corrections: 0 }).solution;
}
