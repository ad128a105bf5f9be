import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { CellMap } from "../../src/fem/cell-map.js";
import { locate } from "../../src/fem/locate.js";
import { findBoundary } from "../../src/mesh/boundaries.js";
import { checkMesh } from "../../src/mesh/check.js";
import { coarsenMesh } from "../../src/mesh/coarsen.js";
import { naca } from "../../src/mesh/geometry/naca.js";
import { box, circle } from "../../src/mesh/geometry/shapes.js";
import { meshArea } from "../../src/mesh/measure.js";
import { generateMesh } from "../../src/mesh/mesher/generate.js";
import { meshQuality } from "../../src/mesh/quality.js";
import { refineMesh } from "../../src/mesh/refine.js";
import { summariseMesh } from "../../src/mesh/summary.js";
import { solved } from "../case/channel.js";
import { geometries } from "./geometries.js";

const FAR = box({ x: [-4, 4], y: [-3, 3] });
const cellsAt = (mesh, name) => Array.from(findBoundary(mesh, name).members, (edge) => mesh.edgeCells[2 * edge]);
const greatestAngle = (mesh) => meshQuality(mesh).greatestAngle.value;

/** The distinct values of a function at the vertices, ascending. */
function levels({ vertices, vertexCount }, height) {
  const values = Array.from(
    { length: vertexCount },
    (_, v) => +height(vertices[2 * v], vertices[2 * v + 1]).toFixed(6),
  );
  return [...new Set(values.map(Math.abs))].sort((a, b) => a - b);
}

/** Any geometry, with layers of any thickness on any of its boundaries. */
const layered = fc.record({
  geometry: geometries,
  walls: fc.array(
    fc.option(
      fc.record({
        first: fc.constantFrom(1e-9, 1e-3, 0.01, 0.03, 0.1, 2),
        growth: fc.constantFrom(undefined, 1.4, 4),
        count: fc.constantFrom(undefined, undefined, 1, 3),
      }),
      { freq: 3 },
    ),
    { minLength: 7, maxLength: 7 },
  ),
});

function withAndWithout({ geometry: { options }, walls }) {
  const plain = generateMesh(options);
  const entries = plain.boundaries.flatMap(({ name }, i) =>
    walls[i] ? [[name, { ...walls[i], first: walls[i].first * options.size }]] : [],
  );
  return { plain, mesh: generateMesh({ ...options, layers: Object.fromEntries(entries) }) };
}

describe("layers on any geometry", () => {
  it("keep the domain, its names and its periodic pairs, and make no flat cell", () => {
    const property = fc.property(layered, (drawn) => {
      const { plain, mesh } = withAndWithout(drawn);
      checkMesh(mesh);
      expect(meshArea(mesh) / meshArea(plain)).toBeCloseTo(1, 8);
      expect(greatestAngle(mesh)).toBeLessThanOrEqual(Math.max(150, greatestAngle(plain)) + 1e-6);
      const [before, after] = [plain, mesh].map(summariseMesh);
      expect(after.untaggedEdges).toBe(0);
      expect(after.periodic.map((link) => link.boundaries)).toEqual(before.periodic.map((link) => link.boundaries));
      after.boundaries.forEach(({ length }, i) => expect(length / before.boundaries[i].length).toBeCloseTo(1, 8));
      // Refinement refuses periodic edges that do not match.
      checkMesh(refineMesh(mesh, []));
    });
    fc.assert(property, { numRuns: 20 });
  });

  it("survive refinement, which still finds the true curves", () => {
    const property = fc.property(layered, (drawn) => {
      const { mesh } = withAndWithout(drawn);
      expect(Math.abs(meshArea(refineMesh(mesh)) / drawn.geometry.area - 1)).toBeLessThan(2e-3 / 16);
    });
    fc.assert(property, { numRuns: 8 });
  });

  it("survive bisection and coarsening, and get no flat cell from them", () => {
    const property = fc.property(layered, fc.integer({ min: 5, max: 40 }), (drawn, stride) => {
      const { plain, mesh: coarse } = withAndWithout(drawn);
      let mesh = coarse;
      for (let round = 0; round < 4; round++) {
        const atWalls = mesh.boundaries.flatMap(({ name }) => cellsAt(mesh, name));
        mesh = refineMesh(
          mesh,
          atWalls.filter((_, k) => k % stride === round),
        );
        if (round === 2) mesh = coarsenMesh(mesh, (cell) => cell % 50 > 0, coarse.vertexCount).mesh;
        checkMesh(mesh);
        // The tip of a sharp corner is a sliver from the start.
        expect(greatestAngle(mesh)).toBeLessThan(meshQuality(plain).leastAngle.value >= 25 ? 165 : 180);
      }
      expect(meshArea(mesh) / drawn.geometry.area).toBeCloseTo(1, 2);
    });
    fc.assert(property, { numRuns: 4 });
  });
});

describe("the layers", () => {
  it("are concentric round a circle, and double in thickness", () => {
    const holes = [circle({ name: "pin", radius: 1 })];
    const mesh = generateMesh({ domain: FAR, holes, layers: { pin: { first: 0.001, count: 4 } } });
    // Thickness is measured from the chords, which subtend 15°.
    const found = levels(mesh, (x, y) => (Math.hypot(x, y) - 1) * Math.cos(Math.PI / 24));
    expect(found.slice(0, 5)).toEqual([0, 0.001, 0.003, 0.007, 0.015]);
    expect(found[5]).toBeGreaterThan(0.1);
    expect(meshQuality(mesh).leastJacobianRatio.value).toBeGreaterThan(0.6);
  });

  it.each([[[]], [[["left", "right"]]]])("run on to the ends of a channel, with the periodic pairs %j", (periodic) => {
    const layers = { bottom: { first: 0.002, growth: 1.5 } };
    const mesh = generateMesh({ domain: box(), size: 0.1, periodic, layers });
    expect(levels(mesh, (_, y) => y).slice(0, 5)).toEqual([0, 0.002, 0.005, 0.0095, 0.01625]);
    for (const side of [0, 1]) expect(levels(mesh, (x, y) => (Math.abs(x - side) < 1e-12 ? y : 0))[1]).toBe(0.002);
    expect(cellsAt(mesh, "bottom").filter((cell) => cellsAt(mesh, "left").includes(cell))).toEqual([]);
  });

  it("let every point be located, in cells far thinner than their bulge and on the true wall", () => {
    const wing = naca({ name: "wing", code: "2412" });
    const mesh = generateMesh({ domain: FAR, holes: [wing], size: 2, growth: 0.5, layers: { wing: 1e-6 } });
    const map = new CellMap(mesh);
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      map.setCell(cell).at(0.45, 0.1);
      expect(locate(mesh, [map.x, map.y])?.cell).toBe(cell);
    }
    for (const { curve } of wing.pieces)
      for (let k = 1; k < 50; k++) expect(locate(mesh, curve.at(k / 50))).toBeDefined();
  });

  it("resolve the asymptotic suction layer with few unknowns", async () => {
    const { summary } = await solved(`equation = "navier-stokes"
      mesh = { size = 0.25, domain = { shape = "rectangle" }, layers = { bottom = 0.002 } }
      physics = { viscosity = 0.002 }
      boundary = { left = { periodic = "right" }, bottom = { velocity = [0, -1] }, top = { velocity = [1, -1] } }
      exact = { velocity = ["1 - exp(-y/0.002)", -1], pressure = 0 }
      initial = { velocity = [1, -1] }
      scheme = { name = "galerkin", degree = 3 }`);
    expect(summary.unknowns).toBeLessThan(1200);
    expect(summary.errors[0].l2).toBeLessThan(1e-4);
  });

  it("vanish where the cells are already as small", () => {
    const options = { domain: FAR, holes: [naca({ name: "wing", code: "2412" })], boundarySizes: { wing: 0.05 } };
    expect(generateMesh({ ...options, layers: { wing: 0.05 } })).toEqual({
      ...generateMesh(options),
      curves: expect.any(Array),
    });
  });

  it.each([
    [{ botom: 0.01 }, /no boundary "botom".*Did you mean "bottom"/],
    [{ top: 0 }, /"top" need a "first" that is a finite number greater than 0, not 0/],
    [{ top: {} }, /"first".*not undefined/],
    [{ top: { first: NaN } }, /"first".*not NaN/],
    [{ top: { first: 0.01, count: 1.5 } }, /"count" that is a whole number/],
    [{ top: { first: 0.01, growth: 0.2 } }, /"growth" that is from 1.1 to 4, not 0.2/],
  ])("refuse %j", (layers, message) => expect(() => generateMesh({ domain: box(), layers })).toThrow(message));
});
