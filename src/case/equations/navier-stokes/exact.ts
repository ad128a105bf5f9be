import type { ExactFlow } from "../../../analysis/norms.js";
import { interiorFlow } from "../../../equations/navier-stokes/weak-form.js";
import { type Expression, zero } from "../../../expression/expression.js";
import type { VectorFunction } from "../../../fem/functions.js";
import type { Mesh } from "../../../mesh/mesh.js";
import {
  constantVector,
  evaluator,
  scalarFunction,
  TIME_AND_SPACE,
  vectorExpression,
  vectorFunction,
} from "../../document/functions.js";
import type { Scope } from "../../document/scope.js";
import { symbolicGradient, manufacturedSource } from "../manufactured.js";
import type { FluidSpec } from "./schema.js";

export interface ManufacturedFlow extends ExactFlow {
  /** The body force under which this is a solution. Absent if it is plainly zero. */
  readonly force?: VectorFunction;
  /** The velocity and the pressure, by component. */
  readonly solution: readonly (readonly Expression[])[];
}

export function exactFlow(spec: NonNullable<FluidSpec["exact"]>, viscosity: number, scope: Scope): ManufacturedFlow {
  const velocity = vectorExpression(scope, spec.velocity);

  const p = spec.pressure ? scope.expression(spec.pressure, TIME_AND_SPACE) : zero;

  const solution = [velocity.components, [p]];
  const components = manufacturedSource(scope, interiorFlow(viscosity), 0, solution);
  const force = { components, key: ["exact"], meaning: "the force derived from it" };
  const slopes = evaluator(scope, {
    ...velocity,
    components: velocity.components.flatMap(symbolicGradient),
    meaning: "the gradient",
  });

  return {
    solution,
    velocity: vectorFunction(scope, velocity),
    gradient: (x, y, t) => {
      const values = slopes(x, y, t);
      return [values[0], values[1], values[2], values[3]];
    },
    pressure: spec.pressure && scalarFunction(scope, { components: [p], key: spec.pressure.key }),
    force: constantVector(force)?.every((value) => value === 0) ? undefined : vectorFunction(scope, force),
  };
}

const SAMPLED_CELLS = 200;

/** Warns of an exact velocity with divergence, to which no solution can converge. */
export function checkDivergence({ velocity, gradient }: ExactFlow, mesh: Mesh, time: number, scope: Scope): void {
  const centre = (cell: number, axis: number): number =>
    mesh.triangles.subarray(3 * cell, 3 * cell + 3).reduce((sum, i) => sum + mesh.vertices[2 * i + axis] / 3, 0);
  let divergence = 0;
  let scale = 0;
  for (let cell = 0; cell < mesh.cellCount; cell += Math.ceil(mesh.cellCount / SAMPLED_CELLS)) {
    const [x, y] = [centre(cell, 0), centre(cell, 1)];
    const slopes = gradient(x, y, time);
    const hoop = mesh.isAxisymmetric ? velocity(x, y, time)[1] / y : 0;
    divergence = Math.max(divergence, Math.abs(slopes[0] + slopes[3] + hoop));
    scale = Math.max(scale, Math.hypot(...slopes));
  }
  if (divergence > 1e-8 * scale) {
    const size = divergence.toPrecision(3);
    scope.note(["exact", "velocity"], `its divergence reaches ${size}, so the errors cannot fall to 0.`);
  }
}
