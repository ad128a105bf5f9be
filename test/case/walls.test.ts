import { describe, expect, test } from "vitest";
import { alongLine } from "../../src/analysis/lines.js";
import { CaseDocument } from "../../src/case/document/document.js";
import { parseOverride } from "../../src/case/document/override.js";
import { prepare } from "../../src/case/simulation.js";
import {
  convectionDiffusion,
  fixedValue,
  flux,
  forceOn,
  galerkin,
  navierStokes,
  noSlip,
  outflow,
  rectangle,
  refineMesh,
  solve,
  traction,
} from "../../src/index.js";
import { buildMesh } from "../../src/mesh/build.js";
import { checkMesh } from "../../src/mesh/check.js";
import { slitMesh, twinEdges } from "../../src/mesh/slit.js";
import { CHANNEL, prepared, solved } from "./channel.js";

const grid = rectangle({ x: [0, 2], cells: [4, 4] });

function withLine(holds) {
  const isOn = (vertex) => holds(grid.vertices[2 * vertex], grid.vertices[2 * vertex + 1]);
  const members = new Int32Array(grid.edgeCount)
    .map((_, edge) => edge)
    .filter((edge) => grid.edges.subarray(2 * edge, 2 * edge + 2).every(isOn));
  return { ...grid, boundaries: [...grid.boundaries, { name: "line", members }] };
}
const gate = withLine((x) => x === 1);
const fin = withLine((x, y) => y === 0.5 && x >= 0.5 && x <= 1.5);

const FLOW = `equation = "navier-stokes"
mesh.file = "mesh"
physics.viscosity = 0.1
scheme.name = "galerkin"
probes = { before = [0.5, 0.4], after = [1.5, 0.4] }
boundary = { left = { traction = [1, 0] }, right = { type = "outflow" } }
`;
const FORCE = 'forces.line={"reference_speed": 1, "reference_length": 1}';

async function run(mesh, ...sets) {
  const host = { version: "0.0.0", loadMesh: () => Promise.resolve({ mesh, notes: [] }) };
  const steps = (await prepare(new CaseDocument(FLOW, "case.toml", sets.map(parseOverride)), host)).run();
  for (let next = steps.next(); ; next = steps.next()) if (next.done) return next.value;
}

describe("a line inside the mesh", () => {
  test.each(["no-slip", "slip"])("holds back the pressure as a %s gate", async (type) => {
    const { probes, forces } = await run(gate, `boundary.line.type="${type}"`, FORCE);
    expect(probes.before.velocity[0]).toBeCloseTo(0, 10);
    expect(probes.before.pressure - probes.after.pressure).toBeCloseTo(1, 10);
    expect(forces.line.x.final).toBeCloseTo(1, 10);
  });

  test("does so in a program too, where it also insulates", () => {
    const boundary = { left: traction([1, 0]), right: outflow, line: noSlip };
    const flow = navierStokes({ mesh: gate, viscosity: 1, boundary });
    expect(forceOn(solve(flow, galerkin()), "line").x).toBeCloseTo(1, 10);
    expect(convectionDiffusion({ mesh: gate, diffusivity: 1, velocity: flow }).mesh).toBe(flow.mesh);
    const ends = { left: fixedValue(1), right: fixedValue(-1), line: flux(0) };
    const { stages } = solve(convectionDiffusion({ mesh: gate, diffusivity: 1, boundary: ends }), galerkin());
    for (const value of stages[0].values) expect(Math.abs(value)).toBeCloseTo(1, 10);
  });

  test("leaves a stream along it alone if it slips, even at its ends", async () => {
    const slipping = ["line", "top", "bottom"].map((name) => `boundary.${name}.type="slip"`);
    const { probes } = await run(fin, 'boundary.left={"velocity": [1, 0]}', ...slipping);
    expect(probes.before.velocity[0]).toBeCloseTo(1, 8);
  });

  test("stays open without a condition, and has no force", async () => {
    expect((await run(fin)).boundaries).toContainEqual({ name: "line", type: "open", edges: 2, isDefault: true });
    for (const method of ["residual", "surface"])
      await expect(run(fin, FORCE, `forces.line.method="${method}"`)).rejects.toThrow("Give it a condition");
  });

  test("is slit but for its free ends, and both sides are refined together", () => {
    const slit = slitMesh(fin, fin.boundaries[4].members);
    checkMesh(slit);
    expect([slit.vertexCount - fin.vertexCount, slit.edgeCount - fin.edgeCount]).toEqual([1, 2]);
    let fine = slit;
    for (let i = 0; i < 3; i++) fine = refineMesh(fine, [fine.edgeCells[2 * fine.boundaries[4].members[0]]]);
    expect(twinEdges(fine).size).toBeGreaterThan(4);
    expect(twinEdges(fine).size).toBe(fine.boundaries[4].members.length);
  });
});

test("blocks that touch without sharing nodes are named", async () => {
  const [a, b] = [rectangle({ cells: [2, 2] }), rectangle({ x: [1, 2], cells: [2, 3] })];
  const shifted = (indices) => [...indices].map((vertex) => vertex + a.vertexCount);
  const side = (mesh, name) => [...mesh.boundaries.find((part) => part.name === name).members];
  const { mesh } = buildMesh({
    nodes: [...a.vertices, ...b.vertices],
    triangles: [...a.triangles, ...shifted(b.triangles)],
    lines: [...a.edges, ...shifted(b.edges)],
    boundaries: [
      { name: "left", members: side(a, "left") },
      { name: "right", members: side(b, "right").map((edge) => edge + a.edgeCount) },
    ],
  });
  const words = /2 pieces .* touch from \(1, 0\) to \(1, 1\)/;
  expect((await run(mesh)).notes.join()).toMatch(words);
  await expect(run(mesh, 'boundary.left={"velocity": [1, 0]}')).rejects.toThrow(words);
});

test("an inflow that is not along the drag is noted", async () => {
  const notes = async (...sets) =>
    (
      await prepared(CHANNEL, FORCE.replace("line", "top"), "boundary.left.velocity=[4, 3]", ...sets)
    ).setup.notes.join();
  expect(await notes()).toContain("direction = [0.8, 0.6]");
  expect(await notes("forces.top.direction=[4, 3]")).not.toContain("direction");
});

test("gravity along an outflow is noted, with a traction that restores the flow", async () => {
  const gravity = "physics.force=[0, -10]";
  const [, remedy] = /traction = (\[.*\])/.exec((await prepared(CHANNEL, gravity)).setup.notes.join());
  const { summary } = await solved(CHANNEL, gravity, `boundary.right={"traction": ${remedy}}`);
  expect(summary.probes.inside.velocity[0]).toBeCloseTo(0.84, 8);
  expect((await prepared(CHANNEL, "physics.force=[1, 0]")).setup.notes).toEqual([]);
});

test("a line that starts on a wall crosses a level only beyond it", () => {
  for (const onWall of [0, 1e-17, 1e-7]) {
    const { crossings } = alongLine({ from: [0, 0], to: [3, 0], levels: [0] }, ([x]) => onWall + x * x * (x - 2));
    expect(crossings[0]).toBeCloseTo(2, 6);
  }
});

test("a cavity far from the origin has the same vortices", async () => {
  const strengths = async (at) => {
    const { summary } = await solved(`equation = "navier-stokes"
mesh = { shape = "rectangle", x = [${at}, ${at + 1}], y = [${at}, ${at + 1}], cells = [12, 12] }
physics.viscosity = 0.005
boundary.top.velocity = [1, 0]
scheme.name = "galerkin"
analysis.vortices = true`);
    return summary.analysis.vortices.map(({ streamFunction }) => streamFunction);
  };
  const near = await strengths(0);
  expect(near.length).toBeGreaterThan(1);
  expect(await strengths(1e6)).toEqual(near.map((value) => expect.closeTo(value, 7)));
});
