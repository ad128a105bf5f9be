import { InputError } from "../../errors.js";

export function quadrilaterals(): InputError {
  return new InputError(
    "The mesh has quadrilaterals, and only triangles are supported. " +
      "In Gmsh, remove Recombine from the geometry, set Mesh.RecombineAll = 0 and mesh again.",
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
