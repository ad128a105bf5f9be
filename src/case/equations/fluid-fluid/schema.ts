import * as z from "zod/mini";
import type { Fluid } from "../../../equations/fluid-fluid/fluids.js";
import { withFriction } from "../../../equations/fluid-fluid/scheme.js";
import { commonKeys } from "../../document/common.js";
import { flowResultKeys, fluidSchema } from "../navier-stokes/schema.js";
import { FLOW_SCHEMES } from "../navier-stokes/scheme.js";
import { formula, named, table, text } from "../../document/schema.js";
import { schemeSchema, type SchemeTable } from "../scheme.js";

export const FLUID_SCHEMES: SchemeTable<Fluid> = {
  "av-ddc": (keys) => withFriction(FLOW_SCHEMES["av-ddc"](keys)),
  "sav-ddc": (keys) => withFriction(FLOW_SCHEMES["sav-ddc"](keys)),
};

const error = 'must be a boundary of each fluid, as in ["upper.bottom", "lower.top"].';

export const fluidsSchema = table({
  ...commonKeys,
  fluid: named(fluidSchema),
  interface: table({ between: z.array(text, { error }).check(z.length(2, { error })), friction: formula }),
  scheme: schemeSchema(FLUID_SCHEMES),
  ...flowResultKeys,
});

export type FluidsSpec = z.output<typeof fluidsSchema>;
