// The public calls that pose a problem.
import { checked, checkerOf } from "../arguments/rule.js";
import * as is from "../arguments/values.js";
import type { FluidOptions } from "../equations/fluid-fluid/fluids.js";
import type { Flow, FlowOptions } from "../equations/navier-stokes/flow.js";
import type { Vector2, VectorFunction } from "../fem/functions.js";
import { blend, boundaryName, condition, flow, formLike, problem } from "./objects.js";
import * as raw from "./unchecked.js";

const check = checkerOf(raw);

/** The options of a flow, whose force and initial velocity may be constant. */
type WithConstants<Options> = Omit<Options, "force" | "initial"> & {
  readonly force?: VectorFunction | Vector2;
  readonly initial?: VectorFunction | Vector2;
};

const terms = is.list(formLike);
const flowCondition = condition(
  "a flow's condition, such as noSlip, outflow or velocity([1, 0])",
  "velocity",
  "no-slip",
  "slip",
  "outflow",
  "stable-outflow",
  "traction",
  "periodic",
);
const vectorField = is.either(
  is.refined(is.pair, (value) => () => value),
  is.vectorFunction,
);
const flowNeeds = { mesh: is.mesh, viscosity: is.number };
const flowData = {
  degree: is.whole,
  boundary: is.named(flowCondition),
  otherwise: flowCondition,
  force: vectorField,
  initial: vectorField,
  gradDiv: is.scalar,
  convection: is.text,
  terms,
};
const fluid = is.options({ ...flowNeeds, interface: boundaryName }, flowData);

const scalarCondition = condition(
  "a scalar's condition, such as fixedValue(1) or flux(0)",
  "value",
  "flux",
  "robin",
  "periodic",
);
const scalarData = {
  boundary: is.named(scalarCondition),
  otherwise: scalarCondition,
  source: is.scalar,
  initial: is.scalar,
};
const reaction = is.depending(({ species }: { species?: unknown }) =>
  is.listFunction(Array.isArray(species) ? species.length : undefined),
);

const component = is.either(is.scalar, is.choice("free"));
const fieldValues = is.named(
  is.either(
    is.number,
    is.choice("free"),
    is.returning(is.either(is.bound, is.flag, is.pair)),
    is.tuple("a list of two components", component, component),
  ),
);

/** ∂u/∂t + u·∇u − νΔu + ∇p = f and ∇·u = 0 on a mesh. */
export const navierStokes = check("navierStokes", { options: is.options(flowNeeds, flowData) }) as (
  options: WithConstants<FlowOptions>,
) => Flow;

/** Two flows that are coupled by friction at their interface. */
export const fluidFluid = check("fluidFluid", {
  options: is.options({ fluids: is.tuple("a list of two fluids", fluid, fluid), friction: is.number }),
}) as (options: {
  readonly fluids: readonly [WithConstants<FluidOptions>, WithConstants<FluidOptions>];
  readonly friction: number;
}) => ReturnType<typeof raw.fluidFluid>;

export const velocity: typeof raw.velocity = check("velocity", { value: is.vector });
export const traction: typeof raw.traction = check("traction", { value: is.vector });
export const periodic: typeof raw.periodic = check("periodic", { partner: boundaryName });
export const fixedValue: typeof raw.fixedValue = check("fixedValue", { g: is.scalar });
export const flux: typeof raw.flux = check("flux", { g: is.scalar });
export const robin: typeof raw.robin = check("robin", { a: is.scalar, g: is.scalar });

export const form: typeof raw.form = check(
  "form",
  {
    text: is.text,
    options: is.settings({
      on: is.either(boundaryName, is.list(boundaryName)),
      data: is.named(is.either(is.number, is.pair, is.callable)),
      given: is.named(is.text),
    }),
  },
  is.refined(is.callable, (made) => checked("form", made, { problem, u: blend, levels: is.optional(is.named(blend)) })),
);

export const weakForm: typeof raw.weakForm = check("weakForm", {
  options: is.options(
    {
      mesh: is.mesh,
      fields: is.named(is.options({ test: is.text }, { degree: is.whole, components: is.whole })),
      terms,
    },
    { boundary: is.named(is.either(condition("periodic(…)", "periodic"), fieldValues)), initial: fieldValues },
  ),
});

export const convectionDiffusion: typeof raw.convectionDiffusion = check("convectionDiffusion", {
  options: is.options(
    { mesh: is.mesh, diffusivity: is.scalar },
    {
      ...scalarData,
      degree: is.whole,
      velocity: is.either(is.vector, flow),
      absorption: is.scalar,
      constantInTime: is.flag,
      terms,
    },
  ),
});

export const reactionDiffusion: typeof raw.reactionDiffusion = check("reactionDiffusion", {
  options: is.options(
    {
      mesh: is.mesh,
      species: is.list(
        is.options({ diffusivity: is.either(is.number, is.numbers()) }, { ...scalarData, name: is.text }),
      ),
    },
    { degree: is.whole, reaction, terms },
  ),
});
