import type { ExactFlow } from "../../../analysis/norms.js";
import {
  type FlowBoundary,
  isOpen,
  noSlip,
  outflow,
  periodic,
  slip,
  stableOutflow,
  traction,
  velocity,
} from "../../../equations/navier-stokes/boundary.js";
import type { FlowOptions } from "../../../equations/navier-stokes/flow.js";
import { unknownsPerCell } from "../../../equations/navier-stokes/taylor-hood.js";
import type { Vector2, VectorFunction } from "../../../fem/functions.js";
import type { Mesh } from "../../../mesh/mesh.js";
import { termsIn } from "../../document/forms.js";
import { constantVector, vectorExpression, vectorFunction } from "../../document/functions.js";
import { positive } from "../../document/ranges.js";
import type { Pair } from "../../document/schema.js";
import type { Scope } from "../../document/scope.js";
import { namedMesh, periodicNames, soleKey } from "../../mesh/boundaries.js";
import { readCaseMesh } from "../../mesh/mesh.js";
import type { Context } from "../equation.js";
import { checkDivergence, exactFlow } from "./exact.js";
import type { FluidSpec } from "./schema.js";
import type { ElementOptions } from "./scheme.js";

/** The flow problem of a case. [exact] supplies the data that the case does not give itself. */
export async function readFlowOptions(
  spec: FluidSpec,
  chosen: ElementOptions,
  { scope, loadMesh, time, start }: Context,
  { fluid = 0, mesh: known }: { readonly fluid?: number; readonly mesh?: Mesh } = {},
): Promise<{ options: FlowOptions; exact?: ExactFlow }> {
  const viscosity = scope.number(spec.physics.viscosity, positive);
  const exact = spec.exact && exactFlow(spec.exact, viscosity, scope);
  const given = (pair: Pair | undefined): VectorFunction | undefined => {
    if (!pair) return undefined;
    const field = vectorExpression(scope, pair);
    if (exact) scope.note(field.key, "used in place of what [exact] would supply.");
    return vectorFunction(scope, field);
  };
  const force = given(spec.physics.force) ?? exact?.force;
  // Newton's method must not start from the answer, so a steady case takes no initial value from [exact].
  const [u, v] = start?.field("velocity", fluid) ?? [];
  const taken: VectorFunction | undefined = v && ((x, y) => [u(x, y, 0), v(x, y, 0)]);
  const initial = taken ?? given(spec.initial?.velocity) ?? (time && exact?.velocity);
  const conditions = Object.entries(spec.boundary).map(([name, part]) => [name, condition(name, part, scope)] as const);

  const mesh =
    known ??
    namedMesh(
      await readCaseMesh(spec.mesh, scope, loadMesh, periodicNames(spec.boundary), unknownsPerCell(chosen.degree)),
      spec.boundary,
      scope,
      (name) => conditions.some(([own, one]) => own === name && !isOpen(one)),
    );
  if (exact) checkDivergence(exact, mesh, time?.end ?? 0, scope);

  const boundary = Object.fromEntries(conditions);
  const otherwise = exact ? velocity(exact.velocity) : noSlip;
  const further = {
    terms: termsIn(spec.terms, scope),
    manufactured: exact && !spec.physics.force ? { solution: exact.solution } : undefined,
  };
  return { options: { ...chosen, ...further, mesh, viscosity, boundary, otherwise, force, initial }, exact };
}

const TYPES = { "no-slip": noSlip, slip, outflow, "stable-outflow": stableOutflow };

function condition(name: string, spec: FluidSpec["boundary"][string], scope: Scope): FlowBoundary {
  const choices = {
    velocity: "[u, v]",
    traction: "[x, y]",
    periodic: '"other side"',
    type: '"no-slip" (or "slip", "outflow", "stable-outflow")',
  };
  soleKey(name, spec, choices, scope);
  const vector = (pair: Pair): VectorFunction | Vector2 => {
    const field = vectorExpression(scope, pair);
    return constantVector(field) ?? vectorFunction(scope, field);
  };
  if (spec.velocity) return velocity(vector(spec.velocity));
  if (spec.traction) return traction(vector(spec.traction));
  return spec.periodic === undefined ? TYPES[spec.type ?? "no-slip"] : periodic(spec.periodic);
}
