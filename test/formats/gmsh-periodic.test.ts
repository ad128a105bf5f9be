import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { writeGmsh } from "../../src/formats/meshes/gmsh-write.js";
import { linkBetween } from "../../src/mesh/periodic.js";
import { summariseMesh } from "../../src/mesh/summary.js";
import { mappedSquare } from "../support.js";
import { fixture, hasGmsh, python, read, readWithMeshio, scratchFile } from "./support.js";

const tile = fixture("tile-4.1.msh").toString();
const withLinks = (...links) => tile.replace(/(?<=\$Periodic\n)[^$]*/, `${links.length}\n${links.join("\n")}\n`);
const pairs = ({ mesh }) => summariseMesh(mesh).periodic.map(({ shift, edges }) => [...shift, edges]);
const ACROSS = "16 1 0 0 2 0 1 0 0 0 0 1 0 0 0 0 1";
/** The tags of the nodes in the middle of the right and the left side. */
const MIDDLES = "7 10";

/** Curved periodic sides, of which one is partly tagged and the other not at all. */
const wavy = (() => {
  const mesh = mappedSquare([2, 3], (s, t) => [s + 0.1 * Math.sin(3 * t), t]);
  const [, right, , left] = mesh.boundaries.map(({ members }) => members);
  const boundaries = [{ name: "gate", number: 1, members: right.slice(0, 1) }];
  return { ...mesh, boundaries, periodic: [linkBetween(mesh, left, right)] };
})();

test.each(["2.2", "2.2-binary", "4.1", "4.1-binary"])("tile-%s.msh is periodic both ways", (version) => {
  const file = read(fixture(`tile-${version}.msh`));
  expect(file.notes.join()).not.toMatch(/periodic/i);
  expect(pairs(file)).toEqual([
    [2, 0, 2],
    [0, 1, 3],
  ]);
});

test.each([
  ["a matrix alone", [`1 2 4 ${ACROSS} 0`]],
  ["nodes alone", [`1 2 4 0 3 2 1 ${MIDDLES} 3 4`]],
  ["neither", ["1 2 4 0 0"]],
  ["ends that are paired as points", ["0 2 1 0 1 2 1", "0 3 4 0 1 3 4", `1 2 4 0 1 ${MIDDLES}`]],
  ["a link given twice", ["1 2 4 0 0", "1 4 2 0 0"]],
])("a pair is found from %s", (_, links) => {
  expect(pairs(read(withLinks(...links)))).toEqual([[2, 0, 2]]);
});

test.each([
  ["1 2 4 16 -1 0 0 2 0 -1 0 1 0 0 1 0 0 0 0 1 0", "curves 4 and 2 unpaired.*without turning"],
  [`1 2 4 0 3 2 4 ${MIDDLES} 3 1`, "curves 4 and 2 unpaired.*without turning"],
  ["1 2 2 0 0", "not opposite sides"],
  ["1 8 9 0 0", "no edge of the outline"],
  ["0 2 1 0 1 2 1", "pairs no curves"],
])("the link %j is no translation across the domain, and gets a note", (link, note) => {
  const { mesh, notes } = read(withLinks(link));
  expect([mesh.periodic, notes]).toEqual([undefined, [expect.stringMatching(note)]]);
});

test("sides that do not match are refused", () => {
  expect(() => read(withLinks(`1 2 4 ${ACROSS.replace("2", "3")} 0`))).toThrow(/^m.msh: .* has no partner/);
});

test("links read back exactly", () => {
  for (const mesh of [read(tile).mesh, wavy]) expect(read(writeGmsh(mesh)).mesh).toEqual(mesh);
});

test.runIf(hasGmsh)("Gmsh keeps the links that we write", () => {
  for (const mesh of [read(tile).mesh, wavy]) {
    const path = scratchFile("ours.msh", writeGmsh(mesh));
    const log = execFileSync("gmsh", [path, "-save", "-format", "msh41", "-bin", "-o", `${path}.msh`, "-v", "1"]);
    expect(log.toString()).toBe("");
    expect(pairs(read(readFileSync(`${path}.msh`)))).toEqual(pairs({ mesh }));
  }
});

test.runIf(python)("meshio opens a file with links", () => {
  const [{ points }] = readWithMeshio("gmsh", [scratchFile("ours.msh", writeGmsh(wavy))]);
  expect(points).toHaveLength(5 * 7);
});
