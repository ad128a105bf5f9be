import { isOpen } from "../equations/navier-stokes/boundary.js";
import type { Flow } from "../equations/navier-stokes/flow.js";
import { CellValues, zeroJet } from "../fem/cell-values.js";
import type { Vector2 } from "../fem/functions.js";
import { nodesOn, type Space } from "../fem/space.js";
import { maxNorm } from "../linalg/vector.js";
import { bulge } from "../mesh/curved.js";
import type { Mesh } from "../mesh/mesh.js";

/** The end of the reversed flow is sought on a lattice with so many intervals along each side of a cell. */
const INTERVALS = 24;
/** A speed below this fraction of the greatest is rounding error. */
const NOISE = 1e-9;

/** The greatest d·x on some edges, each a parabola. */
function rearOf(mesh: Mesh, edges: readonly number[], [dx, dy]: Vector2): number {
  const reach = (vertex: number): number => dx * mesh.vertices[2 * vertex] + dy * mesh.vertices[2 * vertex + 1];
  return edges.reduce((most, edge) => {
    const first = reach(mesh.edges[2 * edge]);
    const rise = reach(mesh.edges[2 * edge + 1]) - first;
    const arch = 4 * (dx * bulge(mesh, edge, 0) + dy * bulge(mesh, edge, 1));
    const top = arch > Math.abs(rise) ? (rise + arch) ** 2 / (4 * arch) : Math.max(0, rise);
    return Math.max(most, first + top);
  }, -Infinity);
}

function nodesOfCell({ cellNodes, element: { size } }: Space, cell: number): Int32Array {
  return cellNodes.subarray(cell * size, (cell + 1) * size);
}

/** The cells on a wall, and all that are joined to them by cells with a marked node. */
function spreadFrom(space: Space, edges: readonly number[], isMarked: (node: number) => boolean): Set<number> {
  const { edgeCells, cellEdges } = space.mesh;
  const cells = new Set(edges.map((edge) => edgeCells[2 * edge]));
  const tried = new Set(cells);
  for (const cell of cells) {
    for (let k = 3 * cell; k < 3 * cell + 3; k++) {
      const other = edgeCells[2 * cellEdges[k]] + edgeCells[2 * cellEdges[k] + 1] - cell;
      if (other >= 0 && !tried.has(other) && nodesOfCell(space, other).some(isMarked)) cells.add(other);
      tried.add(other);
    }
  }
  return cells;
}

/** The greatest d·x at which a field is below a level in some cells. It is linear between the lattice's points. */
function furthestBelow(space: Space, field: Float64Array, level: number, cells: number[], [dx, dy]: Vector2): number {
  const width = INTERVALS + 1;
  const lattice = Array.from({ length: width * width }, (_, k) => [k % width, Math.floor(k / width)]);
  const inside = lattice.filter(([i, j]) => i + j <= INTERVALS);
  const points = Float64Array.from(inside.flat(), (i) => i / INTERVALS);
  const basis = new CellValues(space, { points, weights: new Float64Array(inside.length) });
  const jet = zeroJet();
  let furthest = -Infinity;
  for (const cell of cells) {
    basis.setCell(cell);
    const excess = inside.map((_, q) => basis.evaluate(jet, q, field).value - level);
    const reach = (q: number): number => dx * basis.x[q] + dy * basis.y[q];
    const search = (a: number, b: number): void => {
      if (excess[a] < 0 === excess[b] < 0) return;
      furthest = Math.max(furthest, reach(a) + ((reach(b) - reach(a)) * excess[a]) / (excess[a] - excess[b]));
    };
    inside.forEach(([i, j], q) => {
      if (i + j === INTERVALS) return;
      const above = q + width - j;
      search(q, q + 1);
      search(q, above);
      search(q + 1, above);
    });
  }
  return furthest;
}

/**
 * How far downstream of a body's rearmost point the reversed flow that touches it ends. Undefined if it ends before
 * that point, or leaves by an open boundary.
 */
export function recirculationLength(
  { velocitySpace: space, mesh, patches }: Flow,
  velocity: Float64Array,
  edges: readonly number[],
  direction: Vector2,
): number | undefined {
  const [dx, dy] = direction.map((part) => part / Math.hypot(...direction));
  const along = new Float64Array(space.nodeCount);
  for (let i = 0; i < along.length; i++) along[i] = dx * velocity[2 * i] + dy * velocity[2 * i + 1];
  const level = -NOISE * maxNorm(along);
  const isReversed = (node: number): boolean => along[node] < level;
  const cells = [...spreadFrom(space, edges, isReversed)];
  const reversed = new Set(cells.flatMap((cell) => [...nodesOfCell(space, cell)]).filter(isReversed));
  if (patches.some((patch) => isOpen(patch) && nodesOn(space, patch.edges).some((node) => reversed.has(node))))
    return undefined;

  const reach = (node: number): number => dx * space.points[2 * node] + dy * space.points[2 * node + 1];
  const rear = rearOf(mesh, edges, [dx, dy]);
  const known = [...reversed].reduce((most, node) => Math.max(most, reach(node)), rear);
  // The end may lie in a cell beside the last that has a reversed node.
  const beside = new Set<number>();
  for (const cell of cells) {
    for (let k = 3 * cell; k < 3 * cell + 3; k++)
      beside.add(mesh.edgeCells[2 * mesh.cellEdges[k]]).add(mesh.edgeCells[2 * mesh.cellEdges[k] + 1]);
  }
  const last = [...beside].filter((cell) => cell >= 0 && nodesOfCell(space, cell).some((node) => reach(node) > known));
  const length = Math.max(known, furthestBelow(space, along, level, last, [dx, dy])) - rear;
  return length > 0 ? length : undefined;
}
