import { describe, expect, test } from "vitest";
import { expectWithin, orders } from "../support.js";
import { solved, square } from "./support.js";

const GALERKIN = { name: "galerkin" };
const ALPHA = { artificial_viscosity: 0.01 };
const FLOW_SCHEMES = [
  GALERKIN,
  ...["dc", "av-ddc", "sav-ddc", "sav-bdf"].map((name) => ({ name, ...ALPHA })),
  ...["adm", "adc"].map((name) => ({ name, filter_width: 0.02 })),
  ...["smagorinsky", "leray-alpha"].map((model) => ({ name: "les-c", model, filter_width: 0.02 })),
];
const flow = (rest) => solved({ equation: "navier-stokes", mesh: square(2), solver: { tolerance: 1e-10 }, ...rest });

describe("EMAC", () => {
  test("keeps the energy, momentum and angular momentum of the Gresho vortex", async () => {
    const [skew, emac] = await Promise.all(
      ["skew", "emac"].map(async (convection) => {
        const { integrals } = await flow({
          // The walls exert a force as soon as the discrete flow reaches them, so they are far from the vortex.
          mesh: {
            size: 0.2,
            domain: { shape: "rectangle", x: [-1.5, 1.5], y: [-1.5, 1.5] },
            zones: { vortex: { shape: "circle", position: [0, 0], radius: 0.45, size: 0.12 } },
          },
          physics: { viscosity: 1e-12 },
          initial: { velocity: ["-y", "x"].map((part) => `${part} * min(5, max(0, 2/hypot(x, y) - 5))`) },
          // The midpoint rule, which keeps quadratic invariants.
          scheme: { name: "les-c", model: "0", corrections: 0, convection },
          time: { end: 0.5, steps: 25 },
          // The first step makes the interpolant free of divergence.
          statistics: { from: 0.03 },
          integrals: { energy: true, x: "u[0]", y: "u[1]", angular: "x * u[1] - y * u[0]" },
        });
        expectWithin([integrals.energy.final], [(2 * Math.PI) / 75], 0.03);
        return Object.fromEntries(Object.entries(integrals).map(([name, { max, min }]) => [name, max - min]));
      }),
    );
    // The skew form keeps the energy too, and between walls the momentum of a solenoidal field is 0.
    expect(emac.energy).toBeLessThan(1e-9);
    expect(Math.max(emac.x, emac.y)).toBeLessThan(1e-9);
    expect(emac.angular).toBeLessThan(skew.angular / 100);
  });

  const force = { reference_speed: 1, reference_length: 1 };
  const scheme = { ...GALERKIN, degree: 3, convection: "emac" };

  test.each(["residual", "surface"])("gives the true pressure and the %s force at a moving wall", async (method) => {
    // Couette flow: u = 1 + y and p = 0. The unknown p − |u|²/2 is quadratic, and so in the space.
    const { probes, forces, integrals } = await flow({
      physics: { viscosity: 0.1 },
      boundary: { left: { periodic: "right" }, top: { velocity: [2, 0] }, bottom: { velocity: [1, 0] } },
      scheme,
      probes: { a: [0.3, 0.9] },
      forces: { top: { ...force, method } },
      integrals: { p: "p^2" },
    });
    for (const zero of [probes.a.pressure, forces.top.x.final + 0.1, forces.top.y.final, integrals.p.final])
      expect(zero).toBeCloseTo(0, 9);
  });

  test.each([{ type: "outflow" }, { type: "stable-outflow" }, { traction: [-3, 0] }])(
    "gives the true pressure with %j",
    async (right) => {
      const { probes, forces } = await flow({
        physics: { viscosity: 0.1 },
        boundary: { left: { velocity: ["1 + y", 0] }, right, top: { velocity: [2, 0] }, bottom: { velocity: [1, 0] } },
        scheme,
        probes: { a: [0.3, 0.9] },
        forces: { top: { ...force, method: "surface" } },
      });
      const p = right.traction ? 3 : 0;
      for (const zero of [probes.a.velocity[0] - 1.9, probes.a.pressure - p, forces.top.y.final - p])
        expect(zero).toBeCloseTo(0, 9);
    },
  );

  test("gives the pressure and the forces of the skew form in a rotating enclosure", async () => {
    const [skew, emac] = await Promise.all(
      ["skew", "emac"].map((convection) =>
        flow({
          physics: { viscosity: 0.1 },
          exact: { velocity: ["-y", "x"], pressure: "(x^2 + y^2)/2" },
          scheme: { ...scheme, convection },
          forces: { top: force },
        }),
      ),
    );
    expect(emac.errors[0].pressure).toBeLessThan(1e-9);
    // A rigid rotation has no shear, and the pressure has zero mean: ∫((x² + 1)/2 − 1/3) dx = 1/3.
    for (const { x, y } of [skew.forces.top, emac.forces.top])
      expect(Math.hypot(x.final, y.final - 1 / 3)).toBeLessThan(1e-9);
  });

  test.each(FLOW_SCHEMES)("and grad-div follow the Taylor–Green vortex with %j", async (own) => {
    const decay = "exp(-8*pi^2*nu*t)";
    const { errors } = await flow({
      mesh: square(4),
      physics: { viscosity: 0.02 },
      boundary: { left: { periodic: "right" }, bottom: { periodic: "top" } },
      exact: {
        velocity: [`-cos(2*pi*x)*sin(2*pi*y)*${decay}`, `sin(2*pi*x)*cos(2*pi*y)*${decay}`],
        pressure: `-(cos(4*pi*x) + cos(4*pi*y))/4*${decay}^2`,
      },
      scheme: { ...own, degree: 4, convection: "emac", grad_div: 0.1 },
      solver: undefined,
      time: { end: 0.04, steps: 4 },
    });
    // The norms of the exact velocity and pressure are 0.14 and 0.047.
    expect(errors.at(-1).l2).toBeLessThan(0.14 * 0.02);
    expect(errors.at(-1).pressure).toBeLessThan(0.047 * 0.1);
  });
});

test("grad-div lowers the error of the no-flow test of John et al. (2017), as the same term does", async () => {
  const noFlow = async (gamma, terms) => {
    const { integrals } = await flow({
      mesh: square(8),
      physics: { viscosity: 1, force: [0, "1000*(1 - y + 3*y^2)"] },
      scheme: { ...GALERKIN, grad_div: gamma },
      terms,
      integrals: { error: "norm(grad(u))^2" },
    });
    return Math.sqrt(integrals.error.final);
  };
  const errors = await Promise.all([0, 10, 100, 1000].map((gamma) => noFlow(gamma)));
  errors.slice(1).forEach((error, i) => expect(error).toBeLessThan(errors[i]));
  expect(errors[3]).toBeLessThan(errors[0] / 10);
  expectWithin(await noFlow(0, { gradDiv: "100 * div(u) * div(v)" }), errors[2], 1e-8);
});

describe("les-c", () => {
  // This flow lies in the spaces.
  const polynomial = (scheme, steps) =>
    flow({
      physics: { viscosity: 0.5 },
      exact: { velocity: ["y^2*sin(t)", "x^2*(1 - cos(2*t))"] },
      scheme: { name: "les-c", ...scheme },
      time: { end: 1, steps },
    });

  test.each(["smagorinsky", "leray-alpha", "dt^2 * inner(grad(u), grad(v))"])(
    "with %s is of second order in time",
    async (model) => {
      const runs = await Promise.all([20, 40].map((steps) => polynomial({ model, filter_width: "dt" }, steps)));
      const observed = [0, 1].map((stage) => orders(runs.map(({ errors }) => errors[stage].l2))[0]);
      for (const order of observed) expect(Math.abs(order - 2)).toBeLessThan(0.15);
    },
  );

  test.each(["smagorinsky", "leray-alpha", "delta^2 * norm(u) * dot(u, v)"])(
    "raises the modelling error of %s from δ² to δ⁴",
    async (model) => {
      // The flow is linear in time too, so the model makes all of the error.
      const runs = await Promise.all(
        [0.02, 0.01].map((delta) =>
          flow({
            constants: { delta },
            physics: { viscosity: 0.1 },
            exact: { velocity: ["y^3*(1 + t)", 0] },
            scheme: { name: "les-c", degree: 3, model, filter_width: "delta", smagorinsky_constant: 1 },
            time: { end: 0.5, steps: 4 },
          }),
        ),
      );
      const observed = [0, 1].map((stage) => orders(runs.map(({ errors }) => errors[stage].l2))[0]);
      observed.forEach((order, stage) => expect(Math.abs(order - 2 * (stage + 1))).toBeLessThan(0.2));
    },
  );
});
