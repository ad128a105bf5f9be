import { InputError } from "../../errors.js";
import type { VtkGrid } from "../vtk/grid.js";
import type { MeshDraft, Shape } from "./draft.js";
import { highOrder, volumeCells } from "./refusals.js";

const [POLY_LINE, POLYGON, PIXEL, LAGRANGE_CURVE, LAGRANGE_TRIANGLE, LAGRANGE_QUADRILATERAL] = [4, 7, 8, 68, 69, 70];

/** By VTK's number for a type of cell, which SU2 uses too. */
const SHAPES = new Map<number, Shape>([
  [1, { dimension: 0, nodeCount: 1 }],
  [3, { dimension: 1, nodeCount: 2 }],
  [21, { dimension: 1, nodeCount: 3 }],
  [5, { dimension: 2, nodeCount: 3 }],
  [22, { dimension: 2, nodeCount: 6 }],
  [9, { dimension: 2, nodeCount: 4 }],
  [23, { dimension: 2, nodeCount: 8 }],
  [28, { dimension: 2, nodeCount: 9 }],
]);

/** The cell fields in which defcor, meshio, Gmsh and MFEM keep the numbers of groups, the likeliest first. */
const LABELS = ["gmsh:physical", "medit:ref", "netgen:index", "su2:tag", "CellEntityIds", "material", "attribute"];

/** Some types have any number of nodes, and are known by it. */
export function vtkShape(type: number, nodeCount?: number): Shape {
  const shape = SHAPES.get(type);
  if (shape && shape.nodeCount === (nodeCount ?? shape.nodeCount)) return shape;
  if (shape) throw new InputError(`A cell of type ${type} has ${nodeCount} nodes. Export the mesh again.`);
  const isOneOf = (...counts: number[]): boolean => counts.includes(nodeCount ?? 0);
  if (nodeCount !== undefined) {
    if ((type === POLY_LINE && isOneOf(2)) || (type === LAGRANGE_CURVE && isOneOf(2, 3))) {
      return { dimension: 1, nodeCount };
    }
    const isCell =
      (type === POLYGON && isOneOf(3, 4)) ||
      (type === PIXEL && isOneOf(4)) ||
      (type === LAGRANGE_TRIANGLE && isOneOf(3, 6)) ||
      (type === LAGRANGE_QUADRILATERAL && isOneOf(4));
    if (isCell) return { dimension: 2, nodeCount };
  }
  if (type === LAGRANGE_CURVE || type === LAGRANGE_TRIANGLE) throw highOrder();
  if ((type >= 10 && type <= 16) || (type >= 24 && type <= 27) || type === 29 || type === 42) throw volumeCells();
  throw new InputError(`Cells of type ${type} are not supported. Export triangles or quadrilaterals of order 1 or 2.`);
}

/** The nodes of a cell, with its corners in order round it. */
export function vtkCell({ connectivity, offsets, types }: VtkGrid, cell: number): Float64Array {
  const nodes = connectivity.subarray(cell === 0 ? 0 : offsets[cell - 1], offsets[cell]);
  return types[cell] === PIXEL && nodes.length === 4 ? Float64Array.of(nodes[0], nodes[1], nodes[3], nodes[2]) : nodes;
}

/** Takes the mesh from a VTK grid, and returns the name of the format. */
export function readVtkMesh(grid: VtkGrid, draft: MeshDraft): string {
  const { points, types, cellData } = grid;
  for (let i = 0; i < points.length; i += 3) {
    draft.nodes.addTag(i / 3);
    draft.nodes.addCoordinates(points[i], points[i + 1], points[i + 2]);
  }
  const labelsOf = (own: string): Float64Array | undefined =>
    [own, ...LABELS]
      .map((wanted) => cellData.find(({ name, components }) => name === wanted && components === 1))
      .find(Boolean)
      ?.values();
  const labels = [undefined, labelsOf("boundary"), labelsOf("region")];
  for (let cell = 0; cell < types.length; cell++) {
    const nodes = vtkCell(grid, cell);
    const shape = vtkShape(types[cell], nodes.length);
    const label = labels[shape.dimension]?.[cell] ?? 0;
    draft.addElement(shape, nodes, 0, Number.isSafeInteger(label) && label > 0 ? label : 0);
  }
  if (draft.boundaries.parts().length === 0) {
    draft.notes.add('The file names no boundaries: that takes cells that are lines, with the cell field "boundary".');
  }
  return grid.format;
}
