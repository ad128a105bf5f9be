import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { writeFreeFem } from "../../src/formats/meshes/freefem-write.js";
import { rectangle } from "../../src/mesh/rectangle.js";
import { summariseMesh } from "../../src/mesh/summary.js";
import { fixture, hasFreeFem, read, scratchFile } from "./support.js";

const ring = fixture("ring.msh").toString();
const plate = read(fixture("plate-4.1.msh")).mesh;

test("ring.msh is a square round a hexagon, with its labels", () => {
  const { mesh, format, notes } = read(ring);
  expect([format, notes]).toEqual(["FreeFEM", []]);
  expect(summariseMesh(mesh)).toMatchObject({
    area: expect.closeTo(16 - 1.5 * Math.sqrt(3), 10),
    boundaries: [
      { number: 1, length: expect.closeTo(8, 10) },
      { number: 2, length: expect.closeTo(4, 10) },
      { number: 4, length: expect.closeTo(4, 10) },
      { number: 7, length: expect.closeTo(6, 10) },
    ],
  });
});

test("a file without edges takes its boundaries from the vertices", () => {
  const rows = ring.trimEnd().split("\n").slice(0, -18).join("\n").replace(" 18\n", " 0\n");
  expect(read(rows).mesh).toEqual(read(ring).mesh);
});

test.each([
  [/^\d+/, "1000000000", /^m.msh, line 1: .*past the limit/],
  [/^\d+/, "5", /^m.msh, line 7: Expected 4 numbers for a triangle, but the line has 3/],
  [" 18\n", " 17\n", /goes on past the rows/],
  [" 18\n", " 19\n", /is truncated/],
  [/\n.*/, "\n0 0 0 1", /The mesh is 3D/],
])("%s changed to %j is refused", (from, to, message) => {
  expect(() => read(ring.replace(from, to))).toThrow(message);
});

test("a straight mesh reads back exactly, but for its names", () => {
  const count = fc.integer({ min: 1, max: 4 });
  fc.assert(
    fc.property(count, count, (nx, ny) => {
      const mesh = rectangle({ x: [1e-7, Math.PI], cells: [nx, ny] });
      const boundaries = mesh.boundaries.map(({ number, members }) => ({ number, members }));
      expect(read(writeFreeFem(mesh).content).mesh).toEqual({ ...mesh, boundaries });
    }),
  );
});

test("the writer says what the format loses", () => {
  expect(writeFreeFem(plate).notes).toEqual([
    'FreeFEM keeps the numbers of boundaries, not their names: "flow inlet" (1), "walls" (2), "voûte" (3).',
    'FreeFEM has one label per edge, so "walls" (2) lost what smaller boundaries also cover.',
    'FreeFEM keeps the numbers of regions, not their names: "fluid" (1), "lower half" (2).',
    'FreeFEM has one label per triangle, so "fluid" (1) lost what smaller regions also cover.',
    "FreeFEM has no curved edges: they are written as their chords.",
  ]);
  expect(writeFreeFem(read(fixture("tile-4.1.msh")).mesh).notes.at(-1)).toMatch(/no periodic pairs/);
});

test.runIf(hasFreeFem)("FreeFEM integrates over what we write", () => {
  const script = `mesh Th = readmesh("${scratchFile("ours.msh", writeFreeFem(plate).content)}");
    cout.precision(15);
    cout << int2d(Th, 2)(1.) << " " << int1d(Th, 1)(1.) << " " << int1d(Th, 3)(1.) << " " << int1d(Th, 7)(1.) << endl;`;
  const output = execFileSync("FreeFem++-nw", ["-v", "0", scratchFile("read.edp", script)], { encoding: "utf8" });
  const exact = [1, 1, 8 * Math.SQRT2 * Math.sin(Math.PI / 16), Math.sqrt(5)];
  expect(output.trim().split(" ").map(Number)).toEqual(exact.map((value) => expect.closeTo(value, 9)));
});
