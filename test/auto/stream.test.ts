import { beforeAll, describe, expect, test } from "vitest";
import { InputError } from "../../src/errors.js";
import { solveCase } from "../../src/index.js";
import { prepared } from "../case/channel.js";
import { expectWithin } from "../support.js";
import { STREAM } from "./cases.js";

const inStream = (set = {}) => solveCase(STREAM, { set });
const dragOf = ({ forces }) => forces.body.drag.final;
const circle = (position) => ({ shape: "circle", radius: 0.5, position });

describe("a body in a stream", () => {
  let plain;
  beforeAll(async () => {
    plain = await inStream({ reference: { Drag: { quantity: "forces.body.drag.mean", value: 2.846 } } });
  });

  test("gets its conditions and its forces, with the drag of Dennis and Chang (1970)", () => {
    expect(Object.fromEntries(plain.boundaries.map(({ name, type }) => [name, type]))).toEqual({
      "far-field": "velocity",
      outlet: "outflow",
      body: "no-slip",
    });
    expect(plain.forces.body).toMatchObject({ referenceSpeed: 1, referenceLength: 1 });
    // So near an outer boundary raises the drag by about 2%.
    expectWithin(plain.reference[0].result, 2.846, 0.02);
    expect(Math.abs(plain.forces.body.lift.final)).toBeLessThan(1e-3);
  });

  test("has the same coefficients in other units, at another place and from another direction", async () => {
    const moved = await inStream({
      stream: { speed: 300, angle: 143, distance: 0.02 },
      "mesh.holes.body": { shape: "circle", radius: 5e-4, position: [1, -0.07] },
      "physics.viscosity": 0.03,
    });
    expectWithin(dragOf(moved), dragOf(plain), 2e-4);
    expect(Math.abs(moved.forces.body.lift.final)).toBeLessThan(1e-3);
  });

  test("keeps the user's own entry of forces, and reaches the same flow from the user's initial value", async () => {
    const { forces } = await inStream({
      "forces.body": { reference_length: 2, direction: [0, 3] },
      "initial.velocity": [0, 0],
    });
    expectWithin(forces.body.lift.final, -dragOf(plain) / 2, 1e-4);
  });

  test("is stable far below the onset, where the modes are a crowd", async () => {
    const { analysis } = await inStream({ stream: { speed: 1 }, "analysis.stability": true });
    expect(analysis.stability.verdict).toBe("stable");
  });

  test("takes a named scheme", async () => {
    const summary = await inStream({ "scheme.name": "galerkin" });
    expect(summary.scheme).toMatchObject({ name: "galerkin", degree: 2 });
    expectWithin(dragOf(summary), dragOf(plain), 1e-3);
  });

  test("is refined uniformly, or adapted to the same drag", async () => {
    const refined = await inStream({ "mesh.refine": 1 });
    expect(refined.triangles).toBe(4 * plain.triangles);
    expectWithin(dragOf(refined), dragOf(plain), 1e-3);
    const [first] = (await inStream({ adapt: { goal: "forces.body.drag", max_meshes: 2 } })).adapt.meshes;
    expect(first.triangles).toBe(plain.triangles);
    expectWithin(first.estimate, dragOf(refined) - dragOf(plain), 0.3);
  });

  test("carries a scalar, with the Nusselt number of Dennis, Hudson and Smith (1968)", async () => {
    const { integrals } = await inStream({
      scalar: { physics: { diffusivity: "nu/0.73" }, boundary: { "far-field": { value: 0 }, body: { value: 1 } } },
      "integrals.nusselt": { form: "dot(grad(c), n)/pi", on: "body" },
    });
    expectWithin(integrals.nusselt.final, 1.897, 0.02);
  });

  test("has a neighbour, whose forces mirror its own", async () => {
    const { body, twin } = (await inStream({ "mesh.holes": { body: circle([0, 1.5]), twin: circle([0, -1.5]) } }))
      .forces;
    expectWithin([twin.drag.final, -twin.lift.final], [body.drag.final, body.lift.final], 2e-3);
    expect(body.lift.final).toBeGreaterThan(0.1);
  });

  test("settles at once if it is stable, but not if its data depend on time", async () => {
    const settled = await inStream({ time: { until: "settled" } });
    expect(settled).toMatchObject({ regime: "steady", steps: 0 });
    expectWithin(dragOf(settled), dragOf(plain), 1e-8);
    const time = { until: "settled", end: 0.2, steps: 4 };
    const spun = await inStream({ time, "boundary.body.velocity": ["-y*sin(t)", "x*sin(t)"] });
    expect(spun).toMatchObject({ regime: "transient", steps: 4 });
  });

  test.each([
    ["mesh.holes=null", /stream: there is no body in it/],
    ['mesh.domain={"shape": "circle", "radius": 4}', /mesh.domain: with \[stream\] the solver makes the domain/],
    ["constants.Re=1e6", /viscosity: the Reynolds number is 1000000, .* Lower/],
    ["stream.speed=0", /stream.speed: must be greater than 0/],
    ["stream.distance=0.3", /stream.distance: must be 1 to 1000000 times the bodies' extent, which is 1\./],
    ["stream.distance=1e12", /stream.distance: must be/],
    ['mesh.holes.outlet={"shape": "circle", "radius": 1}', /mesh.holes.outlet: the stream's own boundary/],
    ["forces.body.direction=[0, 0]", /direction: it has no length/],
  ])("refuses %s before it solves", async (set, message) => {
    const error = await prepared(STREAM, set).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });
});

describe("a geometry without sizes", () => {
  const CHANNEL = `equation = "navier-stokes"
    mesh.domain = { shape = "rectangle", x = [0, 2] }
    physics = { viscosity = 0.1, force = [0.8, 0] }
    boundary.left.periodic = "right"
    probes.p = [0.7, 0.5]`;
  const speedIn = async (set) => (await solveCase(CHANNEL, { set })).probes.p.velocity[0];

  test("gives the cavity's vortex of Ghia, Ghia and Shin (1982)", async () => {
    const { analysis } = await solveCase(`equation = "navier-stokes"
      mesh.domain.shape = "rectangle"
      physics.viscosity = 0.01
      boundary.top.velocity = [1, 0]
      analysis.vortices = true`);
    const [{ centre, streamFunction }] = analysis.vortices;
    expectWithin([...centre, streamFunction], [0.6172, 0.7344, -0.103423], 0.005);
  });

  test("gives Poiseuille's flow under a force, and its start from rest", async () => {
    expect(await speedIn({})).toBeCloseTo(1, 9);
    const terms = [1, 3, 5].map(
      (n) => ((32 * Math.sin((n * Math.PI) / 2)) / (n * Math.PI) ** 3) * Math.exp(-0.1 * (n * Math.PI) ** 2),
    );
    expect(await speedIn({ time: { end: 1 } })).toBeCloseTo(1 - terms.reduce((a, b) => a + b), 3);
  });

  test("follows the initial value where there is no boundary", async () => {
    const set = {
      "physics.force": null,
      "boundary.top.periodic": "bottom",
      "initial.velocity": ["cos(2*pi*y)", 0],
      time: { end: 0.1, steps: 10 },
    };
    expectWithin(await speedIn(set), -Math.exp(-0.04 * Math.PI ** 2), 2e-3);
  });

  test.each([{ "physics.force": ["0.8*min(t, 1)", 0] }, { "terms.late": "-(t > 0.5)*v[0]" }])(
    "runs in time until settled with %j",
    async (set) => {
      const { steps, probes } = await solveCase(CHANNEL, {
        set: { ...set, time: { until: "settled", end: 20, steps: 100 } },
      });
      expect(steps).toBeGreaterThan(0);
      expectWithin(probes.p.velocity[0], "terms.late" in set ? 2.25 : 1, 1e-3);
    },
  );
});
