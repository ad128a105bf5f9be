import type { Vector2 } from "./functions.js";
import type { Space } from "./space.js";
import { traceOn } from "./trace.js";

/** A vertex where the wall turns by more than this is a corner. Smaller turns approximate a smooth curve. */
const CORNER = (35 * Math.PI) / 180;

/**
 * The direction in which the fluid may slide at each node of a slip wall, by the node's periodic leader; none at a
 * corner. The normal is ∫φ n ds, for which no flux crosses the wall as a whole: Engelman, Sani and Gresho (1982), "The
 * implementation of normal and/or tangential boundary conditions in finite element codes for incompressible fluid flow".
 */
export function slidingDirections(space: Space, edges: readonly number[], leader: Int32Array): Map<number, Vector2> {
  const normals = new Map<number, Vector2[]>();
  for (const edge of edges) {
    const points = traceOn(space, [edge]);
    points[0].nodes.forEach((node, i) => {
      const integral = (axis: "nx" | "ny"): number => points.reduce((sum, at) => sum + at.phi[i] * at[axis] * at.ds, 0);
      normals.set(leader[node], [...(normals.get(leader[node]) ?? []), [integral("nx"), integral("ny")]]);
    });
  }
  const turn = ([ax, ay]: Vector2, [bx, by]: Vector2): number =>
    Math.abs(Math.atan2(ax * by - ay * bx, ax * bx + ay * by));
  return new Map(
    Array.from(normals, ([node, parts]): [number, Vector2] => {
      // At the free end of a slit, the two sides agree on a direction.
      if (parts.length === 2 && turn(parts[0], parts[1]) > Math.PI - 1e-6) return [node, [-parts[0][1], parts[0][0]]];
      if (parts.some((part) => turn(part, parts[0]) > CORNER)) return [node, [0, 0]];
      const [nx, ny] = parts.reduce(([x, y], part) => [x + part[0], y + part[1]]);
      return [node, [-ny, nx]];
    }),
  );
}
