import * as z from "zod/mini";
import { formula, named, pair, table, text } from "../../document/schema.js";

const stabilitySchema = z.union(
  [z.boolean(), table({ modes: z.optional(formula), onset: z.optional(table({ constant: text, between: pair })) })],
  { error: 'must be true, false or a table, as in { modes = 6, onset = { constant = "Re", between = [40, 60] } }.' },
);

export const analysisSchema = table({
  stability: z.optional(stabilitySchema),
  vortices: z.optional(z.boolean({ error: "must be true or false." })),
  separation: z.optional(z.array(text, { error: 'must be a list of walls, as in ["bottom"].' })),
  bounds: z.optional(pair),
  lines: named(
    table({
      from: pair,
      to: pair,
      points: z.optional(formula),
      levels: z.optional(z.array(formula, { error: "must be a list of values, as in [0.9, 0.1]." })),
    }),
  ),
});

export type AnalysisSpec = z.output<typeof analysisSchema>;
