import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { meshConvert } from "../../src/cli/mesh-convert.js";
import { rectangle } from "../../src/mesh/rectangle.js";
import { OutputError } from "../../src/node/files.js";
import { loadMesh } from "../../src/node/inputs/load-mesh.js";
import { saveMesh } from "../../src/node/inputs/save-mesh.js";
import { fixture, python, read, readWithMeshio, scratchFile } from "./support.js";

const plate = read(fixture("plate-4.1.msh")).mesh;

test("the extension chooses the format, and the file is replaced whole", async () => {
  const path = scratchFile("plaque percée.MSH", "old");
  expect(await saveMesh(plate, path)).toEqual({ format: "Gmsh 4.1 text", notes: [] });
  expect(await loadMesh(path)).toEqual(plate);
  expect(readdirSync(dirname(path))).toHaveLength(1);
});

test("a format or a destination that will not do is refused", async () => {
  const folder = dirname(scratchFile("a", ""));
  await expect(saveMesh(plate, join(folder, "a.mesh"))).rejects.toThrow("names no format");
  await expect(saveMesh(plate, join(folder, "a.msh"), { format: "freefm" })).rejects.toThrow('mean "freefem"');
  await expect(saveMesh(plate, folder, { format: "vtu" })).rejects.toThrow("is a folder");
  await expect(saveMesh(plate, join(folder, "no", "a.msh"))).rejects.toThrow(OutputError);
});

test("mesh convert never overwrites its input", async () => {
  const input = scratchFile("m.msh.partial", fixture("plate.mesh"));
  const link = join(dirname(input), "link.msh");
  symlinkSync(input, link);
  for (const output of [input, link, input.replace(".partial", "")]) {
    await expect(meshConvert(input, output, { format: "gmsh" })).rejects.toThrow("would destroy the input");
  }
  expect(readFileSync(input)).toEqual(fixture("plate.mesh"));
});

test("mesh convert --json prints one value, with what was lost", async () => {
  const [out] = [process.stdout, process.stderr].map((stream) => vi.spyOn(stream, "write").mockReturnValue(true));
  onTestFinished(() => void vi.restoreAllMocks());
  const input = scratchFile("in.msh", fixture("plate-2.2.msh"));
  await meshConvert(input, `${input}.msh`, { format: "FreeFEM", json: true });
  expect(JSON.parse(out.mock.calls.join(""))).toMatchObject({
    from: "Gmsh 2.2 text",
    format: "FreeFEM",
    triangles: 19,
    notes: expect.arrayContaining([expect.stringContaining("no curved edges")]),
  });
});

test.runIf(python)("meshio reads the cells and labels of our VTU", async () => {
  const paths = ["curved.vtu", "straight.vtu"].map((name) => scratchFile(name, ""));
  await saveMesh(plate, paths[0]);
  await saveMesh(rectangle({ cells: [1, 1] }), paths[1]);
  const [curved, straight] = readWithMeshio("vtu", paths);
  expect(curved.cells.map(({ type, nodes }) => `${nodes.length} ${type}`)).toEqual(["19 triangle6", "12 line3"]);
  const arc = curved.cells[1].nodes.filter((_, i) => curved.cellData.boundary[1][i] === 3).flat();
  const radii = arc.map((node) => Math.hypot(curved.points[node][0] - 1, curved.points[node][1]));
  expect(radii).toEqual(Array(12).fill(expect.closeTo(Math.SQRT2, 12)));
  expect(curved.cellData.region[0].filter((label) => label === 2)).toHaveLength(8);
  expect(straight.cells.map(({ nodes }) => nodes.join(" "))).toEqual(["0,1,3 0,3,2", "0,1 1,3 3,2 2,0"]);
  expect(straight.cellData.boundary[1]).toEqual([1, 2, 3, 4]);
});
