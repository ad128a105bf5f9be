// The strip is [0, 2] × [0, 1]: a square and two triangles, with a line at x = 0. VTK 9.7 wrote its VTK and VTU files.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { deflateSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { CaseDocument } from "../../src/case/document/document.js";
import { readFrame, startFrom } from "../../src/case/start.js";
import { writeVtuMesh } from "../../src/formats/meshes/vtu-mesh.js";
import { summariseMesh } from "../../src/mesh/summary.js";
import { parseCase } from "../../src/node/inputs/case-file.js";
import { fixture, hasGmsh, read, scratchFile } from "./support.js";

const VTK = ["-text.vtu", "-inline.vtu", "-raw.vtu", "-base64.vtu", "-4.2.vtk", "-5.1-binary.vtk"];

test.each([...VTK, ".su2", "-fluent.msh"])("strip%s has its cells and its boundary", (ending) => {
  const { mesh, notes } = read(fixture(`strip${ending}`));
  expect(summariseMesh(mesh)).toMatchObject({ triangles: 4, area: 2 });
  const { members } = mesh.boundaries.find(({ name, number }) => name === "inlet" || number === 7);
  const xs = Array.from(members).flatMap((edge) => [0, 1].map((k) => mesh.vertices[2 * mesh.edges[2 * edge + k]]));
  expect(xs).toEqual([0, 0]);
  expect(notes).toContain("Split 1 quadrilateral into two triangles each.");
});

test.each(VTK)("strip%s starts a run from u = (x + 2y, −y) and p = 3x", (ending) => {
  const start = startFrom(readFrame(fixture(`strip${ending}`)));
  for (const [x, y] of [
    [0.2, 0.7],
    [0.8, 0.1],
    [1.2, 0.9],
    [1.9, 0.3],
  ]) {
    const values = [...start.field("velocity"), ...start.field("pressure")].map((f) => f(x, y));
    expect(values).toEqual([x + 2 * y, -y, 3 * x].map((value) => expect.closeTo(value, 12)));
  }
});

test("a curved mesh comes back from our VTU", () => {
  const { mesh } = read(fixture("plate-4.1.msh"));
  expect(summariseMesh(read(writeVtuMesh(mesh).content).mesh).area).toBeCloseTo(summariseMesh(mesh).area, 13);
});

/** A VTU file whose first array is one compressed block. */
function packed(cells, size, data) {
  const header = Buffer.from(Uint32Array.of(1, size, size, data.length).buffer);
  return `<VTKFile type="UnstructuredGrid" compressor="vtkZLibDataCompressor"><Piece NumberOfPoints="3" NumberOfCells="${cells}">
<Cells><DataArray type="Int32" Name="offsets" format="binary">${header.toString("base64")}${data.toString("base64")}</DataArray>
</Cells></Piece></VTKFile>`;
}

test.each([
  [packed(1e9, 4e9, deflateSync("")), "past the limit"],
  [packed(5e6, 2e7, deflateSync("")), "wrong size"],
  [packed(1, 4, deflateSync(Buffer.alloc(1e6))), "cannot be unpacked"],
  [packed(1, 4, deflateSync("abcd").fill(0, 9)), "cannot be unpacked"],
  [packed(1, 4, deflateSync("abcd")).replace("ZLib", "LZ4"), /LZ4.*Save it with ZLib/],
  ["# vtk DataFile Version 3.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 1000000000 float\n", "past the limit"],
  ["NDIME= 2\nNELEM= 1000000000\n", "past the limit"],
  ["(2 2)\n(10 (0 1 fffffff 0))", "past the limit"],
  [fixture("strip.su2").toString().replace("NDIME= 2", "NDIME= 3"), "3D"],
  [fixture("strip.su2").toString().replace("NELEM= 3", "NELEM= 2"), "line 6: Expected a keyword"],
  ['<VTKFile type="PUnstructuredGrid">', "one unstructured grid"],
  [gzipSync("mesh"), "gzip"],
  ["<dolfin>", "FEniCS"],
  ['<Xdmf Version="3.0">', "XDMF"],
  ["mesh3d\ndimension\n2\n", "Netgen"],
  ["*Heading\n*Node\n", "Abaqus"],
  ["  0\r\nSECTION\r\n  2\r\n", "DXF"],
  ["<svg>", "SVG"],
  ["h = 1;\nPoint (1) = {0, 0, 0};", "Gmsh geometry"],
])("file %# is refused by its cause", (content, message) => expect(() => read(content)).toThrow(message));

test("Medit's empty rows are skipped, and a dart is cut along its inner diagonal, though that is the longer", () => {
  const { mesh } = read(`MeshVersionFormatted 1 Dimension 2 Vertices 4 0 0 0 10 -1 0 8 0 0 10 1 0
Edges 2 0 0 0 1 2 3 Quadrilaterals 1 1 2 3 4 5 End`);
  expect(summariseMesh(mesh).area).toBe(8);
  expect([mesh.boundaries, mesh.regions].map(([{ members }]) => members.length)).toEqual([1, 2]);
});

function meshDisk(settings, options, saved = "disk.msh") {
  const path = scratchFile(
    "disk.geo",
    `SetFactory("OpenCASCADE"); Disk(1) = {0, 0, 0, 1}; Mesh.MeshSizeMax = 0.4; ${settings}\n`,
  );
  execFileSync("gmsh", ["-2", path, "-v", "0", ...options]);
  return readFileSync(join(dirname(path), saved));
}

test.skipIf(!hasGmsh).each([0, 1])("curved quadrilaterals keep the area of a disk (incomplete: %i)", (flag) => {
  const { mesh } = read(meshDisk(`Mesh.RecombineAll = 1; Mesh.SecondOrderIncomplete = ${flag};`, ["-order", "2"]));
  expect(summariseMesh(mesh).area).toBeCloseTo(Math.PI, 3);
});

test.skipIf(!hasGmsh).each(["msh22", "msh41"])("one partition in %s does not pass for the mesh", (format) => {
  const content = meshDisk("", ["-part", "2", "-part_split", "-format", format], "disk_1.msh");
  expect(() => read(content)).toThrow(/holds only .*partition/);
});

test.each([String.raw`"meshes\new.msh"`, String.raw`"meshes\\new.msh"`, String.raw`'meshes\new.msh'`])(
  "the Windows path %s is understood",
  (path) => {
    const { data } = new CaseDocument(`mesh.file = ${path}`, "case.toml", []);
    expect(data.mesh.file).toBe(String.raw`meshes\new.msh`);
  },
);

test("a file is found by a path with backslashes", () => {
  const path = scratchFile("case.toml", "");
  const mesh = join(dirname(path), "new.msh");
  writeFileSync(mesh, "");
  expect(parseCase(String.raw`mesh.file = ".\new.msh"`, path, false, []).inputs[0].path).toBe(mesh);
});
