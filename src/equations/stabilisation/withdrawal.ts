import type { CorrectorSolver } from "../../correction/algebra/scheme.js";
import { SolverError } from "../../errors.js";
import { maxNorm } from "../../linalg/vector.js";
import type { FiniteElementProblem } from "../problem.js";
import { type Resolution, resolutionGauges } from "./resolution.js";
import { dampingFor, fixedViscosity, viscousShare } from "./viscosity.js";

/** Each correction aims to leave this fraction of the viscosity that the stage before had in smooth cells. */
const REDUCTION = 1 / 4;
/** A result with more than this fraction left is no solution of the user's equation. */
const MOST_LEFT = 1 / 16;
const MOST_ATTEMPTS = 16;
/** The corrections end when they would add less than this fraction to the viscosity of any cell. */
const SETTLED = 0.25;
const MOST_REPEATS = 3;

/**
 * The steady corrections of `auto`. Each takes the predictor's viscosity away in smooth cells, and keeps the share θ
 * in rough ones. That share never falls, so a cell that has begun to oscillate stays damped.
 */
export function withdrawViscosity(
  problem: FiniteElementProblem,
  predictor: Float64Array,
  { solveWith, carried }: CorrectorSolver<FiniteElementProblem>,
): void {
  const gauges = resolutionGauges(problem);
  const kept = gauges.map(() => new Float64Array(problem.mesh.cellCount));
  const judge = (values: Float64Array): Resolution[] =>
    gauges.map((gauge, i) => {
      const resolution = gauge(values, 0, carried(problem.carrier));
      resolution.roughness.forEach((s, cell) => (kept[i][cell] = Math.max(kept[i][cell], viscousShare(s))));
      return resolution;
    });

  let resolutions = judge(predictor);
  let last: Float64Array[] | undefined;
  let left = 1;
  let reduction = REDUCTION;
  for (let attempt = 0, repeats = 0; attempt < MOST_ATTEMPTS && repeats < MOST_REPEATS; attempt++) {
    const share = left === 0 || (left < 1 && reduction === REDUCTION) ? 0 : left * reduction;
    const dampings = resolutions.map((resolution, i) =>
      dampingFor(problem, resolution, (cell) => Math.max(share, kept[i][cell])),
    );
    const alphas = dampings.map(({ alpha }) => alpha);
    const before = last;
    const hasGrown = (alpha: Float64Array, i: number): boolean =>
      alpha.some(
        (value, cell) => !before || value - before[i][cell] > SETTLED * (value + resolutions[i].diffusivity[cell]),
      );
    if (left === 0 && !alphas.some(hasGrown)) break;
    const model = fixedViscosity(dampings);
    const values = solveWith((own, u) => [own.spatial(u), model(own, u)], alphas);
    if (values) {
      repeats += Number(left === 0);
      left = alphas.every((alpha) => maxNorm(alpha) === 0) ? 0 : share;
      last = alphas;
      resolutions = judge(values);
    } else if (left === 0 || reduction > 0.8) break;
    else reduction = Math.sqrt(reduction);
    if (values && left > 0 && left < MOST_LEFT / 4) reduction = REDUCTION;
  }
  if (left <= MOST_LEFT) return;
  throw new SolverError(
    `The corrections could take away only ${Math.round(100 * (1 - left))}% of the predictor's viscosity. ` +
      "There may be no steady solution, or the mesh is far too coarse for it. Refine the mesh, or solve in time.",
  );
}
