import { expect, test } from "vitest";
import { expectWithin } from "../support.js";
import { solved, square } from "./support.js";

const GALERKIN = { name: "galerkin" };
const time = { end: 0.5, steps: 5 };
const common = { mesh: square(3), solver: { tolerance: 1e-11 }, probes: { a: [0.3, 0.6] } };

test("a flow's own integrals, and one over a boundary, are exact for Poiseuille flow", async () => {
  const { integrals } = await solved({
    ...common,
    equation: "navier-stokes",
    physics: { viscosity: 0.5 },
    boundary: { left: { velocity: ["y*(1 - y)", 0] }, right: { type: "outflow" } },
    scheme: GALERKIN,
    integrals: {
      energy: true,
      enstrophy: true,
      dissipation: true,
      divergence: true,
      off: false,
      work: { form: "-p * dot(u, n)", on: ["left", "right"] },
    },
  });
  const { divergence, ...rest } = integrals;
  expectWithin(
    Object.values(rest).map(({ final }) => final),
    [1 / 60, 1 / 6, 1 / 6, 1 / 6],
    1e-9,
  );
  expect(divergence.final).toBeLessThan(1e-10);
});

test("an integral is a column of the series, and has its peak in the summary", async () => {
  const rows = [];
  const { integrals } = await solved(
    {
      ...common,
      equation: "convection-diffusion",
      physics: { diffusivity: 1 },
      exact: { value: "x*t*(1 - t)" },
      scheme: { ...GALERKIN, order: 3 },
      time: { end: 1, steps: 7 },
      integrals: { mass: "c" },
    },
    { onStep: (row) => rows.push(row) },
  );
  for (const row of rows) expect(row["integrals.mass"]).toBeCloseTo((row.time * (1 - row.time)) / 2, 4);
  expectWithin([integrals.mass.max, integrals.mass.timeOfMax], [1 / 8, 1 / 2], 1e-3);
});

const ALPHA = { artificial_viscosity: 0.1 };
const TRANSPORT = {
  ...common,
  equation: "convection-diffusion",
  physics: { diffusivity: 0.05, velocity: [1, "x"] },
  boundary: { left: { value: "y*(1 + t)" } },
};

test.each([
  [GALERKIN, undefined],
  [{ name: "supg" }, undefined],
  [{ name: "supg" }, time],
  [{ name: "dc", ...ALPHA }, undefined],
  [{ name: "cn-dc", ...ALPHA }, time],
])("terms equal a scalar's own source and Robin condition, with %j and time = %j", async (scheme, span) => {
  const base = { ...TRANSPORT, scheme, time: span };
  const own = await solved({
    ...base,
    physics: { ...base.physics, source: "x + t" },
    boundary: { ...base.boundary, top: { robin: [2, 3] } },
  });
  const typed = await solved({
    ...base,
    boundary: { ...base.boundary, top: { flux: 0 } },
    terms: { source: "-(x + t) * w", robin: { form: "(2*c - 3) * w", on: "top" } },
  });
  expectWithin(typed.probes.a.value, own.probes.a.value, 1e-8);
});

test.each([GALERKIN, { name: "supg" }])(
  "a manufactured scalar stays exact with nonlinear terms and %j",
  async (scheme) => {
    const terms = { a: "c^3 * w + c^2 * dot(grad(c), grad(w))" };
    const { errors } = await solved({ ...TRANSPORT, boundary: {}, exact: { value: "x^2 + y" }, terms, scheme });
    expect(errors[0].h1).toBeLessThan(1e-9);
  },
);

test.each([undefined, time])(
  "a carried scalar's terms and integrals may use the flow, with time = %j",
  async (span) => {
    const carried = (scalar, speed) =>
      solved({
        ...common,
        equation: "navier-stokes",
        physics: { viscosity: 1 },
        exact: { velocity: ["y*(1 + t)", 0] },
        scheme: GALERKIN,
        time: span,
        scalar: { boundary: { left: { value: 1 } }, scheme: GALERKIN, ...scalar },
        integrals: { flux: `c * ${speed}` },
      });
    const own = await carried({ physics: { diffusivity: 0.1, source: "y*(1 + t)" } }, "y*(1 + t)");
    const typed = await carried({ physics: { diffusivity: 0.1 }, terms: { source: "-u[0] * w" } }, "u[0]");
    expectWithin(typed.integrals.flux.final, own.integrals.flux.final, 1e-8);
  },
);

test.each([GALERKIN, { name: "midpoint-dc", order: 4 }])(
  "terms equal the reactions of two species, with %j",
  async (scheme) => {
    const base = {
      ...common,
      equation: "reaction-diffusion",
      initial: { value: { a: "x", b: "1 + y" } },
      scheme,
      time,
      integrals: { both: "a * b" },
    };
    const physics = { species: ["a", "b"], diffusivity: 0.1 };
    const own = await solved({ ...base, physics: { ...physics, reaction: { a: "-a*b", b: "a^2" } } });
    const typed = await solved({ ...base, physics, terms: { a: "a * b * a_test - a^2 * b_test" } });
    expectWithin(typed.integrals.both.final, own.integrals.both.final, 1e-7);
  },
);

test("each of two fluids takes its own terms, and their integrals are summed", async () => {
  const fluids = (upper) =>
    solved({
      equation: "fluid-fluid",
      fluid: {
        upper: { mesh: { ...square(2), y: [0, 1] }, physics: { viscosity: 0.5 }, ...upper },
        lower: { mesh: { ...square(2), y: [-1, 0] }, physics: { viscosity: 0.1 } },
      },
      interface: { between: ["upper.bottom", "lower.top"], friction: 1 },
      scheme: { name: "av-ddc", ...ALPHA },
      solver: common.solver,
      time,
      integrals: { energy: true, viscosity: "nu" },
    });
  const own = await fluids({ physics: { viscosity: 0.5, force: ["10*y*t", 0] } });
  const { integrals } = await fluids({ terms: { push: "-10*y*t * v[0]" } });
  expectWithin([integrals.energy.final, integrals.viscosity.final], [own.integrals.energy.final, 0.6], 1e-8);
});

test.each(["skew", "emac"])(
  "a manufactured flow stays exact with terms in u and p, and the %s convection",
  async (convection) => {
    const { errors } = await solved({
      ...common,
      equation: "navier-stokes",
      physics: { viscosity: 1 },
      exact: { velocity: ["y", "x"], pressure: "x - y" },
      terms: { drag: "norm(u) * dot(u, v) + grad(p)[1] * v[0]" },
      scheme: { ...GALERKIN, degree: 3, convection },
    });
    expect(errors[0].h1).toBeLessThan(1e-9);
    expect(errors[0].pressure).toBeLessThan(1e-9);
  },
);
