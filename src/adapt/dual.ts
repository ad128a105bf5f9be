import { Linearisation } from "../correction/nonlinear/linearisation.js";
import type { Step } from "../correction/algebra/step.js";
import { ruleFor } from "../fem/assembly.js";
import { CellValues, zeroJet } from "../fem/cell-values.js";
import { squaredGradient } from "../fem/eddy-viscosity.js";
import { multiply } from "../linalg/csr.js";
import { addScaled, combine, dot } from "../linalg/vector.js";
import { geometryErrors } from "./geometry.js";
import type { Goal } from "./goals.js";
import { type Adaptable, carryOver, isFlowProblem, partsOf } from "./parts.js";

export interface GoalEstimate {
  readonly value: number;
  /** What must be added to the value to get the true one. */
  readonly error: number;
  /** Each cell's share in it, without regard to sign. */
  readonly indicators: Float64Array;
  readonly factorisations: number;
}

/**
 * The dual-weighted residual: Becker and Rannacher (2001), "An optimal control approach to a posteriori error
 * estimation in finite element methods". The equation is linearised one degree higher. Its LU gives the dual solution
 * z, by a transposed solve, and the error e of the solution. The goal's error is the residual weighted by z, and a
 * cell's indicator is the size of e there, times that of what the mesh misses of z.
 */
export function dualWeightedResidual<P extends Adaptable>({ problem, stages }: Step<P>, goal: Goal<P>): GoalEstimate {
  const { values, reaction } = stages[stages.length - 1];
  const own = goal.weights(problem);
  const value = problem.discretisation.constrained.reduce(
    (sum, i, k) => sum - own.chi[i] * reaction[k],
    dot(own.g, values),
  );

  const rich = problem.enriched() as P;
  const x = carryOver(problem, values, rich);
  rich.discretisation.impose(x, 0);
  const linear = new Linearisation(rich, (equation, u) => equation.spatial(u.next), x);
  const { g, chi } = goal.weights(rich);
  const load = new Float64Array(x.length);
  multiply(linear.transposed, chi, load);
  const z = linear.solve(combine(load.slice(), [1, -1], [g, load]), "transposed");
  addScaled(z, 1, chi);
  const e = linear.solve(linear.residual, "direct");

  multiply(linear.transposed, z, load);
  const ofGeometry = geometryErrors(rich, x, combine(g.slice(), [1, -1], [g, load]));
  const error = ofGeometry.reduce((sum, part) => sum + part, dot(g, x) - dot(z, linear.residual) - value);
  const missed = combine(load, [1, -1], [z, carryOver(problem, carryOver(rich, z, problem), rich)]);
  const [dual, primal] = [missed, e].map((field) => cellNorms(rich, field));
  const indicators = dual.map((weight, cell) => weight * primal[cell] + Math.abs(ofGeometry[cell]));
  return { value, error, indicators, factorisations: linear.factorisations };
}

/** (ν‖∇u‖² + ‖p‖²/ν)^½ on each cell, or ‖∇u‖ for a scalar. */
function cellNorms(problem: Adaptable, x: Float64Array): Float64Array {
  const nu = isFlowProblem(problem) ? problem.viscosity : 1;
  const parts = partsOf(problem);
  const [primary, pressure] = parts.map(({ space }) => new CellValues(space, ruleFor(parts[0].space)));
  const p = zeroJet();
  return new Float64Array(problem.mesh.cellCount).map((_, cell) => {
    pressure?.setCell(cell);
    const density = (q: number): number =>
      nu * squaredGradient(primary, q, x, parts[0].components) +
      (pressure ? pressure.evaluate(p, q, x, parts[1].offset).value ** 2 / nu : 0);
    return Math.sqrt(primary.setCell(cell).weight.reduce((sum, weight, q) => sum + weight * density(q), 0));
  });
}
