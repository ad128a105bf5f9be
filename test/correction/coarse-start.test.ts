import { expect, test } from "vitest";
import { galerkin, navierStokes, rectangle, solve, velocity } from "../../src/browser.js";
import { Mixing } from "../../src/correction/nonlinear/mixing.js";
import { createLayout, interpolateFields } from "../../src/fem/layout.js";
import { prolong } from "../../src/fem/prolongation.js";
import { lagrangeSpace } from "../../src/fem/space.js";
import { maxDistance } from "../../src/linalg/vector.js";
import { cellArea, cellDiameter, edgeLength, meshArea } from "../../src/mesh/measure.js";
import type { Mesh } from "../../src/mesh/mesh.js";
import { thin } from "../../src/mesh/thinning.js";

const sum = (members: Int32Array, of: (member: number) => number) => members.reduce((all, i) => all + of(i), 0);

/** Graded towards x = 0, with a region below y = 1/2 and a tag on a part of the bottom. */
function graded(): Mesh {
  const plain = rectangle({ cells: [40, 40] });
  const vertices = plain.vertices.map((value, i) => (i % 2 === 0 ? (8 ** value - 1) / 7 : value));
  const lower = Int32Array.from({ length: plain.cellCount }, (_, cell) => cell).filter((cell) =>
    plain.triangles.subarray(3 * cell, 3 * cell + 3).every((v) => vertices[2 * v + 1] <= 0.5),
  );
  const patch = plain.boundaries[0].members.filter((edge) => vertices[2 * plain.edges[2 * edge]] < 0.3);
  const boundaries = [...plain.boundaries, { name: "patch", members: patch }];
  return { ...plain, vertices, boundaries, regions: [{ name: "lower", members: lower }] };
}

test("thinning keeps the domain, its tagged parts and its grading", () => {
  const fine = graded();
  const { mesh } = thin(fine, 300);
  expect(mesh.cellCount).toBeLessThanOrEqual(300);
  expect(meshArea(mesh)).toBeCloseTo(1, 12);
  expect(sum(mesh.regions[0].members, (cell) => cellArea(mesh, cell))).toBeCloseTo(0.5, 12);
  expect(mesh.boundaries.map(({ name }) => name)).toEqual(fine.boundaries.map(({ name }) => name));
  const lengths = (of: Mesh) => of.boundaries.map(({ members }) => sum(members, (edge) => edgeLength(of, edge)));
  lengths(mesh).forEach((length, i) => expect(length).toBeCloseTo(lengths(fine)[i], 12));
  const shareOnLeft = (of: Mesh) => of.vertices.filter((x, i) => i % 2 === 0 && x < 0.25).length / of.vertexCount;
  // The coarse mesh has about a dozen columns of vertices. An even one would have a share of 0.25.
  expect(Math.abs(shareOnLeft(mesh) - shareOnLeft(fine))).toBeLessThan(1 / 12);
  for (let cell = 0; cell < mesh.cellCount; cell++) expect(cellDiameter(mesh, cell)).toBeLessThan(0.5);
});

test("prolongation is exact for a polynomial of the space's degree", () => {
  const fine = graded();
  const thinned = thin(fine, 300);
  const [from, to] = [thinned.mesh, fine].map((mesh) =>
    createLayout([{ name: "u", test: "v", components: 2, space: lagrangeSpace(mesh, 3) }]),
  );
  const [coarse, exact] = [from, to].map((layout) => interpolateFields(layout, [(x, y) => [x * y * y, x ** 3 - y]], 0));
  expect(maxDistance(prolong(thinned, from, coarse, to), exact, to.size)).toBeLessThan(1e-12);
});

test("mixing solves n linear equations in n + 1 steps, where the plain iteration diverges", () => {
  const slopes = [0.1, 0.7, 1.5, 3];
  const vectors: Record<string, Float64Array> = {};
  const mixing = new Mixing((name) => (vectors[name] ??= new Float64Array(4)), 4);
  const x = new Float64Array(4);
  for (let step = 0; step < 5; step++) {
    const update = x.map((value, i) => slopes[i] * value - 1);
    update.forEach((value, i) => (x[i] -= value));
    mixing.mix(x, update);
  }
  slopes.forEach((slope, i) => expect(x[i]).toBeCloseTo(1 / slope, 9));
});

const mesh = rectangle({ cells: [54, 54] });
const cavity = { mesh, viscosity: 1 / 400, boundary: { top: velocity((x) => [16 * (x * (1 - x)) ** 2, 0]) } };

test("a large flow needs one factorisation of its own, and has the solution that it has without a coarse start", () => {
  const flow = navierStokes(cavity);
  const [started, plain] = [flow, { ...flow, coarsened: undefined }].map((problem) => solve(problem, galerkin()));
  expect(started.work.factorisations).toBe(1);
  expect(started.work.coarseStart?.factorisations).toBeGreaterThan(0);
  expect(plain.work.coarseStart).toBeUndefined();
  expect(maxDistance(started.stages[0].values, plain.stages[0].values, flow.size)).toBeLessThan(1e-9);
});

test("a coarse start that misleads is dropped", () => {
  const flow = navierStokes({ ...cavity, viscosity: 1 / 10 });
  const coarsened: typeof flow.coarsened = (share) => {
    const coarse = flow.coarsened?.(share);
    return coarse && { ...coarse, prolong: (values) => coarse.prolong(values).map((_, i) => 1e3 * Math.sin(i * i)) };
  };
  const [misled, right] = [{ ...flow, coarsened }, flow].map((problem) => solve(problem, galerkin()));
  expect(maxDistance(misled.stages[0].values, right.stages[0].values, flow.size)).toBeLessThan(1e-9);
});
