import * as z from "zod/mini";
import { commonKeys } from "../../document/common.js";
import { termsSchema } from "../../document/forms.js";
import { formula, named, oneOf, pair, table } from "../../document/schema.js";
import { axisymmetryKeys } from "../../mesh/axisymmetry.js";
import { boundaryKeys } from "../../mesh/boundaries.js";
import { meshSchema } from "../../mesh/mesh.js";
import { carriedSchema } from "../convection-diffusion/schema.js";
import { schemeSchema } from "../scheme.js";
import { motionSchema } from "./motion/schema.js";
import { FLOW_SCHEMES } from "./scheme.js";

/** One fluid. */
export const fluidSchema = table({
  mesh: meshSchema,
  physics: table({ viscosity: formula, force: z.optional(pair) }),
  boundary: named(
    table({
      ...boundaryKeys,
      velocity: z.optional(pair),
      traction: z.optional(pair),
      type: z.optional(oneOf(["no-slip", "slip", "outflow", "stable-outflow"])),
    }),
  ),
  terms: termsSchema,
  initial: z.optional(table({ velocity: pair })),
  exact: z.optional(table({ velocity: pair, pressure: z.optional(formula) })),
});

export const flowResultKeys = {
  forces: named(
    table({
      reference_speed: z.optional(formula),
      reference_length: z.optional(formula),
      reference_pressure: z.optional(formula),
      direction: z.optional(pair),
      moment_about: z.optional(pair),
      method: z.optional(oneOf(["residual", "surface"])),
    }),
  ),
  probes: named(pair),
};

export const flowSchema = table({
  ...commonKeys,
  ...fluidSchema.shape,
  physics: table({ ...fluidSchema.shape.physics.shape, ...axisymmetryKeys }),
  scheme: schemeSchema(FLOW_SCHEMES),
  ...flowResultKeys,
  stream: z.optional(table({ speed: formula, angle: z.optional(formula), distance: z.optional(formula) })),
  motion: z.optional(motionSchema),
  scalar: z.optional(carriedSchema),
});

export type FluidSpec = z.output<typeof fluidSchema>;
export type FlowSpec = z.output<typeof flowSchema>;
