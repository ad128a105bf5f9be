// From a thinned mesh back to the mesh that it came from.
import type { Mesh } from "../mesh/mesh.js";
import type { Thinned } from "../mesh/thinning.js";
import type { Layout } from "./layout.js";
import type { Space } from "./space.js";

/** A walk starts beside its goal, so a longer one is going round in a circle. */
const LONGEST_WALK = 50;
/** The basis is tabulated at this many points at once. */
const BATCH = 1024;

/** A vector of a layout on the thinned mesh, at the nodes of the same fields on the fine mesh. */
export function prolong({ vertexOf }: Thinned, from: Layout, values: Float64Array, to: Layout): Float64Array {
  const result = new Float64Array(to.size);
  from.fields.forEach(({ space: { element, cellNodes }, start, components }, field) => {
    const { space, start: first } = to.fields[field];
    const { cells, references } = locateNodes(space, from.mesh, vertexOf);
    const n = element.size;
    for (let batch = 0; batch < space.nodeCount; batch += BATCH) {
      const { value } = element.tabulate(references.subarray(2 * batch, 2 * (batch + BATCH)));
      for (let k = 0, node = batch; k < value.length; node++) {
        for (let i = 0; i < n; i++, k++) {
          const source = start + components * cellNodes[n * cells[node] + i];
          for (let c = 0; c < components; c++) result[first + components * node + c] += value[k] * values[source + c];
        }
      }
    }
  });
  return result;
}

/** Each node's cell of the coarse mesh, and ξ and η there. A walk cannot cross a thin wall, as a search by position might. */
function locateNodes(
  { mesh, nodeCount, points, cellNodes, element }: Space,
  coarse: Mesh,
  vertexOf: Int32Array,
): { cells: Int32Array; references: Float64Array } {
  const cellAt = new Int32Array(coarse.vertexCount);
  coarse.triangles.forEach((v, corner) => (cellAt[v] = Math.floor(corner / 3)));
  const cells = new Int32Array(nodeCount).fill(-1);
  const references = new Float64Array(2 * nodeCount);
  for (let k = 0; k < cellNodes.length; k++) {
    const node = cellNodes[k];
    if (cells[node] >= 0) continue;
    // A cell lists its vertices first.
    const start = node < mesh.vertexCount ? cellAt[vertexOf[node]] : cells[cellNodes[k - (k % element.size)]];
    cells[node] = walk(coarse, start, points, node, references);
  }
  return { cells, references };
}

/** Crosses sides towards a point. One that lies outside the mesh is taken to the side that it is beyond. */
function walk(mesh: Mesh, start: number, points: Float64Array, node: number, references: Float64Array): number {
  const { vertices, triangles, cellEdges, edgeCells } = mesh;
  for (let cell = start, step = 0; ; step++) {
    const a = 2 * triangles[3 * cell];
    const b = 2 * triangles[3 * cell + 1];
    const c = 2 * triangles[3 * cell + 2];
    const bx = vertices[b] - vertices[a];
    const by = vertices[b + 1] - vertices[a + 1];
    const cx = vertices[c] - vertices[a];
    const cy = vertices[c + 1] - vertices[a + 1];
    const px = points[2 * node] - vertices[a];
    const py = points[2 * node + 1] - vertices[a + 1];
    const xi = (px * cy - py * cx) / (bx * cy - by * cx);
    const eta = (bx * py - by * px) / (bx * cy - by * cx);
    let next = -1;
    for (let side = 0, least = -1e-9; side < 3; side++) {
      const inside = side === 0 ? eta : side === 1 ? 1 - xi - eta : xi;
      if (inside >= least) continue;
      const edge = cellEdges[3 * cell + side];
      const neighbour = edgeCells[2 * edge] + edgeCells[2 * edge + 1] - cell;
      if (neighbour < 0) continue;
      least = inside;
      next = neighbour;
    }
    if (next < 0 || step === LONGEST_WALK) {
      const sum = Math.max(xi, 0) + Math.max(eta, 0) + Math.max(1 - xi - eta, 0);
      references[2 * node] = Math.max(xi, 0) / sum;
      references[2 * node + 1] = Math.max(eta, 0) / sum;
      return cell;
    }
    cell = next;
  }
}
