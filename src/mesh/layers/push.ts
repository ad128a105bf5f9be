import { bulge } from "../curved.js";
import type { Point } from "../geometry/curve.js";
import type { Mesh } from "../mesh.js";

/** The fraction of its length by which an edge is shortened to make room. */
const COMPRESSION = 0.25;

/**
 * Pushes a mesh away from its walls. The vertices lie in rings, by their distance in edges from a wall. Each follows
 * its neighbours in the ring before, less what the edges between them absorb. The other boundaries stay in place.
 */
export class Push {
  readonly #mesh: Mesh;
  /** The inner vertices, ring by ring. */
  readonly #order: number[] = [];
  /** The neighbours of each vertex in the ring before. */
  readonly #leaders: number[][];
  /** x and y of each vertex's latest displacement. */
  readonly #shifts: Float64Array;

  constructor(mesh: Mesh, wall: readonly number[]) {
    const { vertexCount, edges, edgeCells } = mesh;
    this.#mesh = mesh;
    this.#leaders = Array.from({ length: vertexCount }, () => []);
    this.#shifts = new Float64Array(2 * vertexCount);
    const neighbours = Array.from({ length: vertexCount }, (): number[] => []);
    const ring = new Int32Array(vertexCount).fill(-1);
    edges.forEach((vertex, end) => {
      neighbours[vertex].push(edges[end ^ 1]);
      if (edgeCells[end | 1] < 0) ring[vertex] = 0;
    });
    const queue = [...wall];
    for (const vertex of queue) {
      for (const other of neighbours[vertex]) {
        if (ring[other] < 0) {
          ring[other] = ring[vertex] + 1;
          queue.push(other);
          this.#order.push(other);
        }
        if (ring[other] > ring[vertex]) this.#leaders[other].push(vertex);
      }
    }
  }

  /** The mesh with each vertex of the walls at its new place. Curved edges keep their bulge. It is not checked. */
  to(places: ReadonlyMap<number, Point>): Mesh {
    const mesh = this.#mesh;
    const { vertices: old, edges } = mesh;
    const shifts = this.#shifts;
    for (const [vertex, [x, y]] of places) shifts.set([x - old[2 * vertex], y - old[2 * vertex + 1]], 2 * vertex);
    for (const vertex of this.#order) {
      const leaders = this.#leaders[vertex];
      let dx = 0;
      let dy = 0;
      for (const leader of leaders) {
        if (!this.isMoved(leader)) continue;
        const length = Math.hypot(old[2 * leader] - old[2 * vertex], old[2 * leader + 1] - old[2 * vertex + 1]);
        const kept = Math.max(0, 1 - (COMPRESSION * length) / Math.hypot(shifts[2 * leader], shifts[2 * leader + 1]));
        dx += kept * shifts[2 * leader];
        dy += kept * shifts[2 * leader + 1];
      }
      shifts[2 * vertex] = dx / leaders.length;
      shifts[2 * vertex + 1] = dy / leaders.length;
    }
    const vertices = old.map((value, k) => value + shifts[k]);
    const midpoints = mesh.midpoints?.map((_, k) => {
      const axis = k & 1;
      return (vertices[2 * edges[k - axis] + axis] + vertices[2 * edges[k | 1] + axis]) / 2 + bulge(mesh, k >> 1, axis);
    });
    return { ...mesh, vertices, midpoints };
  }

  isMoved(vertex: number): boolean {
    return this.#shifts[2 * vertex] !== 0 || this.#shifts[2 * vertex + 1] !== 0;
  }

  /** The given vertices, and all whose movement they follow. A moved vertex always leads back to a wall. */
  causes(vertices: readonly number[]): Set<number> {
    const found = new Set(vertices.filter((vertex) => this.isMoved(vertex)));
    for (const vertex of found) for (const leader of this.#leaders[vertex]) if (this.isMoved(leader)) found.add(leader);
    return found;
  }
}
