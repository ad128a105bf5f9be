import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { readMesh } from "../../src/formats/meshes/read-mesh.js";

export const fixtureUrl = (name) => new URL(`../fixtures/meshes/${name}`, import.meta.url);
export const fixture = (name) => readFileSync(fixtureUrl(name));
export const read = (content) => readMesh(Buffer.from(content), "m.msh");

/** Writes a file that is removed after the test, and returns its path. */
export function scratchFile(name, content) {
  const folder = mkdtempSync(join(tmpdir(), "defcor-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

export const hasGmsh = spawnSync("gmsh", ["--version"]).status === 0;

/** A Python that has meshio, if there is one. */
export const python = ["/usr/bin/python3", "python3"].find(
  (command) => spawnSync(command, ["-c", "import meshio"]).status === 0,
);

/** What meshio finds in each of some files. */
export function readWithMeshio(format, paths) {
  const script = `
import json, meshio, sys
def dump(mesh):
    cells = [dict(type=block.type, nodes=block.data) for block in mesh.cells]
    return dict(points=mesh.points, cells=cells, pointData=mesh.point_data, cellData=mesh.cell_data, fieldData=mesh.field_data)
print(json.dumps([dump(meshio.read(path, "${format}")) for path in sys.argv[1:]], default=lambda a: a.tolist()))`;
  return JSON.parse(execFileSync(python, ["-c", script, ...paths], { encoding: "utf8" }));
}

export const hasFreeFem = spawnSync("FreeFem++-nw", ["-v", "0"]).error === undefined;

/** A mesh in Triangle's format, by extension. */
export const grid = Object.fromEntries(
  [".node", ".ele", ".poly"].map((end) => [end, fixture(`grid${end}`).toString()]),
);

/** Reads the file with one extension among its companions. */
export function readFiles(files, named = ".node") {
  const source = (end) => (files[end] === undefined ? undefined : { name: `m${end}`, bytes: Buffer.from(files[end]) });
  return readMesh(source(named).bytes, `m${named}`, source);
}

/** The same text as other editors and systems save it. */
export const savedOtherwise = [
  (text) => `\uFEFF${text}`,
  (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  (text) => Buffer.from(text, "utf16le").swap16(),
  (text) => text.replaceAll("\n", "\r\n"),
  (text) => text.replaceAll("\n", "\r"),
  (text) => text.replaceAll("\n", " \n\n").replaceAll(/(?<=\d) /g, "\t"),
  (text) => `2D mesh, version 3\n${text.trimEnd()}`,
  (text) => text.replaceAll(/(?<= |^)-?\d+\.\d+(?= )/gm, (number) => `${number}D+00`),
];
