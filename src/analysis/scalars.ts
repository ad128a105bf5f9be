import type { Step } from "../correction/algebra/step.js";
import { fieldOf } from "../equations/scalar/layout.js";
import type { ScalarProblem } from "../equations/scalar/problem.js";
import { CellValues, zeroJet } from "../fem/cell-values.js";
import { lagrangeElement } from "../fem/element.js";
import type { ScalarFunction, Vector2, VectorFunction } from "../fem/functions.js";
import { triangleRule } from "../fem/quadrature.js";
import { stageOf } from "./fields.js";
import type { Norms } from "./norms.js";
import { basisAt } from "./probes.js";

export interface ExactScalar {
  readonly value: ScalarFunction;
  readonly gradient: VectorFunction;
}

/** Each scalar at the nodes of the problem's space. */
export function scalarFields(step: Step<ScalarProblem>, stage?: number): Float64Array[] {
  const { values } = stageOf(step, stage);
  return Array.from({ length: step.problem.count }, (_, c) => fieldOf(step.problem, values, c));
}

/** Locates a point, and returns a function that reads each scalar there. On an interval, give it y = 0. */
export function scalarProbe(
  problem: ScalarProblem,
  point: Vector2,
): (step: Step<ScalarProblem>, stage?: number) => number[] {
  const [basis, jet] = [basisAt(problem.space, point), zeroJet()];
  return (step, stage) => scalarFields(step, stage).map((field) => basis.evaluate(jet, 0, field).value);
}

/** The error of each stage at the step's time, over all scalars. Give one exact solution for each. */
export function scalarErrors(
  { problem: { space }, stages, time }: Step<ScalarProblem>,
  ...exact: ExactScalar[]
): Norms[] {
  const values = new CellValues(space, triangleRule(2 * space.degree + 2));
  const { x, y, weight } = values;
  const u = zeroJet();
  const sums = stages.map(() => ({ l2: 0, h1: 0 }));
  exact.forEach(({ value, gradient }, c) => {
    for (let cell = 0; cell < space.mesh.cellCount; cell++) {
      values.setCell(cell);
      for (let q = 0; q < weight.length; q++) {
        const U = value(x[q], y[q], time);
        const G = gradient(x[q], y[q], time);
        for (let stage = 0; stage < stages.length; stage++) {
          values.evaluate(u, q, stages[stage].values, c * space.nodeCount);
          sums[stage].l2 += weight[q] * (u.value - U) ** 2;
          sums[stage].h1 += weight[q] * ((u.dx - G[0]) ** 2 + (u.dy - G[1]) ** 2);
        }
      }
    }
  });
  return sums.map(({ l2, h1 }) => ({ l2: Math.sqrt(l2), h1: Math.sqrt(h1) }));
}

/** The least and the greatest value of the first scalar, on a lattice three times as fine as its nodes. */
export function scalarRange(step: Step<ScalarProblem>, stage?: number): { min: number; max: number } {
  const { space } = step.problem;
  const { nodes, size } = lagrangeElement(3 * space.degree);
  const values = new CellValues(space, { points: nodes, weights: new Float64Array(size) });
  const [[field], u, range] = [scalarFields(step, stage), zeroJet(), { min: Infinity, max: -Infinity }];
  for (let cell = 0; cell < space.mesh.cellCount; cell++) {
    values.setCell(cell);
    for (let q = 0; q < size; q++) {
      range.min = Math.min(range.min, values.evaluate(u, q, field).value);
      range.max = Math.max(range.max, u.value);
    }
  }
  return range;
}
