import { requirePositive } from "../../arguments.js";
import { InputError, SolverError } from "../../errors.js";
import { maxNorm } from "../../linalg/vector.js";
import { correct, stagesOf } from "../core/correct.js";
import { type Corrected, isGrowing, judge } from "../core/corrected.js";
import { type Grid, gridOf, type RectangleGrid, type RectangleNodes } from "./grid.js";
import { splitPair, type SplitProblem } from "./split-pair.js";
import { fillCorners, type WallRule } from "./walls.js";

export interface WallGrid extends RectangleGrid {
  /** W23 by default. */
  readonly wallRule?: WallRule;
}

export interface WallIterationOptions extends WallGrid {
  /** θ, the share of the old iterate that is kept. By default Λ/(Λ + 2), which is the fastest for a plate. */
  readonly relaxation?: number;
  /** The largest change at which to stop, as a fraction of the first two stages. 10⁻¹⁰ by default. */
  readonly tolerance?: number;
  /** How many corrections are made, at most. 100/(1 − θ) by default. */
  readonly corrections?: number;
}

/**
 * The stages are the first iterate, which has Δu = 0 on the walls, and the last; `changes` covers every step between
 * them. All iterates have the same discretisation error.
 */
export interface WallIteration extends Corrected, RectangleNodes {
  /** The θ that was used. */
  readonly relaxation: number;
}

/** @internal W23 reads three inner nodes. */
export const wallGridOf = (options: RectangleGrid): Grid => gridOf(options, 4);

/** The second eigenvalue that a symmetric start excites is well below the first, so few steps are needed. */
const POWER_STEPS = 24;

/**
 * Λ, which grows as 1/h: one unrelaxed step of the clamped plate's iteration has its eigenvalues in [−Λ, 0]. The
 * iteration converges for (Λ − 1)/(Λ + 1) < θ < 1. At θ = Λ/(Λ + 2) each step multiplies the error by θ.
 */
export function wallSpectralRadius(options: WallGrid): number {
  const [grid, rule] = [wallGridOf(options), options.wallRule ?? "W23"];
  // A load on the low operator alone starts the iteration and then cancels, which leaves the power method.
  const { low } = splitPair(grid, rule, { source: () => (grid.hx * grid.hy) ** -2 });
  const { changes } = correct({ ...splitPair(grid, rule, {}), low }, { corrections: POWER_STEPS });
  return changes[POWER_STEPS - 1] / changes[POWER_STEPS - 2];
}

/** @internal Gupta's (1971) outer iteration U ← θU + (1 − θ)Ũ, which is defect correction with the damping 1 − θ. */
export function relaxWalls(
  grid: Grid,
  problem: SplitProblem,
  options: WallIterationOptions,
): WallIteration & { readonly laplacian: Float64Array } {
  const { wallRule = "W23", tolerance = 1e-10 } = options;
  requirePositive("tolerance", tolerance);
  const pair = splitPair(grid, wallRule, problem);
  const relaxation = options.relaxation ?? 1 - 2 / (wallSpectralRadius(options) + 2);
  if (!(relaxation >= 0 && relaxation < 1)) {
    throw new InputError(`The relaxation is ${relaxation}. It must be at least 0, and below 1.`);
  }
  const damping = 1 - relaxation;
  const scale = Math.max(...correct(pair, { corrections: 1, damping }).stages.map((stage) => maxNorm(stage)));
  const allowed = tolerance * (scale || 1);
  const [ends, changes] = [[] as Float64Array[], [] as number[]];
  const iterates = stagesOf(pair, {
    corrections: options.corrections ?? Math.ceil(100 / damping),
    tolerance: allowed,
    // With convection the changes rise and fall, over a number of steps that grows as the steps shorten.
    patience: Math.ceil(5 / damping),
    damping,
  });
  for (const { values, change } of iterates) {
    if (ends.length > 0) changes.push(change);
    ends[Math.min(ends.length, 1)] = values;
  }
  if (!(changes[changes.length - 1] <= allowed)) {
    const [fault, remedy] = isGrowing(changes)
      ? ["diverges", "Bring the relaxation closer to 1, or refine the grid of a flow"]
      : ["has not converged", "Allow more corrections or a larger tolerance, or refine the grid of a flow"];
    const after = `after ${changes.length} corrections with a relaxation of ${relaxation.toPrecision(3)}`;
    throw new SolverError(`The wall iteration ${fault} ${after}. ${remedy}.`, changes);
  }
  const { x, y, hx, hy, size } = grid;
  const laplacian = fillCorners(
    grid,
    ends[1].subarray(size, 2 * size).map((W) => W / (hx * hy)),
  );
  const judged = judge(ends.map((stage) => stage.subarray(0, size)));
  return { ...judged, changes, status: "converged", x, y, relaxation, laplacian };
}
