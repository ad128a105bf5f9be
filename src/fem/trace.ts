import { sweep } from "../mesh/axis.js";
import { bulge } from "../mesh/curved.js";
import { gaussRule, type Rule } from "./quadrature.js";
import { edgeNodes, type Space } from "./space.js";

/** A Gauss point of an edge, with the basis functions that do not vanish there. */
export interface TracePoint {
  readonly x: number;
  readonly y: number;
  /** The unit normal out of the edge's first cell. */
  readonly nx: number;
  readonly ny: number;
  /** The quadrature weight times the line element and, about an axis, 2πy. */
  readonly ds: number;
  /** The edge's first cell. */
  readonly cell: number;
  readonly nodes: readonly number[];
  readonly phi: readonly number[];
}

/** The degree of quadrature along an edge that is exact for a cubic term in the space. */
export const traceDegree = ({ degree }: Space): number => 2 * Math.ceil((3 * degree) / 2) + 1;

export const traceRule = (space: Space): Rule => gaussRule((traceDegree(space) + 1) / 2);

/** The points at which boundary forms are summed, edge after edge. */
export function traceOn(space: Space, edges: Iterable<number>): TracePoint[] {
  const { points, weights } = traceRule(space);
  return [...edges].flatMap((edge) => Array.from(points, (s, q) => tracePoint(space, edge, s, weights[q])));
}

/** The point at the parameter s of an edge, which runs from 0 to 1. */
export function tracePoint(space: Space, edge: number, s: number, weight: number = 1): TracePoint {
  const { mesh, degree, element } = space;
  const { value } = element.tabulate([s, 0]);
  const onSide = [0, ...Array.from({ length: degree - 1 }, (_, i) => 3 + i), 1];
  const [[x, tx], [y, ty]] = [0, 1].map((axis) => {
    const [a, b] = [0, 1].map((end) => mesh.vertices[2 * mesh.edges[2 * edge + end] + axis]);
    const arch = 4 * bulge(mesh, edge, axis);
    return [a + s * (b - a) + s * (1 - s) * arch, b - a + (1 - 2 * s) * arch];
  });
  const speed = Math.hypot(tx, ty);
  const phi = onSide.map((i) => value[i]);
  return {
    x,
    y,
    nx: ty / speed,
    ny: -tx / speed,
    ds: weight * speed * sweep(mesh, y),
    cell: mesh.edgeCells[2 * edge],
    nodes: edgeNodes(space, edge),
    phi,
  };
}
