import { galerkin } from "../../../equations/schemes/galerkin.js";
import type { WeakForm } from "../../../equations/weak-form/problem.js";
import { commonKeys } from "../../document/common.js";
import { termsSchema } from "../../document/forms.js";
import { formula, named, pair, table, text } from "../../document/schema.js";
import { boundaryKeys } from "../../mesh/boundaries.js";
import { meshSchema } from "../../mesh/mesh.js";
import { flowResultKeys } from "../navier-stokes/schema.js";
import { readAuto, readDc, schemeSchema, type SchemeTable } from "../scheme.js";
import * as z from "zod/mini";

export const WEAK_FORM_SCHEMES: SchemeTable<WeakForm> = {
  auto: readAuto,
  galerkin: (keys) => galerkin(keys.bdfOrder()),
  dc: readDc,
};

const value = z.union([formula, pair], { error: "must be a number or an expression or, for a vector, a list of two." });

export const weakFormSchema = table({
  ...commonKeys,
  mesh: meshSchema,
  fields: named(table({ degree: z.optional(formula), test: text, components: z.optional(formula) })),
  terms: termsSchema,
  boundary: named(
    z.catchall(z.object(boundaryKeys, { error: "must be a table of values by field, as in { c = 0 }." }), value),
  ),
  initial: named(value),
  exact: named(value),
  scheme: schemeSchema(WEAK_FORM_SCHEMES),
  ...flowResultKeys,
});

export type WeakFormSpec = z.output<typeof weakFormSchema>;
