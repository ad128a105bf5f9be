import * as z from "zod/mini";
import { midpointDc } from "../../../equations/reaction-diffusion/schemes/midpoint-dc.js";
import type { ScalarProblem } from "../../../equations/scalar/problem.js";
import { galerkin } from "../../../equations/schemes/galerkin.js";
import { commonKeys } from "../../document/common.js";
import { termsSchema } from "../../document/forms.js";
import type { Range } from "../../document/ranges.js";
import { formula, named, pair, table, text } from "../../document/schema.js";
import { boundaryKeys } from "../../mesh/boundaries.js";
import { meshSchema } from "../../mesh/mesh.js";
import { readAuto, schemeSchema, type SchemeTable } from "../scheme.js";

const EVEN: Range = {
  wording: "2, 4, 6, 8 or 10",
  isWhole: true,
  contains: (order) => [2, 4, 6, 8, 10].includes(order),
};

export const REACTION_SCHEMES: SchemeTable<ScalarProblem> = {
  auto: readAuto,
  "midpoint-dc": (keys) => midpointDc(keys.order(EVEN, 4)),
  galerkin: (keys) => galerkin(keys.bdfOrder()),
};

/** One value for all species, or a table with a value for each of some. */
export type BySpecies<Value> = Value | Readonly<Record<string, Value>>;

function bySpecies<Value>(
  value: z.ZodMiniType<Value>,
  what: string = "a number or an expression",
): z.ZodMiniType<BySpecies<Value>> {
  return z.union([value, z.record(z.string(), value)], {
    error: `must be ${what}, or a table with one for each species.`,
  });
}

export const reactionSchema = table({
  ...commonKeys,
  mesh: meshSchema,
  physics: table({
    species: z.optional(z.array(text, { error: 'must be a list of names, as in ["u", "v"].' })),
    diffusivity: bySpecies(bySpecies(formula)),
    reaction: z.optional(bySpecies(formula)),
    source: z.optional(bySpecies(formula)),
  }),
  boundary: named(
    table({
      ...boundaryKeys,
      value: z.optional(bySpecies(formula)),
      flux: z.optional(bySpecies(formula)),
      robin: z.optional(bySpecies(pair, "[a, g]")),
    }),
  ),
  terms: termsSchema,
  initial: z.optional(table({ value: bySpecies(formula) })),
  exact: z.optional(table({ value: bySpecies(formula) })),
  scheme: schemeSchema(REACTION_SCHEMES),
  probes: named(z.union([pair, formula], { error: "must be a point [x, y] or, on an interval, a number." })),
});

export type ReactionSpec = z.output<typeof reactionSchema>;
