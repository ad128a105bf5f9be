import { execFileSync } from "node:child_process";
import { truncateSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test, vi } from "vitest";
import { meshInfo } from "../../src/cli/mesh-info.js";
import { InputError } from "../../src/errors.js";
import { meshArea } from "../../src/mesh/measure.js";
import { loadMesh, loadMeshFile } from "../../src/node/inputs/load-mesh.js";
import { fixture, fixtureUrl, grid, readFiles, scratchFile } from "./support.js";

const plate = fileURLToPath(fixtureUrl("plate-4.1.msh"));

async function printed(options) {
  const [out, error] = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, "write").mockReturnValue(true),
  );
  onTestFinished(() => void vi.restoreAllMocks());
  await meshInfo(plate, options);
  return [out, error].map((spy) => spy.mock.calls.join(""));
}

test("the curved cylinder mesh loads from a URL, with the area of the benchmark's domain", async () => {
  const mesh = await loadMesh(new URL("../../meshes/cylinder-medium-curved.msh", import.meta.url));
  expect(meshArea(mesh)).toBeCloseTo(2.2 * 0.41 - Math.PI * 0.05 ** 2, 8);
});

test("the name of a file does not decide its format", async () => {
  expect((await loadMesh(scratchFile("plaque percée.MSH", fixture("plate.mesh")))).cellCount).toBe(19);
});

test("a missing file and a folder are bad input", async () => {
  await expect(loadMesh("absent.msh")).rejects.toEqual(
    new InputError("absent.msh: There is no such file. Check the path."),
  );
  await expect(loadMesh(dirname(plate))).rejects.toThrow("This is a folder");
});

test("mesh info --json prints one value, and its notes elsewhere", async () => {
  const [out, error] = await printed({ json: true });
  expect(JSON.parse(out)).toMatchObject({ triangles: 19, boundaryEdges: 11, area: expect.closeTo(1 + Math.PI / 2, 3) });
  expect(error).toContain("Note: Dropped 1 node");
});

test("mesh info lists the boundaries and the quality", async () => {
  const [out] = await printed({});
  expect(out).toMatch(/^Boundary edges +11 \(2 untagged\)$/m);
  expect(out).toMatch(/^Boundary +"flow inlet" \(1\): 2 edges, length 1$/m);
  expect(out).toMatch(/^Least angle +26.57° at \(/m);
});

test("Triangle's companions are found in any letter case", async () => {
  const path = scratchFile("Ma grille.1.Ele", grid[".ele"]);
  writeFileSync(path.replace(".Ele", ".NODE"), grid[".node"]);
  writeFileSync(path.replace(".Ele", ".poly"), grid[".poly"]);
  const { mesh, paths } = await loadMeshFile(path);
  expect([mesh, paths.length]).toEqual([readFiles(grid).mesh, 3]);
});

test("an accent in a path may be typed either way, and a misspelt name gets the nearest", async () => {
  const path = scratchFile("voûte.msh".normalize("NFD"), fixture("plate.mesh"));
  expect((await loadMesh(path.normalize("NFC"))).cellCount).toBe(19);
  await expect(loadMesh(path.replace(".msh", ".mhs"))).rejects.toThrow("Did you mean");
});

test.skipIf(process.platform === "win32")("a pipe is refused without waiting for it", async () => {
  const path = `${scratchFile("m", "")}.msh`;
  execFileSync("mkfifo", [path]);
  await expect(loadMesh(path)).rejects.toThrow("a device or a pipe");
});

test.each([
  ["", 3e9, "past the limit of 2 GB"],
  ["", 1.9e9, "not recognised"],
  ["$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 1000000000 1 9\n", 1.9e9, "line 5: A mesh of 1,000,000,000 nodes"],
  ["MeshVersionFormatted 1\nVertices 1000000000\n", 1.9e9, "line 2: A mesh of 1,000,000,000 nodes"],
])("a huge file that starts with %j is refused by its head", async (head, size, message) => {
  const path = scratchFile("huge.msh", head);
  truncateSync(path, size);
  await expect(loadMesh(path)).rejects.toThrow(message);
});
