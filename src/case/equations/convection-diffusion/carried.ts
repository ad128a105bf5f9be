import { type ExactScalar, scalarFields } from "../../../analysis/scalars.js";
import type { Step } from "../../../correction/algebra/step.js";
import { buoyantFlow, isBuoyant, SCALAR_FIELD, scalarPart } from "../../../equations/buoyancy/buoyant-flow.js";
import { convectionDiffusion, type TransportOptions } from "../../../equations/convection-diffusion/transport.js";
import { periodic } from "../../../equations/navier-stokes/boundary.js";
import { type Flow, type FlowOptions, navierStokes } from "../../../equations/navier-stokes/flow.js";
import type { ScalarProblem } from "../../../equations/scalar/problem.js";
import { equals, zero } from "../../../expression/expression.js";
import { interpolateBetween } from "../../../fem/space.js";
import { findBoundary } from "../../../mesh/boundaries.js";
import type { Mesh } from "../../../mesh/mesh.js";
import { constantVector, vectorExpression, vectorFunction } from "../../document/functions.js";
import type { Scope } from "../../document/scope.js";
import { checkBoundaries, periodicNames } from "../../mesh/boundaries.js";
import { combine, findStep, type State } from "../../results/monitor.js";
import type { SchemeSetup } from "../../results/summary.js";
import { type Context, member, type Model, ofEveryStage } from "../equation.js";
import type { FlowSpec } from "../navier-stokes/schema.js";
import { fluxMonitor } from "../scalar/fluxes.js";
import { scalarMonitor } from "../scalar/monitors.js";
import { readScheme } from "../scheme.js";
import { buoyantDegree, checkBuoyancy } from "./buoyancy.js";
import { type CarriedSpec, TRANSPORT_SCHEMES } from "./schema.js";
import { readScalarOptions } from "./transport.js";

type ScalarFlowSpec = FlowSpec & { readonly scalar: CarriedSpec };

const scalarScope = (outer: Scope): Scope =>
  outer.within(["scalar"], ["physics", "boundary", "terms", "exact", "scheme"]);

/** `nodes` is the degree of the space in which the fields are written. */
function readCarried(
  spec: ScalarFlowSpec,
  mesh: Mesh,
  [degree, nodes]: readonly [number, number],
  { scope: outer, start }: Context,
): { options: Omit<TransportOptions, "mesh">; exact?: ExactScalar } {
  const scope = scalarScope(outer);
  const { document } = scope;
  if (degree > nodes)
    throw document.error(["scheme", "degree"], `must be at most the flow's, ${nodes}, at whose nodes it is written.`);
  if (spec.scalar.exact && !spec.exact)
    throw document.error(["exact"], "its source needs the exact velocity. Give [exact] too.");
  const b = spec.exact ? vectorExpression(scope, spec.exact.velocity).components : [zero, zero];
  const { options, exact } = readScalarOptions(spec.scalar, b, scope, start);
  checkBoundaries(mesh, Object.fromEntries(Object.keys(spec.scalar.boundary).map((name) => [name, {}])), scope);
  for (const [name, { value }] of Object.entries(spec.scalar.boundary)) {
    if (value || findBoundary(mesh, name).members.every((edge) => mesh.edgeCells[2 * edge + 1] < 0)) continue;
    scope.note(["boundary", name], "the flow passes this line, so its flux is a source along it, and no barrier.");
  }
  const pairs = periodicNames(spec.boundary).map(([name, partner]) => [name, periodic(partner)]);
  return { exact, options: { ...options, degree, boundary: { ...Object.fromEntries(pairs), ...options.boundary } } };
}

/** The flow of a case. If [scalar] has a buoyancy, the scalar is one of its fields. */
export function poseFlow(options: FlowOptions, spec: FlowSpec, setup: SchemeSetup, context: Context): Flow {
  const { scalar } = spec;
  if (!scalar?.physics.buoyancy) return navierStokes(options);
  const scope = scalarScope(context.scope);
  checkBuoyancy(spec, setup, context.scope);
  const degree = buoyantDegree(scalar, setup, scope);
  // The MINI element is written at the nodes of degree 3.
  const carried = readCarried(
    { ...spec, scalar },
    options.mesh,
    [degree, setup.degree === 1 ? 3 : setup.degree],
    context,
  );
  const b = vectorExpression(scope, scalar.physics.buoyancy);
  if (options.mesh.isAxisymmetric && !equals(b.components[1], 0))
    scope.note(b.key, "its second part points away from the axis all around it. Gravity must lie along the axis, x.");
  if (spec.stream)
    scope.note(
      b.key,
      "the outer boundary is made for a wake, and not for a plume. Check the result with [accuracy], or with another stream.distance.",
    );
  return buoyantFlow({ ...options, scalar: carried.options, buoyancy: constantVector(b) ?? vectorFunction(scope, b) });
}

/** Extends the model of a flow by the scalar of [scalar]. */
export function withCarriedScalar(model: Model, flow: Flow, spec: ScalarFlowSpec, context: Context): Model {
  const scope = scalarScope(context.scope);
  if (isBuoyant(flow)) {
    const { degree } = flow.scalar.space;
    const { exact } = readCarried(spec, flow.mesh, [degree, degree], context);
    const fluxes = { ...fluxMonitor(flow, SCALAR_FIELD, ["scalar"], context), timeScale: flow.timeScale };
    const read = (state: State): Step<ScalarProblem> => scalarPart(findStep(state, flow));
    const stages = model.scheme.corrections + 1;
    return extended(model, { problem: flow.scalar, read, exact, stages, fluxes }, spec, scope);
  }
  const { scheme, setup } = readScheme(TRANSPORT_SCHEMES, spec.scalar.scheme, scope);
  const followsFlow =
    !spec.scalar.scheme.degree && (setup.name === "auto" || scope.variation.defaultDegree !== undefined);
  const degree = followsFlow ? model.space.degree : setup.degree;
  const { options, exact } = readCarried(spec, flow.mesh, [degree, model.space.degree], context);
  const problem = scope.document.blame(["boundary"], () =>
    convectionDiffusion({ ...options, mesh: flow.mesh, velocity: flow }),
  );
  const fluxes = fluxMonitor(problem, 0, ["scalar"], context);
  const read = (state: State): Step<ScalarProblem> => findStep(state, problem);
  return {
    ...extended(model, { problem, read, exact, stages: scheme.corrections + 1, fluxes }, spec, scope),
    on: undefined,
    members: [...model.members, member(problem, scheme)],
    unknowns: model.unknowns + problem.size,
    scalarScheme: { ...setup, degree },
  };
}

interface Carried {
  readonly problem: ScalarProblem;
  readonly read: (state: State) => Step<ScalarProblem>;
  readonly exact?: ExactScalar;
  readonly stages: number;
  readonly fluxes: Model["monitor"];
}

function extended(
  model: Model,
  { problem, read, exact, stages, fluxes }: Carried,
  { probes }: FlowSpec,
  scope: Scope,
): Model {
  const monitor = scalarMonitor(problem, { probes, exact: exact && [exact], stages, under: ["scalar"] }, scope);
  return {
    ...model,
    scalar: read,
    boundaries: [...model.boundaries, ...problem.conditions[0].map((one) => ({ ...one, of: "scalar" }))],
    monitor: combine([model.monitor, { ...monitor, measure: (state) => monitor.measure([read(state)]) }, fluxes]),
    fields: (state) => [
      ...model.fields(state),
      ...ofEveryStage(stages, (stage) => {
        const [own] = scalarFields(read(state), stage);
        return [{ name: "scalar", components: 1, values: interpolateBetween(problem.space, own, model.space) }];
      }),
    ],
  };
}
