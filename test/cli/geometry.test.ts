import { rmSync } from "node:fs";
import { expect, it } from "vitest";
import { writeGmsh } from "../../src/formats/meshes/gmsh-write.js";
import { rectangle } from "../../src/mesh/rectangle.js";
import { workspace } from "./defcor.js";

const flow = (mesh) => `equation = "navier-stokes"
mesh = ${mesh}
physics.viscosity = 1
boundary.top.velocity = [1, 0]
scheme.name = "galerkin"
`;
const BLOCK = flow(
  `{ size = "nu/3", domain.shape = "rectangle", holes.block = { shape = "polygon", file = "pièce 1.CSV" } }`,
);
const FILES = { "in/case.toml": BLOCK, "in/pièce 1.CSV": "x,y\n0.3,0.3\n0.7,0.3\n0.7,0.6\n0.3,0.6\n" };

it("writes the mesh of a case, and never over an input", () => {
  const { defcor, read } = workspace(FILES);
  const written = JSON.parse(defcor("mesh", "generate", "in/case.toml", "--json").stdout);
  expect(written).toMatchObject({ file: "case.msh", area: expect.closeTo(0.88, 12) });
  expect(JSON.parse(defcor("mesh", "info", "case.msh", "--json").stdout).triangles).toBe(written.triangles);
  expect(defcor("mesh", "generate", "in/case.toml", "in/pièce 1.CSV", "--format", "gmsh").status).toBe(2);
  expect(read("in/pièce 1.CSV")).toBe(FILES["in/pièce 1.CSV"]);
});

it("keeps the outlines in the run folder", () => {
  const { defcor, path, read } = workspace(FILES);
  expect(defcor("run", "in/case.toml", "--out", "first").status).toBe(0);
  rmSync(path("in"), { recursive: true });
  expect(defcor("run", "first/case.toml", "--out", "second").status).toBe(0);
  expect(read("second/mesh.msh")).toBe(read("first/mesh.msh"));
});

it("refines a stored mesh only when asked again", () => {
  const files = {
    "case.toml": flow('{ file = "a.msh", refine = 1 }'),
    "a.msh": writeGmsh(rectangle({ cells: [2, 2] })),
  };
  const { defcor } = workspace(files);
  const triangles = (...words) => JSON.parse(defcor("run", ...words, "--out", "r", "--json").stdout).triangles;
  expect(triangles("case.toml")).toBe(32);
  expect(triangles("r/case.toml", "--set", "mesh.refine=1")).toBe(128);
  expect(triangles("r/case.toml")).toBe(128);
});
