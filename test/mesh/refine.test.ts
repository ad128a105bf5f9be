import fc from "fast-check";
import { expect, test } from "vitest";
import { rectangle, refineMesh } from "../../src/index.js";
import { buildMesh } from "../../src/mesh/build.js";
import { checkMesh } from "../../src/mesh/check.js";
import { cellArea, meshArea } from "../../src/mesh/measure.js";
import { linkBetween, pairEdges } from "../../src/mesh/periodic.js";
import { jitteredSquare, mappedSquare, orders, quarterRing } from "../support.js";
import { scrambledSquares } from "./raw-meshes.js";

const point = (values, i) => [values[2 * i], values[2 * i + 1]];
const cellsAt = (mesh, vertex) =>
  [...Array(mesh.cellCount).keys()].filter((cell) => mesh.triangles.subarray(3 * cell, 3 * cell + 3).includes(vertex));

/** What no refinement changes: the area of each region, and how far each boundary runs in x. */
const measures = (mesh) => [
  meshArea(mesh),
  ...mesh.regions.map(({ members }) => members.reduce((sum, cell) => sum + cellArea(mesh, cell), 0)),
  ...mesh.boundaries.map(({ members }) =>
    members.reduce(
      (sum, e) => sum + Math.abs(mesh.vertices[2 * mesh.edges[2 * e]] - mesh.vertices[2 * mesh.edges[2 * e + 1]]),
      0,
    ),
  ),
];

test("any sequence of refinements keeps the mesh conforming, with its shape and its parts", () => {
  const marks = fc.array(fc.option(fc.array(fc.nat(), { minLength: 1 }), { nil: undefined }), { maxLength: 3 });
  fc.assert(
    fc.property(
      scrambledSquares.filter(({ lift }) => lift < 0.1),
      marks,
      ({ raw }, rounds) => {
        const coarse = buildMesh(raw).mesh;
        let mesh = coarse;
        for (const round of rounds) {
          const cells = round && new Set(round.map((cell) => cell % mesh.cellCount));
          const fine = refineMesh(mesh, cells);
          expect(fine.cellCount).toBeGreaterThanOrEqual(mesh.cellCount + (cells?.size ?? 3 * mesh.cellCount));
          mesh = fine;
        }
        checkMesh(mesh);
        // A hanging node would open a hole, and change Euler's characteristic.
        expect(mesh.vertexCount - mesh.edgeCount + mesh.cellCount).toBe(1);
        expect(mesh.boundaries.map(({ name }) => name)).toEqual(coarse.boundaries.map(({ name }) => name));
        measures(coarse).forEach((value, i) => expect(measures(mesh)[i]).toBeCloseTo(value, 11));
      },
    ),
  );
});

test("bisection towards a point stays local, and makes at most four shapes from each cell", () => {
  const coarse = jitteredSquare([2, 2], 3);
  let mesh = coarse;
  for (let round = 0; round < 30; round++) mesh = refineMesh(mesh, cellsAt(mesh, 4));
  const shapes = new Set();
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const corners = [0, 1, 2].map((k) => point(mesh.vertices, mesh.triangles[3 * cell + k]));
    const sides = corners.map(([x, y], k) => Math.hypot(x - corners[(k + 1) % 3][0], y - corners[(k + 1) % 3][1]));
    shapes.add(
      sides
        .sort((a, b) => a - b)
        .map((side) => (side / sides[2]).toFixed(5))
        .join(),
    );
  }
  expect(shapes.size).toBeLessThanOrEqual(4 * coarse.cellCount);
  expect(mesh.cellCount).toBeLessThan(30 * 20);
  expect(Math.max(...cellsAt(mesh, 4).map((cell) => cellArea(mesh, cell)))).toBeLessThan(2 ** -30);
});

test("new nodes lie on the true curves, so the area converges at fourth order", () => {
  const ring = quarterRing(2);
  const halfway = (x0, y0, x1, y1) =>
    [x0 + x1, y0 + y1].map((sum) => (sum * Math.hypot(x0, y0)) / Math.hypot(x0 + x1, y0 + y1));
  const meshes = [{ ...ring, curves: [1, 3].map((side) => ({ members: ring.boundaries[side].members, halfway })) }];
  for (const i of [0, 1]) meshes.push(refineMesh(meshes[i]));
  for (const order of orders(meshes.map((mesh) => Math.abs(meshArea(mesh) - (3 * Math.PI) / 4))))
    expect(order).toBeCloseTo(4, 1);

  let mesh = meshes[0];
  for (let round = 0; round < 12; round++) mesh = refineMesh(mesh, cellsAt(mesh, 0));
  for (const edge of mesh.boundaries[3].members) {
    expect(Math.hypot(...point(mesh.vertices, mesh.edges[2 * edge]))).toBeCloseTo(1, 13);
    expect(Math.hypot(...point(mesh.midpoints, edge))).toBeCloseTo(1, 8);
  }
});

test("periodic sides are split alike", () => {
  const square = rectangle({ cells: [3, 3] });
  let mesh = { ...square, periodic: [linkBetween(square, square.boundaries[3].members, square.boundaries[1].members)] };
  for (let round = 0; round < 8; round++) mesh = refineMesh(mesh, cellsAt(mesh, 0));
  expect(pairEdges(mesh, mesh.periodic[0])).toHaveLength(2 * (3 + 4));
});

test("a thin cell that arches far beyond its height is bisected until its children are sound", () => {
  const arch = mappedSquare([1, 4], (x, y) => [x, y * (1 + 0.8 * x * (1 - x))]);
  expect(meshArea(refineMesh(refineMesh(arch, Array(8).keys()), Array(16).keys()))).toBeCloseTo(meshArea(arch), 12);
});

test("a curve that would fold the new cells is refused", () => {
  const arch = mappedSquare([1, 1], (x, y) => [x, y * (1 + 0.1 * x * (1 - x))]);
  const curves = [{ members: Int32Array.of(0), halfway: () => [0.5, 0.5] }];
  expect(() => refineMesh({ ...arch, curves })).toThrow(/too thin for its curved side/);
});

test("a cell that does not exist is refused", () => {
  expect(() => refineMesh(rectangle({ cells: [1, 1] }), [2])).toThrow(/no cell 2/);
});
