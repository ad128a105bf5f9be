import type { ExactFlow } from "../../../analysis/norms.js";
import type { VectorFunction } from "../../../fem/functions.js";
import type { Mesh } from "../../../mesh/mesh.js";
import { differentiate } from "../../../expression/differentiate.js";
import { constant, minus, plus, times, zero, type Expression } from "../../../expression/expression.js";
import {
  constantVector,
  evaluator,
  scalarFunction,
  TIME_AND_SPACE,
  vectorExpression,
  vectorFunction,
} from "../../document/functions.js";
import type { Scope } from "../../document/scope.js";
import type { FluidSpec } from "./schema.js";

export interface ManufacturedFlow extends ExactFlow {
  /** The body force under which this is a solution. Absent if it is plainly zero. */
  readonly force?: VectorFunction;
}

const dx = (f: Expression): Expression => differentiate(f, "x");
const dy = (f: Expression): Expression => differentiate(f, "y");
const dt = (f: Expression): Expression => differentiate(f, "t");

export function exactFlow(spec: NonNullable<FluidSpec["exact"]>, viscosity: number, scope: Scope): ManufacturedFlow {
  const velocity = vectorExpression(scope, spec.velocity);
  const [u, v] = velocity.components;
  const p = spec.pressure ? scope.expression(spec.pressure, TIME_AND_SPACE) : zero;

  // f = w_t + u·∇w − νΔw + ∂p for each component w. A steady scope has replaced t by 0, so w_t vanishes.
  const momentum = (w: Expression, pressureSlope: Expression): Expression => {
    const [wx, wy] = [dx(w), dy(w)];
    const convection = plus(times(u, wx), times(v, wy));
    const diffusion = times(constant(viscosity), plus(dx(wx), dy(wy)));
    return plus(minus(plus(dt(w), convection), diffusion), pressureSlope);
  };
  const components = [momentum(u, dx(p)), momentum(v, dy(p))];
  const force = { components, key: ["exact"], meaning: "the force derived from it" };
  const slopes = evaluator(scope, { ...velocity, components: [dx(u), dy(u), dx(v), dy(v)], meaning: "the gradient" });

  return {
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
export function checkDivergence({ gradient }: ExactFlow, mesh: Mesh, time: number, scope: Scope): void {
  const centre = (cell: number, axis: number): number =>
    mesh.triangles.subarray(3 * cell, 3 * cell + 3).reduce((sum, i) => sum + mesh.vertices[2 * i + axis] / 3, 0);
  let [divergence, scale] = [0, 0];
  for (let cell = 0; cell < mesh.cellCount; cell += Math.ceil(mesh.cellCount / SAMPLED_CELLS)) {
    const slopes = gradient(centre(cell, 0), centre(cell, 1), time);
    divergence = Math.max(divergence, Math.abs(slopes[0] + slopes[3]));
    scale = Math.max(scale, Math.hypot(...slopes));
  }
  if (divergence > 1e-8 * scale) {
    const size = divergence.toPrecision(3);
    scope.note(["exact", "velocity"], `its divergence reaches ${size}, so the errors cannot fall to 0.`);
  }
}
