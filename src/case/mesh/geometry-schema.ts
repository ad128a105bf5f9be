import * as z from "zod/mini";
import { formula, named, oneOf, pair, table, text } from "../document/schema.js";

const shapeKeys = {
  shape: oneOf(["rectangle", "circle", "ellipse", "naca", "polygon", "outline"]),
  position: z.optional(pair),
  scale: z.optional(formula),
  angle: z.optional(formula),
  x: z.optional(pair),
  y: z.optional(pair),
  radius: z.optional(formula),
  radii: z.optional(pair),
  code: z.optional(z.union([z.string(), z.int()], { error: 'must be four digits in quotes, as in "0012".' })),
  trailing_edge: z.optional(oneOf(["sharp", "blunt"])),
  points: z.optional(z.array(pair, { error: "must be a list of points, as in [[0, 0], [1, 0], [0, 1]]." })),
  file: z.optional(text),
  corner_angle: z.optional(formula),
};

const sides = z.optional(
  z.union([z.array(z.string()), z.record(z.string(), z.string())], { error: "must be a list or a table of names." }),
);

const domainSchema = table({ ...shapeKeys, sides, name: z.optional(text) });

/** A bare value is short for `{ first = value }`. */
const layersSchema = z.union(
  [formula, table({ first: formula, count: z.optional(formula), growth: z.optional(formula) })],
  {
    error: "must be the thickness of the first layer, or a table with first and, if wanted, count and growth.",
  },
);

/** The keys of [mesh] that describe a geometry to be meshed. */
export const geometryKeys = {
  domain: z.optional(domainSchema),
  holes: named(table({ ...shapeKeys, sides })),
  size: z.optional(formula),
  boundary_sizes: named(formula),
  zones: named(table({ ...shapeKeys, size: formula })),
  growth: z.optional(formula),
  layers: z.optional(named(layersSchema)),
};

export type ShapeSpec = z.output<typeof domainSchema>;
export type GeometrySpec = z.output<z.ZodMiniObject<typeof geometryKeys, z.core.$strict>>;
