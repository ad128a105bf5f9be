import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { writeGmsh } from "../../src/formats/meshes/gmsh-write.js";
import { buildMesh } from "../../src/mesh/build.js";
import { rectangle } from "../../src/mesh/rectangle.js";
import { summariseMesh } from "../../src/mesh/summary.js";
import { scrambledSquares } from "../mesh/raw-meshes.js";
import { fixture, hasGmsh, python, read, readWithMeshio, scratchFile } from "./support.js";

const plate = read(fixture("plate-4.1.msh")).mesh;
const box = rectangle({ cells: [2, 1] });

test("a mesh reads back exactly, without notes", () => {
  fc.assert(
    fc.property(scrambledSquares, ({ raw }) => {
      const { mesh } = buildMesh(raw);
      expect(read(writeGmsh(mesh))).toStrictEqual({ mesh, format: "Gmsh 4.1 text", notes: [] });
    }),
  );
});

test("parts that Gmsh cannot number keep their labels as names", () => {
  const members = Int32Array.of(0);
  const boundaries = [{ name: 'the "lid"' }, { number: -3 }, { number: 4 }].map((label) => ({ ...label, members }));
  expect(read(writeGmsh({ ...box, boundaries })).mesh.boundaries).toEqual([
    { number: 4, members },
    { name: 'the "lid"', number: 5, members },
    { name: "-3", number: 6, members },
  ]);
});

test.runIf(hasGmsh)("Gmsh converts what we write without loss", () => {
  for (const mesh of [plate, box]) {
    const path = scratchFile("ours.msh", writeGmsh(mesh));
    const log = execFileSync("gmsh", [path, "-save", "-format", "msh22", "-bin", "-o", `${path}.msh`, "-v", "2"]);
    const expected = summariseMesh(mesh);
    expect(log.toString()).toBe("");
    expect(summariseMesh(read(readFileSync(`${path}.msh`)).mesh)).toEqual({
      ...expected,
      area: expect.closeTo(expected.area, 14),
    });
  }
});

test.runIf(python)("meshio reads what we write", () => {
  const paths = [plate, box].map((mesh) => scratchFile("ours.msh", writeGmsh(mesh)));
  const [curved, straight] = readWithMeshio("gmsh", paths);
  const cells = (file, type) => file.cells.flatMap((block) => (block.type === type ? block.nodes : []));
  expect([cells(curved, "triangle6").length, cells(curved, "line3").length]).toEqual([19, 12]);
  expect(curved.fieldData).toMatchObject({ "flow inlet": [1, 1], voûte: [3, 1], "lower half": [2, 2] });
  expect(cells(straight, "triangle").flat()).toEqual([...box.triangles]);
  expect(straight.points.flatMap(([x, y]) => [x, y])).toEqual([...box.vertices]);
});
