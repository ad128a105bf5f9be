import type { Field, Layout } from "../../fem/layout.js";

/** A scalar that acts on the flow lies between the two, since multipliers come last. */
export function velocityAndPressure({ fields }: Layout): [Field, Field] {
  return [fields[0], fields[fields.length - 1]];
}
