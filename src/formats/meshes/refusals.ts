import { InputError } from "../../errors.js";

export function quadrilaterals(): InputError {
  return new InputError(
    "The mesh has quadrilaterals, which Triangle's format cannot hold. Export it in Gmsh's format.",
  );
}

export function onePartition(partition: string): InputError {
  return new InputError(
    `The file holds only ${partition} of a mesh. Save the whole mesh in one file: in Gmsh, leave out -part_split.`,
  );
}

export function volumeCells(): InputError {
  return new InputError(
    'The mesh is 3D: it has volume cells. Only plane meshes are supported; mesh a surface with "gmsh -2".',
  );
}

export function highOrder(): InputError {
  return new InputError(
    "The mesh has elements of order 3 or more. Export it with order 1 or 2 " +
      '("gmsh -2 -order 2"), which does not restrict the degree of the solution.',
  );
}
