import type { Solution, Step } from "../correction/algebra/step.js";
import { isFlow } from "../equations/navier-stokes/flow.js";
import { flowIntegrand, TRANSPOSED_STRESS } from "../equations/navier-stokes/weak-form.js";
import type { FiniteElementProblem } from "../equations/problem.js";
import { withStep } from "../equations/statement.js";
import { InputError } from "../errors.js";
import { plus, total, zero } from "../expression/expression.js";
import { functional } from "../fem/forms/integrate.js";
import { splitIntegrand } from "../fem/forms/split.js";
import { cellIntegrand, normalFlux, steadyPart, testFactor } from "../fem/forms/strong.js";
import { nodesOn } from "../fem/space.js";
import { oncePer } from "../memo.js";
import { findBoundary, partLabel } from "../mesh/boundaries.js";
import type { MeshPart } from "../mesh/mesh.js";
import { selectStage } from "./fields.js";

/** The force of the fluid on a body, per unit depth. */
export interface Force {
  readonly x: number;
  readonly y: number;
}

export type ForceMethod = "residual" | "surface";

export interface ForceOptions {
  /** From the momentum residual (the default, and far more accurate), or from the stress on the surface. */
  readonly method?: ForceMethod;
  /** 0 is the predictor; the default is the last stage. */
  readonly stage?: number;
}

type Gauge = (solution: Solution, time: number) => Force;

/** @internal The field whose equation is the balance of momentum: the first vector. */
export function vectorField({ layout }: FiniteElementProblem): number {
  const index = layout.fields.findIndex(({ components }) => components === 2);
  if (index >= 0) return index;
  throw new InputError("A force needs a vector field, and this problem has none. Use an integral over the boundary.");
}

/** The momentum residual, correction terms included, tested with eₓ or e_y on the body's nodes and zero elsewhere. */
function residualGauge(problem: FiniteElementProblem, part: MeshPart): Gauge {
  const field = vectorField(problem);
  const { space, start } = problem.layout.fields[field];
  const { prescribed = [], sliding = [] } = problem.constraints[field];
  const held = new Set([...sliding, ...prescribed.flatMap(({ edges }) => [...edges])]);
  if (!part.members.every((edge) => held.has(edge))) {
    throw new InputError(
      `The velocity is not prescribed on all of "${partLabel(part)}", so the residual gives no force there. ` +
        'Choose a wall or a body, or the method "surface".',
    );
  }
  const placeOf = new Map(Array.from(problem.discretisation.constrained, (index, place) => [index, place]));
  const nodes = Array.from(nodesOn(space, part.members));
  const places = [0, 1].map((c) => nodes.flatMap((node) => placeOf.get(start + 2 * node + c) ?? []));
  return ({ reaction }) => {
    const [x, y] = places.map((own) => own.reduce((sum, place) => sum - reaction[place], 0));
    return { x, y };
  };
}

/** −∮ f₁·n ds, with n pointing out of the fluid. For a plain flow that is ∮ (p n − ν(∇u + ∇uᵀ) n) ds. */
function surfaceGauge(problem: FiniteElementProblem, part: MeshPart): Gauge {
  const { mesh, layout, equation } = problem;
  if (part.members.some((edge) => mesh.edgeCells[2 * edge + 1] >= 0)) {
    throw new InputError(
      `"${partLabel(part)}" has fluid on both sides, so it has no outward normal. Use the method "residual".`,
    );
  }
  // The forcing of a manufactured solution is no stress.
  const { load: _, ...parts } = splitIntegrand(steadyPart(cellIntegrand(withStep(equation, 0))));
  const transposed = isFlow(problem) ? flowIntegrand(TRANSPOSED_STRESS, { nu: problem.viscosity }) : zero;
  const stress = [0, 1].map((component) => {
    const of = { field: vectorField(problem), component };
    return plus(normalFlux(total(Object.values(parts)), of), testFactor(transposed, of, ""));
  });
  const integrate = functional([layout], stress, part.members);
  return ({ values }, time) => {
    const [x, y] = integrate(time, values);
    return { x: -x, y: -y };
  };
}

const gauges = {
  residual: oncePer((problem: FiniteElementProblem) => oncePer((part: MeshPart) => residualGauge(problem, part))),
  surface: oncePer((problem: FiniteElementProblem) => oncePer((part: MeshPart) => surfaceGauge(problem, part))),
};

function gaugeFor(problem: FiniteElementProblem, boundary: string | number, method: ForceMethod = "residual"): Gauge {
  if (!Object.hasOwn(gauges, method)) {
    throw new InputError(`There is no force method "${method}". Choose "residual" or "surface".`);
  }
  return gauges[method](problem)(findBoundary(problem.mesh, boundary));
}

/** Refuses what `forceOn` would refuse, without a solution. */
export function checkForce(problem: FiniteElementProblem, boundary: string | number, method?: ForceMethod): void {
  gaugeFor(problem, boundary, method);
}

/** The force of the fluid on a boundary, given by name or number, at the step's time. */
export function forceOn(
  step: Step<FiniteElementProblem>,
  boundary: string | number,
  options: ForceOptions = {},
): Force {
  return gaugeFor(step.problem, boundary, options.method)(selectStage(step, options.stage), step.time);
}
