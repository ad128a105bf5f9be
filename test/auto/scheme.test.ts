import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { auto, errorNorms, forceOn, galerkin, march, navierStokes, periodic, probe } from "../../src/index.js";
import { rectangle, solve, velocity, weakForm } from "../../src/index.js";
import { CHANNEL, prepared, solved } from "../case/channel.js";
import { kovasznay, manufactured, quadratic } from "../flow/exact.js";
import { distance, expectWithin, last, mappedSquare, orders } from "../support.js";
import { SUCTION } from "./cases.js";

const summaryOf = async (text, ...sets) => (await solved(text, ...sets)).summary;
const upstream = ({ analysis }, field) => Math.max(...analysis.lines.upstream.fields[field].values.map(Math.abs));
const warnings = ({ notes }) => notes.filter((note) => note.includes("too coarse"));

function expectOrder(errors, order) {
  for (const observed of orders(errors)) expect(Math.abs(observed - order), `order ${observed}`).toBeLessThan(0.15);
}

describe("in time", () => {
  test.each(["skew", "emac"])(
    "velocity, pressure and force have order 3 under varying boundary values: %s",
    (convection) => {
      // EMAC's pressure unknown is p − |u|²/2, which only a linear velocity keeps within the elements.
      const { cos, sin } = Math;
      const exact = {
        velocity: (x, y, t) => [cos(2 * t) * y + sin(t) * x, sin(3 * t) * x - sin(t) * y],
        gradient: (x, y, t) => [sin(t), cos(2 * t), sin(3 * t), -sin(t)],
        pressure: (x, y, t) => cos(t) * (x - y),
        stokes: (x, y, t) => [-2 * sin(2 * t) * y + cos(t) * x + cos(t), 3 * cos(3 * t) * x - cos(t) * y - cos(t)],
      };
      const solution = convection === "emac" ? exact : quadratic;
      const flow = manufactured(solution, {
        mesh: rectangle({ cells: [2, 2] }),
        viscosity: 0.05,
        degree: 3,
        convection,
      });
      const steps = [80, 160, 320].map((count) => last(march(flow, auto(), { end: 1, steps: count, tolerance: 1e-9 })));
      for (const norm of ["l2", "pressure"])
        for (const stage of [0, 1])
          expectOrder(
            steps.slice(1).map((step) => errorNorms(step, solution)[stage][norm]),
            3,
          );
      const [a, b, c] = steps.map((step) => forceOn(step, "top").y);
      expectOrder([a - b, b - c], 3);
    },
  );

  test("an undamped mode grows by under 1% in a step of any length, and under BDF3 by 4.6%", () => {
    const oscillator = weakForm({
      mesh: rectangle({ cells: [1, 1] }),
      fields: { a: { degree: 1, test: "v" }, b: { degree: 1, test: "w" } },
      terms: ["(ddt(a) + b)*v + (ddt(b) - a)*w"],
      initial: { a: () => 1, b: () => 0 },
    });
    const growth = (scheme, dt) => {
      const radii = Array.from(march(oscillator, scheme, { end: 60 * dt, steps: 60 }), ({ stages }) =>
        Math.hypot(...stages.at(-1).values),
      );
      return (radii[59] / radii[39]) ** (1 / 20);
    };
    const lengths = [...Array.from({ length: 40 }, (_, k) => 0.05 * (k + 1)), 2.5, 3, 4, 6, 10, 100];
    expect(Math.max(...lengths.map((dt) => growth(auto(), dt)))).toBeLessThan(1.01);
    expect(growth(auto(), 0.05)).toBeCloseTo(1, 5);
    expect(growth(galerkin({ order: 3 }), 1.14)).toBeCloseTo(1.046, 3);
  });

  const DECAY = `equation = "navier-stokes"
    mesh = { shape = "rectangle", cells = [2, 2] }
    physics.viscosity = 0.1
    exact.velocity = ["cos(4*t)*y^2", "exp(-t)*x^2"]
    time.end = 2`;

  test("a case with an end alone gets auto at degree 3, and steps that meet a tolerance", async () => {
    const { scheme, stepControl, steps, time, errors } = await summaryOf(DECAY);
    expect(scheme).toMatchObject({ name: "auto", degree: 3 });
    expect([time.end, stepControl.stepsOverTolerance]).toEqual([2, 0]);
    expect(steps).toBeLessThan(400);
    expect(errors[1].l2).toBeLessThan(time.tolerance);
  });

  test("time.longest_step bounds the steps, and is refused where it cannot", async () => {
    const { stepControl } = await summaryOf(DECAY, "time.tolerance=0.01", "time.longest_step=0.025");
    expect(stepControl.longest).toBeLessThanOrEqual(0.025);
    expect(stepControl.longest).toBeGreaterThan(0.02);
    await expect(prepared(DECAY, "time.longest_step=1e-9")).rejects.toThrow(/longest_step: no step .* 0.00002/);
    await expect(prepared(DECAY, "time.steps=4", "time.longest_step=0.1")).rejects.toThrow(/shorter than 0.5/);
  });
});

describe("where the flow is resolved", () => {
  const flowOn = (n, degree) =>
    navierStokes({
      mesh: rectangle({ x: [-0.5, 1], y: [-0.5, 0.5], cells: [n, n] }),
      viscosity: 1 / 40,
      degree,
      otherwise: velocity(kovasznay.velocity),
    });

  test("it is Galerkin's method, and the summary says so", async () => {
    const sets = ["physics.viscosity=0.2", "boundary.left.velocity.0=sin(pi*y)", "scheme.degree=3"];
    const [ours, plain] = await Promise.all(
      ["auto", "galerkin"].map((name) => summaryOf(CHANNEL, ...sets, `scheme.name=${name}`)),
    );
    expect(distance(ours.probes.inside.velocity, plain.probes.inside.velocity)).toBeLessThan(1e-9);
    expect(ours.stabilisation).toMatchObject({ dampedCells: 0, largestViscosity: 0 });
    expect([plain.stabilisation, warnings(plain)]).toEqual([undefined, []]);
  });

  test.each([
    [2, [10, 20]],
    [3, [16, 32]],
  ])("Kovasznay's flow keeps its order at degree %i", (degree, sizes) => {
    const errors = sizes.map((n) => errorNorms(solve(flowOn(n, degree), auto()), kovasznay).at(-1));
    expect(orders(errors.map(({ l2 }) => l2))[0]).toBeGreaterThan(degree + 1 - 0.15);
    expect(orders(errors.map(({ h1 }) => h1))[0]).toBeGreaterThan(degree - 0.15);
  });

  test("a smooth scalar keeps its order at any Péclet number", async () => {
    const text = `equation = "convection-diffusion"
      mesh.shape = "rectangle"
      physics = { diffusivity = 1e-8, velocity = [1, 0.4], absorption = 1 }
      exact.value = "sin(2*x + y) + 2*x"`;
    const runs = await Promise.all([4, 8].map((n) => summaryOf(text, `mesh.cells=[${n}, ${n}]`)));
    // Without diffusion, Galerkin's method has the order of its degree.
    expect(orders(runs.map(({ errors }) => errors.at(-1).l2))[0]).toBeGreaterThan(3);
  });
});

describe("at a layer thinner than the cells", () => {
  test("galerkin oscillates upstream, is warned of the place, and keeps its results", async () => {
    const summary = await summaryOf(SUCTION, "scheme.name=galerkin", "probes.p=[0.8, 0.1]");
    const [warning] = warnings(summary);
    expect(Number(/near \(([\d.]+),/.exec(warning)[1])).toBeGreaterThan(0.9);
    expect(warning).toContain('scheme.name = "auto"');
    expect(upstream(summary, "v")).toBeGreaterThan(0.01);
    const flow = navierStokes({
      mesh: rectangle({ y: [0, 0.25], cells: [16, 4] }),
      viscosity: 1e-5,
      boundary: { left: velocity([1, 0]), right: velocity([1, 1]), top: periodic("bottom") },
    });
    expect(distance(summary.probes.p.velocity, probe(flow, [0.8, 0.1])(solve(flow, galerkin())).velocity)).toBeLessThan(
      1e-9,
    );
  });

  const SCALAR = `mesh = { shape = "rectangle", y = [0, 0.25], cells = [16, 4] }
    scheme.degree = 2
    analysis.lines.upstream = { from = [0, 0.1], to = [0.4, 0.1], points = 41 }
    `;
  const TRANSPORT = `${SCALAR}equation = "convection-diffusion"
    physics = { diffusivity = 1e-5, velocity = [1, 0] }
    boundary = { left.value = 0, right.value = 1 }`;
  const TYPED = `${SCALAR.replace("scheme.degree = 2", "")}equation = "weak-form"
    fields.c = { degree = 2, test = "w" }
    terms.all = "(ddt(c) + grad(c)[0])*w + 1e-5*dot(grad(c), grad(w))"
    boundary = { left.c = 0, right.c = 1 }`;
  const CARRIED = `${SUCTION.replace("[1, 1]", "[1, 0]")}
    scalar = { physics.diffusivity = 1e-5, boundary = { left.value = 0, right.value = 1 }, scheme.degree = 2 }`;
  const until = (end) => `time={"end": ${end}, "steps": 40}`;

  test.each([
    ["a flow", SUCTION, "v", []],
    // After this time, galerkin's result depends on rounding errors.
    ["a flow in time", SUCTION, "v", [until(1.75), "initial.velocity=[1, 0]"]],
    ["convection–diffusion", TRANSPORT, "scalar", []],
    ["convection–diffusion in time", TRANSPORT, "scalar", [until(4)]],
    ["a weak form", TYPED, "c", []],
    ["a carried scalar", CARRIED, "scalar", []],
    ["a carried scalar in time", CARRIED, "scalar", [until(4), "initial.velocity=[1, 0]"]],
  ])("auto cuts the upstream oscillations of %s tenfold", async (_name, text, field, sets) => {
    const ours = await summaryOf(text, ...sets);
    const plain = await summaryOf(text, ...sets, `${text === CARRIED ? "scalar." : ""}scheme.name=galerkin`);
    expect(upstream(ours, field)).toBeLessThan(upstream(plain, field) / 10);
    expect(ours.stabilisation.dampedCells).toBeGreaterThan(0);
    expect([warnings(ours).length, warnings(plain).length]).toEqual([0, 1]);
  });

  test.each(["steady", "in time"])("the solution does not depend on units, origin or direction: %s", (kind) => {
    const [plain, moved] = [
      [1, 1, 0, 0],
      [1e-3, 250, 0.07, 2],
    ].map(([L, U, shift, angle]) => {
      const [c, s] = [Math.cos(angle), Math.sin(angle)];
      const turned = (x, y) => [c * x - s * y, s * x + c * y];
      const place = (x, y) => turned(L * x, L * y).map((part) => part + shift);
      const flow = navierStokes({
        mesh: mappedSquare([6, 6], place),
        viscosity: 1e-3 * U * L,
        boundary: { top: velocity(turned(U, 0)) },
      });
      const step =
        kind === "steady"
          ? solve(flow, auto())
          : last(march(flow, auto(), { end: (2 * L) / U, steps: 20, tolerance: 1e-8 }));
      const [u, v] = probe(flow, place(0.8, 0.7))(step).velocity;
      return [(c * u + s * v) / U, (c * v - s * u) / U];
    });
    expectWithin(moved, plain, 1e-4);
  });
});

test.each(["skew", "emac"])(
  "a coarse wake disturbs the flow ahead of a cylinder less than under galerkin: %s",
  async (convection) => {
    const text = `equation = "navier-stokes"
    mesh.domain = { shape = "rectangle", x = [-6, 10], y = [-5, 5] }
    mesh.holes.body = { shape = "circle", radius = 0.5 }
    mesh.size = 2
    mesh.growth = 0.6
    physics.viscosity = 0.01
    boundary = { left.velocity = [1, 0], top.type = "slip", bottom.type = "slip", right.type = "outflow" }
    initial.velocity = [1, 0]
    scheme.degree = 2
    analysis.lines.upstream = { from = [-5.5, 0], to = [-2, 0], points = 71 }`;
    const sets = [`scheme.convection=${convection}`];
    const ours = await summaryOf(text, ...sets);
    const plain = await summaryOf(text, ...sets, "scheme.name=galerkin");
    expect(Number(/near \(([\d.]+),/.exec(warnings(plain)[0])[1])).toBeGreaterThan(0.5);
    // By symmetry, v is 0 on the axis.
    expect(upstream(ours, "v")).toBeLessThan(upstream(plain, "v") / 3);
  },
);

test("reaction–diffusion has order 3 in time, and gets no viscosity", async () => {
  const text = `equation = "reaction-diffusion"
    mesh = { shape = "interval", cells = 4 }
    physics = { diffusivity = 0.1, reaction = "u - u^3" }
    exact.value = "cos(3*t)*x^2"
    solver.tolerance = 1e-9`;
  const runs = await Promise.all([80, 160].map((steps) => summaryOf(text, `time={"end": 1, "steps": ${steps}}`)));
  expectOrder(
    runs.map(({ errors }) => errors[1].l2),
    3,
  );
  expect(runs[0].stabilisation.dampedCells).toBe(0);
});

test("adaptivity resolves a layer to its tolerance", async () => {
  const { adapt, integrals } = await summaryOf(`equation = "convection-diffusion"
    mesh = { shape = "rectangle", y = [0, 0.25], cells = [4, 1] }
    physics = { diffusivity = 0.005, velocity = [1, 0] }
    boundary = { left.value = 0, right.value = 1 }
    integrals.square = "c^2"
    adapt = { goal = "integrals.square", tolerance = 1e-6 }`);
  expect(adapt.converged).toBe(true);
  expect(Math.abs(integrals.square.final - (0.25 * 0.005) / 2)).toBeLessThan(1e-6);
});

test("two fluids refuse it by name", async () => {
  await expect(
    prepared(readFileSync("cases/channel-over-basin.toml", "utf8"), 'scheme={"name": "auto"}'),
  ).rejects.toThrow(/auto does not serve this equation. Choose from av-ddc, sav-ddc/);
});
