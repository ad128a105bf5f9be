import type { Step } from "../correction/algebra/step.js";
import type { Flow } from "../equations/navier-stokes/flow.js";
import type { Evolving } from "../equations/operators.js";
import { CellValues, zeroJet } from "../fem/cell-values.js";
import type { ScalarFunction, VectorFunction } from "../fem/functions.js";
import { triangleRule } from "../fem/quadrature.js";
import { combine, dot } from "../linalg/vector.js";
import { oncePer } from "../memo.js";

/** The L² norm of a velocity, and that of its gradient. */
export interface Norms {
  readonly l2: number;
  readonly h1: number;
}

export interface ExactFlow {
  readonly velocity: VectorFunction;
  /** ∂u/∂x, ∂u/∂y, ∂v/∂x and ∂v/∂y. */
  readonly gradient: (x: number, y: number, t: number) => readonly [number, number, number, number];
  readonly pressure?: ScalarFunction;
}

/** The error of each stage at the step's time. In an enclosed flow, the pressure's error leaves out its mean. */
export function errorNorms(step: Step<Flow>, exact: ExactFlow): (Norms & { readonly pressure?: number })[] {
  const { problem: flow, stages, time } = step;
  const rule = triangleRule(2 * flow.velocitySpace.element.degree + 2);
  const [velocity, pressure] = [flow.velocitySpace, flow.pressureSpace].map((space) => new CellValues(space, rule));
  const { x, y, weight } = velocity;
  const [u, v, p] = [zeroJet(), zeroJet(), zeroJet()];
  const sums = stages.map(() => ({ l2: 0, h1: 0, mean: 0, spread: 0 }));
  let area = 0;
  for (let cell = 0; cell < flow.mesh.cellCount; cell++) {
    velocity.setCell(cell);
    pressure.setCell(cell);
    for (let q = 0; q < weight.length; q++) {
      const U = exact.velocity(x[q], y[q], time);
      const G = exact.gradient(x[q], y[q], time);
      const P = exact.pressure?.(x[q], y[q], time) ?? 0;
      const w = weight[q];
      area += w;
      for (let stage = 0; stage < stages.length; stage++) {
        const { values } = stages[stage];
        const sum = sums[stage];
        velocity.evaluate(u, q, values, 0, 2);
        velocity.evaluate(v, q, values, 1, 2);
        sum.l2 += w * ((u.value - U[0]) ** 2 + (v.value - U[1]) ** 2);
        sum.h1 += w * ((u.dx - G[0]) ** 2 + (u.dy - G[1]) ** 2 + (v.dx - G[2]) ** 2 + (v.dy - G[3]) ** 2);
        // A running mean and variance, since the mean may be far larger than what is left without it.
        const deviation = pressure.evaluate(p, q, values, flow.discretisation.firstMultiplier).value - P - sum.mean;
        sum.mean += (w / area) * deviation;
        sum.spread += w * (1 - w / area) * deviation ** 2;
      }
    }
  }
  return sums.map(({ l2, h1, mean, spread }) => ({
    l2: Math.sqrt(l2),
    h1: Math.sqrt(h1),
    ...(exact.pressure && { pressure: Math.sqrt(spread + (flow.enclosed ? 0 : area * mean ** 2)) }),
  }));
}

const scratchOf = oncePer<Evolving, { vectors?: Float64Array[] }>(() => ({}));

/** The distance from each stage to the next, which estimates the error of the earlier one. */
export function stageGaps({ problem, stages }: Step<Evolving>): Norms[] {
  return stages.slice(1).map(({ values }, before) => {
    const [gap, image] = (scratchOf(problem).vectors ??= [values.slice(), values.slice()]);
    combine(gap, [1, -1], [values, stages[before].values]);
    const [l2, h1] = problem.normForms.map((form) => {
      if (!form.energy) form.add(image.fill(0), 1, gap, 0);
      return Math.sqrt(Math.max(0, form.energy?.(gap) ?? dot(gap, image)));
    });
    return { l2, h1 };
  });
}
