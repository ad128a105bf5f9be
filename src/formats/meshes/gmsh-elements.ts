import { InputError } from "../../errors.js";
import type { Shape } from "./draft.js";
import { highOrder, volumeCells } from "./refusals.js";

/** Gmsh's numbers for the supported types of element. */
export const GMSH_TYPE = { point: 15, line2: 1, line3: 8, triangle3: 2, triangle6: 9 } as const;

const SHAPES = new Map<number, Shape>([
  [GMSH_TYPE.point, { dimension: 0, nodeCount: 1 }],
  [GMSH_TYPE.line2, { dimension: 1, nodeCount: 2 }],
  [GMSH_TYPE.line3, { dimension: 1, nodeCount: 3 }],
  [GMSH_TYPE.triangle3, { dimension: 2, nodeCount: 3 }],
  [GMSH_TYPE.triangle6, { dimension: 2, nodeCount: 6 }],
  // Quadrilaterals.
  [3, { dimension: 2, nodeCount: 4 }],
  [16, { dimension: 2, nodeCount: 8 }],
  [10, { dimension: 2, nodeCount: 9 }],
]);

/** The shape of a Gmsh element type. Other types are refused by what they are. */
export function gmshShape(type: number): Shape {
  const shape = SHAPES.get(type);
  if (shape) return shape;
  const isIn = (first: number, last: number): boolean => type >= first && type <= last;

  if (isIn(4, 7) || isIn(11, 14) || isIn(17, 19)) throw volumeCells();
  if (isIn(20, 33) || isIn(36, 66)) throw highOrder();
  throw new InputError(`Element type ${type} is not supported. Export a mesh of triangles of order 1 or 2.`);
}
