import { DEGREE, type Point, turn } from "./geometry/curve.js";
import type { Mesh } from "./mesh.js";

const FLAT = 160 * DEGREE;

/** Node i is vertex i, and the middle nodes of the edges follow. */
export function nodeAt({ vertexCount, vertices, edges, midpoints }: Mesh, node: number): Point {
  if (node < vertexCount) return [vertices[2 * node], vertices[2 * node + 1]];
  const k = 2 * (node - vertexCount);
  const at = (axis: number): number =>
    midpoints?.[k + axis] ?? (vertices[2 * edges[k] + axis] + vertices[2 * edges[k + 1] + axis]) / 2;
  return [at(0), at(1)];
}

/**
 * Whether a triangle of nodes is nearly flat at its apex, and a cut from there to the middle of its base would mend it.
 * Bisecting a stretched cell leaves one such half. It interpolates badly, by Babuška and Aziz (1976), "On the angle
 * condition in the finite element method", and if it is curved its corners may even run clockwise.
 */
export function isFlat(mesh: Mesh, start: number, end: number, apex: number, middle: number): boolean {
  const [a, b, c] = [start, end, apex].map((node) => nodeAt(mesh, node));
  const bend = turn(b, c, a);
  if (bend > Math.PI - FLAT) return false;
  const m = nodeAt(mesh, middle);
  return bend <= 0 || Math.min(turn(c, m, b), turn(a, m, c)) > Math.PI - FLAT;
}
