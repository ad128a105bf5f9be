import * as z from "zod/mini";
import { formula, pair, table } from "../../../document/schema.js";

const spring = table({
  mass: formula,
  stiffness: z.optional(formula),
  damping: z.optional(formula),
  force: z.optional(formula),
  initial: z.optional(formula),
  initial_rate: z.optional(formula),
});

const coordinate = z.optional(
  z.union([formula, spring], {
    error: "must be an expression in t, or a spring such as { mass = 2, stiffness = 5, damping = 0 }.",
  }),
);

export const motionSchema = table({ x: coordinate, y: coordinate, angle: coordinate, about: z.optional(pair) });

export type MotionSpec = z.output<typeof motionSchema>;

/** The keys of the coordinates, in their order. */
export const COORDINATES = ["x", "y", "angle"] as const;
