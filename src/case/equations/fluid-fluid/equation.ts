import { fluidFluid, type FluidOptions } from "../../../equations/fluid-fluid/fluids.js";
import { InputError } from "../../../errors.js";
import { findBoundary } from "../../../mesh/boundaries.js";
import { suggest } from "../../../suggest.js";
import { exactField } from "../../document/functions.js";
import { nonNegative } from "../../document/ranges.js";
import type { Scope } from "../../document/scope.js";
import { combine, findStep } from "../../results/monitor.js";
import { type Equation, type ExactField, member, ofEveryStage } from "../equation.js";
import { flowFields, outputSpace } from "../navier-stokes/fields.js";
import { readFlowOptions } from "../navier-stokes/flow.js";
import { forceMonitor } from "../navier-stokes/forces.js";
import { flowNormMonitor, probeMonitor } from "../navier-stokes/monitors.js";
import { readFlowScheme } from "../navier-stokes/scheme.js";
import { jointOutput } from "./fields.js";
import { FLUID_SCHEMES, fluidsSchema, type FluidsSpec } from "./schema.js";

/** In a fluid's own keys, nu is its viscosity. */
function fluidScope(spec: FluidsSpec, name: string, scope: Scope): Scope {
  return scope.within(["fluid", name], ["mesh", "boundary", "terms", "exact"], {
    nu: spec.fluid[name].physics.viscosity,
  });
}

/** Splits "upper.bottom" into the index of a fluid and the name of its boundary. */
function parseFluidBoundary(text: string, names: readonly string[]): { index: number; boundary: string } {
  const index = names.findIndex((name) => text.startsWith(`${name}.`));
  if (index >= 0) return { index, boundary: text.slice(names[index].length + 1) };
  const advice = suggest(text.split(".")[0], names) || ` Write it as "${names[0]}.NAME" or "${names[1]}.NAME".`;
  throw new InputError(`"${text}" names no fluid before its boundary.${advice}`);
}

export const fluidFluidCase: Equation<FluidsSpec> = {
  schema: fluidsSchema,
  schemes: Object.keys(FLUID_SCHEMES),
  parameters: () => ({}),

  exactFields(spec, scope) {
    const ofBoth = (field: "velocity" | "pressure"): ExactField | undefined => {
      const parts = Object.entries(spec.fluid).flatMap(
        ([name, { exact }]) => exactField(fluidScope(spec, name, scope), exact?.[field]) ?? [],
      );
      return parts.length === 2 ? (x, y, t, fluid) => parts[fluid](x, y, t) : undefined;
    };
    return { velocity: ofBoth("velocity"), pressure: ofBoth("pressure") };
  },

  async model(spec, context) {
    const { scope } = context;
    const { document } = scope;
    const names = Object.keys(spec.fluid);
    if (names.length !== 2)
      throw document.error(["fluid"], `give two fluids, as [fluid.upper] and [fluid.lower], not ${names.length}.`);
    if (!context.time)
      throw document.error(["time"], "missing. Two fluids are coupled through earlier steps: give end and steps.");
    const { scheme, setup, options: chosen } = readFlowScheme(FLUID_SCHEMES, spec.scheme, scope);
    const between = ["interface", "between"];
    const sides = document.blame(between, () => spec.interface.between.map((text) => parseFluidBoundary(text, names)));
    if (sides[0].index === sides[1].index)
      throw document.error(between, "both are of the same fluid. Name one boundary of each.");
    sides.sort((a, b) => a.index - b.index);

    const read: Awaited<ReturnType<typeof readFlowOptions>>[] = [];
    for (const name of names)
      read.push(
        await readFlowOptions(
          spec.fluid[name],
          chosen,
          { ...context, scope: fluidScope(spec, name, scope) },
          { fluid: read.length },
        ),
      );
    const exact = read.flatMap((one) => one.exact ?? []);
    if (exact.length === 1)
      throw document.error(["fluid"], "only one fluid has [exact]. Give it to both, or to neither.");
    const [first, second] = read.map(({ options }, i): FluidOptions => {
      document.blame(between, () => findBoundary(options.mesh, sides[i].boundary));
      return {
        ...options,
        interface: sides[i].boundary,
        start: spec.fluid[names[i]].initial || context.start ? undefined : exact[i],
      };
    });
    const friction = scope.number(spec.interface.friction, nonNegative);
    const fluids = document.blame(["interface"], () => fluidFluid({ fluids: [first, second], friction }));

    const stages = scheme.corrections + 1;
    const output = jointOutput(new Map(names.map((name, i) => [name, outputSpace(fluids[i])])));
    const marks = fluids.map((fluid, i) => [
      { name: "fluid", components: 1 as const, values: new Float64Array(outputSpace(fluid).nodeCount).fill(i) },
    ]);
    const findBody = (name: string): { flow: (typeof fluids)[number]; boundary: string } => {
      const { index, boundary } = parseFluidBoundary(name, names);
      return { flow: fluids[index], boundary };
    };
    return {
      members: fluids.map((fluid) => member(fluid, scheme)),
      mesh: output.space.mesh,
      space: output.space,
      unknowns: fluids[0].size + fluids[1].size,
      scheme: setup,
      boundaries: fluids.flatMap(({ conditions }, i) =>
        conditions.map((one) => ({ ...one, name: `${names[i]}.${one.name}` })),
      ),
      monitor: combine([
        forceMonitor(spec.forces, findBody, context),
        probeMonitor(spec.probes, fluids, scope),
        flowNormMonitor(fluids, exact.length > 0 ? exact : undefined, stages, false),
      ]),
      fields: (state) => [
        ...ofEveryStage(stages, (stage) =>
          output.join(fluids.map((fluid) => flowFields(findStep(state, fluid), stage))),
        ),
        ...output.join(marks),
      ],
    };
  },
};
