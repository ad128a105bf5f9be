import { scalarFields } from "../../../analysis/scalars.js";
import { convectionDiffusion } from "../../../equations/convection-diffusion/transport.js";
import { zero } from "../../../expression/expression.js";
import { valuesPerCell } from "../../../fem/layout.js";
import type { Mesh } from "../../../mesh/mesh.js";
import { constantVector, exactField, vectorExpression, vectorFunction } from "../../document/functions.js";
import { namedMesh, periodicNames } from "../../mesh/boundaries.js";
import { readCaseMesh } from "../../mesh/mesh.js";
import { combine, findStep } from "../../results/monitor.js";
import { type Equation, member, type Model, ofEveryStage } from "../equation.js";
import { fluxMonitor } from "../scalar/fluxes.js";
import { scalarMonitor } from "../scalar/monitors.js";
import { readScheme } from "../scheme.js";
import { TRANSPORT_SCHEMES, transportSchema, type TransportSpec } from "./schema.js";
import { readScalarOptions } from "./transport.js";

export const convectionDiffusionCase: Equation<TransportSpec> = {
  schema: transportSchema,
  schemes: Object.keys(TRANSPORT_SCHEMES),
  parameters: () => ({}),
  exactFields: ({ exact }, scope) => ({ scalar: exactField(scope, exact?.value) }),

  async model(spec, context) {
    const { scope, loadMesh, start } = context;
    const { scheme, setup } = readScheme(TRANSPORT_SCHEMES, spec.scheme, scope);
    const { degree } = setup;
    const b = spec.physics.velocity && vectorExpression(scope, spec.physics.velocity);
    const { options, exact } = readScalarOptions(spec, b?.components ?? [zero, zero], scope, start);
    const bare = await readCaseMesh(spec.mesh, scope, loadMesh, periodicNames(spec.boundary), valuesPerCell(degree));
    const velocity = b && (constantVector(b) ?? vectorFunction(scope, b));
    function on(mesh: Mesh): Model {
      const problem = scope.document.blame(["boundary"], () =>
        convectionDiffusion({ ...options, mesh, degree, velocity }),
      );
      const stages = scheme.corrections + 1;
      return {
        on,
        scalar: (state) => findStep(state, problem),
        members: [member(problem, scheme)],
        mesh,
        space: problem.space,
        unknowns: problem.size,
        scheme: setup,
        boundaries: problem.conditions[0],
        monitor: combine([
          scalarMonitor(problem, { probes: spec.probes, exact: exact && [exact], stages }, scope),
          fluxMonitor(problem, 0, [], context),
        ]),
        fields: (state) =>
          ofEveryStage(stages, (stage) => [
            { name: "scalar", components: 1, values: scalarFields(findStep(state, problem), stage)[0] },
          ]),
      };
    }
    return on(namedMesh(bare, spec.boundary, scope, (line) => !spec.boundary[line].value));
  },
};
