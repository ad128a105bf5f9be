import type { LayerOptions } from "../../mesh/layers/walls.js";
import { finite, positive, whole } from "../document/ranges.js";
import { Formula } from "../document/schema.js";
import type { Scope } from "../document/scope.js";
import type { GeometrySpec } from "./geometry-schema.js";

/** Evaluates `[mesh.layers]`. The mesher checks the names and the growth. */
export function readLayers(spec: GeometrySpec["layers"], scope: Scope): Record<string, LayerOptions> {
  return Object.fromEntries(
    Object.entries(spec ?? {}).map(([name, given]) => {
      if (given instanceof Formula) return [name, { first: scope.number(given, positive) }];
      const first = scope.number(given.first, positive);
      const count = scope.optionalNumber(given.count, whole(1));
      return [name, { first, count, growth: scope.optionalNumber(given.growth, finite) }];
    }),
  );
}
