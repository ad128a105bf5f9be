import { type Flow, navierStokes } from "../../../equations/navier-stokes/flow.js";
import type { Mesh } from "../../../mesh/mesh.js";
import { exactField } from "../../document/functions.js";
import { combine, findStep } from "../../results/monitor.js";
import { withCarriedScalar } from "../convection-diffusion/carried.js";
import { type Equation, member, type Model, ofEveryStage } from "../equation.js";
import { flowFields, outputSpace } from "./fields.js";
import { readFlowOptions } from "./flow.js";
import { flowNormMonitor, forceMonitor, probeMonitor } from "./monitors.js";
import { flowSchema, type FlowSpec } from "./schema.js";
import { FLOW_SCHEMES, readFlowScheme } from "./scheme.js";

export const navierStokesCase: Equation<FlowSpec> = {
  schema: flowSchema,
  schemes: Object.keys(FLOW_SCHEMES),

  parameters: (spec) => ({ nu: spec.physics.viscosity }),

  exactFields: ({ exact, scalar }, scope) => ({
    velocity: exactField(scope, exact?.velocity),
    pressure: exactField(scope, exact?.pressure),
    scalar: exactField(scope, scalar?.exact?.value),
  }),

  async model(spec, context) {
    const { scope } = context;
    const { scheme, setup, options: chosen } = readFlowScheme(FLOW_SCHEMES, spec.scheme, scope);
    const { options, exact } = await readFlowOptions(spec, chosen, context);
    const stages = scheme.corrections + 1;
    function on(mesh: Mesh): Model & { flow: Flow } {
      const flow = scope.document.blame(["boundary"], () => navierStokes({ ...options, mesh }));
      return {
        on,
        flow,
        members: [member(flow, scheme)],
        mesh,
        space: outputSpace(flow),
        unknowns: flow.size,
        scheme: setup,
        boundaries: flow.conditions,
        monitor: combine([
          forceMonitor(spec.forces, (boundary) => ({ flow, boundary }), context),
          probeMonitor(spec.probes, [flow], scope),
          flowNormMonitor([flow], exact && [exact], stages, scope.isSteady),
        ]),
        fields: (state) => ofEveryStage(stages, (stage) => flowFields(findStep(state, flow), stage)),
      };
    }
    const model = on(options.mesh);
    if (model.flow.enclosed) scope.notes.add("No boundary is open, so the pressure is given with zero mean.");
    return spec.scalar ? withCarriedScalar(model, model.flow, { ...spec, scalar: spec.scalar }, context) : model;
  },
};
