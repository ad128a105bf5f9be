import { InputError } from "../errors.js";
import { describePoints } from "./describe.js";
import type { Mesh } from "./mesh.js";
import { roundOff } from "./orientation.js";

/** An edge whose middle node is nearer to the chord than this fraction of its length counts as straight. */
const STRAIGHTNESS = 1e-8;

/** Whether an edge is curved. The middle node of a straight edge is exactly the mean of its ends. */
export function isCurved(mesh: Mesh, edge: number): boolean {
  return bulge(mesh, edge, 0) !== 0 || bulge(mesh, edge, 1) !== 0;
}

/** The x (axis 0) or y (axis 1) of an edge's middle node, measured from the middle of its chord. */
export function bulge({ vertices, edges, midpoints }: Mesh, edge: number, axis: number): number {
  return midpoints ? midpoints[2 * edge + axis] - chordMiddle(vertices, edges, edge, axis) : 0;
}

/** Each edge's middle node from the mid-side nodes of its cells (−1 for none), or undefined if no edge is curved. */
export function edgeMidpoints(mesh: Mesh, nodes: Float64Array, sideNodes: Int32Array): Float64Array | undefined {
  const { vertices, edges, cellEdges, edgeCount } = mesh;
  const midpoints = new Float64Array(2 * edgeCount);
  const UNSET = -2;
  const nodeOf = new Int32Array(edgeCount).fill(UNSET);
  let anyCurved = false;
  for (let side = 0; side < cellEdges.length; side++) {
    const edge = cellEdges[side];
    const node = sideNodes[side];
    if (node === nodeOf[edge]) continue;
    const curved = node >= 0 && isOffChord(mesh, edge, nodes[2 * node], nodes[2 * node + 1]);
    const x = curved ? nodes[2 * node] : chordMiddle(vertices, edges, edge, 0);
    const y = curved ? nodes[2 * node + 1] : chordMiddle(vertices, edges, edge, 1);
    if (nodeOf[edge] !== UNSET && (x !== midpoints[2 * edge] || y !== midpoints[2 * edge + 1])) {
      throw new InputError(
        `The two triangles at the edge ${describePoints(vertices, edges.subarray(2 * edge, 2 * edge + 2))} ` +
          "curve it differently. Give them the same mid-side node.",
      );
    }
    midpoints[2 * edge] = x;
    midpoints[2 * edge + 1] = y;
    nodeOf[edge] = node;
    anyCurved ||= curved;
  }
  return anyCurved ? midpoints : undefined;
}

function chordMiddle(vertices: Float64Array, edges: Int32Array, edge: number, axis: number): number {
  return (vertices[2 * edges[2 * edge] + axis] + vertices[2 * edges[2 * edge + 1] + axis]) / 2;
}

function isOffChord({ vertices, edges }: Mesh, edge: number, x: number, y: number): boolean {
  const x0 = vertices[2 * edges[2 * edge]];
  const y0 = vertices[2 * edges[2 * edge] + 1];
  const dx = vertices[2 * edges[2 * edge + 1]] - x0;
  const dy = vertices[2 * edges[2 * edge + 1] + 1] - y0;
  const length = Math.sqrt(dx * dx + dy * dy);
  return Math.abs(dx * (y - y0) - dy * (x - x0)) / length > STRAIGHTNESS * length + roundOff(x0, y0);
}
