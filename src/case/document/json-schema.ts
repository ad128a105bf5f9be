import * as z from "zod/mini";
import { EQUATIONS } from "../equations/registry.js";

/**
 * The keys of a case and the kinds of their values, for editors, most of which read draft 7. The build writes it to
 * dist/case.schema.json; the command never loads this file.
 */
export function caseJsonSchema(): z.core.JSONSchema.JSONSchema {
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "A defcor case",
    type: "object",
    required: ["equation"],
    properties: { equation: { type: "string", enum: Object.keys(EQUATIONS) } },
    oneOf: Object.entries(EQUATIONS).map(([name, { schema }]) => {
      const { $schema: _, ...own } = z.toJSONSchema(schema, { io: "input", target: "draft-7" });
      return { title: name, ...own, properties: { ...own.properties, equation: { const: name } } };
    }),
  };
}
