import { boundaryEdges } from "./boundaries.js";
import type { Mesh } from "./mesh.js";

/** The closed chains of boundary edges, each from its leftmost vertex, and the leftmost chain first. */
export function boundaryLoops(mesh: Mesh): number[][] {
  const { edges, vertices } = mesh;
  const start = (edge: number, axis: number): number => vertices[2 * edges[2 * edge] + axis];
  const sorted = [...boundaryEdges(mesh)].sort((a, b) => start(a, 0) - start(b, 0) || start(a, 1) - start(b, 1));
  const leaving = new Map(sorted.map((edge) => [edges[2 * edge], edge]));
  const left = new Set(sorted);
  return sorted.flatMap((first) => {
    const loop: number[] = [];
    for (let edge = first; left.delete(edge); edge = leaving.get(edges[2 * edge + 1]) ?? first) loop.push(edge);
    return loop.length > 0 ? [loop] : [];
  });
}
