import fc from "fast-check";
import { expect, test } from "vitest";
import { readFrame } from "../../src/case/start.js";
import { writeGmsh } from "../../src/formats/meshes/gmsh-write.js";
import { checkMesh } from "../../src/mesh/check.js";
import { summariseMesh } from "../../src/mesh/summary.js";
import { mutations, outcomeOf, runs } from "../mutations.js";
import { fixture, grid, read, readFiles } from "./support.js";

const WORDS = ["$Nodes", "$EndElements", "$Periodic", "Affine", "Triangles", "Edges", "End", "#", '"'];

/** Either a valid mesh that survives being written, or a refusal that names the file. */
function expectMeshOrRefusal(action) {
  let mesh;
  expect(outcomeOf(() => ({ mesh } = action()))).toMatch(/^valid$|^m\.\w+[:,] /);
  if (!mesh) return;
  checkMesh(mesh);
  const { area, periodic } = summariseMesh(mesh);
  const copy = summariseMesh(read(writeGmsh(mesh)).mesh);
  expect(area).toBeGreaterThan(0);
  expect([copy.area, copy.periodic.map(({ edges }) => edges)]).toEqual([area, periodic.map(({ edges }) => edges)]);
}

const VTK = ["-text.vtu", "-inline.vtu", "-raw.vtu", "-4.2.vtk", "-5.1-binary.vtk"].map((ending) => `strip${ending}`);
const versions = ["2.2", "2.2-binary", "4.1", "4.1-binary"];

test.each([
  ...versions.flatMap((version) => [`plate-${version}.msh`, `tile-${version}.msh`]),
  "plate-4.1-partitioned.msh",
  "plate.mesh",
  "ring.msh",
  "strip.su2",
  "strip-fluent.msh",
  ...VTK,
])("%s, mutated, gives a mesh or a refusal", (name) => {
  fc.assert(
    fc.property(mutations(fixture(name), WORDS), (bytes) => expectMeshOrRefusal(() => read(bytes))),
    runs(150),
  );
});

test.each([
  [".node", grid],
  [".ele", grid],
  [".poly", grid],
  [".node", { ...grid, ".poly": undefined }],
])("Triangle's %s, mutated, gives a mesh or a refusal", (extension, files) => {
  fc.assert(
    fc.property(mutations(files[extension], WORDS), fc.constantFrom(".node", ".ele"), (bytes, named) =>
      expectMeshOrRefusal(() => readFiles({ ...files, [extension]: bytes }, named)),
    ),
    runs(150),
  );
});

test.each(VTK)("%s, mutated, gives a start or a refusal", (name) => {
  fc.assert(
    fc.property(mutations(fixture(name), WORDS), (bytes) => {
      expect(outcomeOf(() => readFrame(bytes))).not.toBe("");
    }),
    runs(100),
  );
});
