import { scalarFields } from "../../../analysis/scalars.js";
import { convectionDiffusion } from "../../../equations/convection-diffusion/transport.js";
import { periodic } from "../../../equations/navier-stokes/boundary.js";
import type { Flow } from "../../../equations/navier-stokes/flow.js";
import { interpolateBetween } from "../../../fem/space.js";
import { namedMesh, periodicNames } from "../../mesh/boundaries.js";
import { type Context, member, type Model, ofEveryStage } from "../equation.js";
import { zero } from "../../../expression/expression.js";
import { vectorExpression } from "../../document/functions.js";
import { combine, findStep } from "../../results/monitor.js";
import type { FlowSpec } from "../navier-stokes/schema.js";
import { scalarMonitor } from "../scalar/monitors.js";
import { readScheme } from "../scheme.js";
import { type CarriedSpec, TRANSPORT_SCHEMES } from "./schema.js";
import { readScalarOptions } from "./transport.js";

/** Extends the model of a flow by the transported scalar of [scalar]. */
export function withCarriedScalar(
  model: Model,
  flow: Flow,
  spec: FlowSpec & { scalar: CarriedSpec },
  { scope: outer, start }: Context,
): Model {
  const scope = outer.within(["scalar"], ["physics", "boundary", "terms", "exact", "scheme"]);
  const { document } = scope;
  const { scheme, setup } = readScheme(TRANSPORT_SCHEMES, spec.scalar.scheme, scope);
  const followsFlow =
    !spec.scalar.scheme.degree && (setup.name === "auto" || scope.variation.defaultDegree !== undefined);
  const degree = followsFlow ? model.space.degree : setup.degree;
  if (degree > model.space.degree) {
    throw document.error(
      ["scheme", "degree"],
      `must be at most the flow's, ${model.space.degree}, at whose nodes it is written.`,
    );
  }
  if (spec.scalar.exact && !spec.exact)
    throw document.error(["exact"], "its source needs the exact velocity. Give [exact] too.");
  const b = spec.exact ? vectorExpression(scope, spec.exact.velocity).components : [zero, zero];
  const { options, exact } = readScalarOptions(spec.scalar, b, scope, start);
  namedMesh(flow.mesh, Object.fromEntries(Object.keys(spec.scalar.boundary).map((name) => [name, {}])), scope);
  const pairs = periodicNames(spec.boundary).map(([name, partner]) => [name, periodic(partner)]);
  const boundary = { ...Object.fromEntries(pairs), ...options.boundary };
  const problem = document.blame(["boundary"], () =>
    convectionDiffusion({ ...options, boundary, mesh: flow.mesh, degree, velocity: flow }),
  );
  const stages = scheme.corrections + 1;
  const monitor = scalarMonitor(
    problem,
    { probes: spec.probes, exact: exact && [exact], stages, under: ["scalar"] },
    scope,
  );
  return {
    ...model,
    on: undefined,
    scalar: problem,
    members: [...model.members, member(problem, scheme)],
    unknowns: model.unknowns + problem.size,
    scalarScheme: { ...setup, degree },
    boundaries: [...model.boundaries, ...problem.conditions[0].map((one) => ({ ...one, of: "scalar" }))],
    monitor: combine([model.monitor, monitor]),
    fields: (state) => [
      ...model.fields(state),
      ...ofEveryStage(stages, (stage) => {
        const [own] = scalarFields(findStep(state, problem), stage);
        return [{ name: "scalar", components: 1, values: interpolateBetween(problem.space, own, model.space) }];
      }),
    ],
  };
}
