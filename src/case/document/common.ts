import * as z from "zod/mini";
import { analysisSchema } from "../results/analysis/schema.js";
import { integralsSchema } from "./forms.js";
import { formula, named, oneOf, table, text } from "./schema.js";

/** The keys that a case has whatever its equation. */
export const commonKeys = {
  equation: text,
  title: z.optional(text),
  description: z.optional(text),
  constants: named(formula),
  time: z.optional(
    table({
      end: z.optional(formula),
      until: z.optional(oneOf(["settled"])),
      steps: z.optional(formula),
      tolerance: z.optional(formula),
      longest_step: z.optional(formula),
    }),
  ),
  solver: z.optional(table({ tolerance: z.optional(formula) })),
  output: z.optional(
    table({ frames: z.optional(formula), every: z.optional(formula), checkpoint_every: z.optional(formula) }),
  ),
  start_from: z.optional(text),
  statistics: z.optional(table({ from: z.optional(formula) })),
  adapt: z.optional(
    table({
      goal: z.optional(text),
      tolerance: z.optional(formula),
      max_unknowns: z.optional(formula),
      max_meshes: z.optional(formula),
      marking: z.optional(oneOf(["bulk", "equal"])),
    }),
  ),
  accuracy: named(table({ quantity: text, tolerance: z.optional(formula), at: z.optional(text) })),
  budget: z.optional(
    table({ unknowns: z.optional(formula), steps: z.optional(formula), seconds: z.optional(formula) }),
  ),
  integrals: integralsSchema,
  analysis: z.optional(analysisSchema),
  reference: named(table({ quantity: text, value: formula, at: z.optional(text), source: z.optional(text) })),
};

export type CommonSpec = z.output<z.ZodMiniObject<typeof commonKeys, z.core.$strict>>;
