import { describe, expect, test } from "vitest";
import { expectWithin, orders } from "../support.js";
import { FLOW_FIELDS, NAVIER_STOKES, onAllSides, solved, square } from "./support.js";

const GALERKIN = { name: "galerkin" };
const LAPLACE = "dot(grad(c), grad(w))";
const scalar = (rest, degree = 2) => ({
  equation: "weak-form",
  mesh: square(2),
  fields: { c: { test: "w", degree } },
  scheme: GALERKIN,
  ...rest,
});
const inTurn = async (values, run) => {
  const results = [];
  for (const value of values) results.push(await run(value));
  return results;
};
const expectOrder = (errors, order) =>
  expect(Math.abs(orders(errors).at(-1) - order), `${errors.join()}`).toBeLessThan(0.2);

describe("orders", () => {
  test.each([1, 2, 3, 4])("a nonlinear scalar of degree %i, with a Robin term", async (degree) => {
    const runs = await inTurn([4, 8], (n) =>
      solved(
        scalar(
          {
            mesh: square(n),
            terms: { a: `(1 + c^2) * ${LAPLACE}`, b: { form: "c * w", on: ["top", "right"] } },
            exact: { c: "sin(2*x + y)" },
          },
          degree,
        ),
      ),
    );
    expectOrder(
      runs.map(({ errors }) => errors[0].l2),
      degree + 1,
    );
    expectOrder(
      runs.map(({ errors }) => errors[0].h1),
      degree,
    );
  });

  test("Kovasznay's flow, whose exact values need no forcing", async () => {
    const u = ["1 - exp(l*x)*cos(2*pi*y)", "l/(2*pi)*exp(l*x)*sin(2*pi*y)"];
    const runs = await inTurn([6, 12], (n) =>
      solved({
        equation: "weak-form",
        constants: { nu: 1 / 40, l: "20 - sqrt(400 + 4*pi^2)" },
        mesh: square(n),
        fields: FLOW_FIELDS,
        terms: NAVIER_STOKES,
        boundary: onAllSides({ u }),
        integrals: { miss: `norm(u - vector(${u.join()}))^2` },
        scheme: GALERKIN,
      }),
    );
    expectOrder(
      runs.map(({ integrals }) => Math.sqrt(integrals.miss.final)),
      3,
    );
  });

  test.each([
    ["ddt(c) * w", 1],
    ["ddt(c) * w", 3],
    ["(1 + t) * ddt(c) * w", 2],
    ["ddt(c + c^3) * w", 1],
    ["ddt(c + c^3) * w", 2],
    ["ddt(c + c^3) * w", 3],
    ["(ddt(c) + ddt(c)^3) * w + dot(grad(ddt(c)), grad(w))", 2],
  ])("%s with BDF of order %i", async (rate, order) => {
    const runs = await inTurn([80, 160], (steps) =>
      solved(
        scalar({
          terms: { rate, LAPLACE },
          exact: { c: "(1 + x*y)*cos(t)" },
          time: { end: 1, steps },
          scheme: { ...GALERKIN, order },
        }),
      ),
    );
    expectOrder(
      runs.map(({ errors }) => errors[0].l2),
      order,
    );
  });

  test("each correction of dc gains an order in the artificial viscosity", async () => {
    const runs = await inTurn([0.04, 0.02], (alpha) =>
      solved(
        scalar({
          terms: { LAPLACE, b: "c^3 * w" },
          exact: { c: "x^2 + y" },
          scheme: { name: "dc", artificial_viscosity: alpha, corrections: 2 },
        }),
      ),
    );
    for (const stage of [0, 1, 2])
      expectOrder(
        runs.map(({ errors }) => errors[stage].h1),
        stage + 1,
      );
  });

  test("a wave, as two fields, follows cos(πx) cos(πt)", async () => {
    const runs = await inTurn([20, 40], (steps) =>
      solved(
        scalar({
          fields: { c: { test: "w", degree: 4 }, s: { test: "r", degree: 4 } },
          terms: { a: "(ddt(c) - s) * w", b: "ddt(s) * r + dot(grad(c), grad(r))" },
          initial: { c: "cos(pi*x)" },
          time: { end: 0.5, steps },
          probes: { a: [0, 0.5] },
        }),
      ),
    );
    expectOrder(
      runs.map(({ probes }) => Math.abs(probes.a.values.c)),
      2,
    );
  });

  test("Cahn–Hilliard, whose second field has no time derivative", async () => {
    const runs = await inTurn([10, 20], (steps) =>
      solved(
        scalar({
          fields: { mu: { test: "m" }, c: { test: "w" } },
          terms: { a: "ddt(c) * w + dot(grad(mu), grad(w))", b: "(mu - c^3 + c) * m - dot(grad(c), grad(m))" },
          exact: { c: "x*y*cos(t)", mu: "x*sin(t)" },
          time: { end: 1, steps },
          scheme: { ...GALERKIN, order: 1 },
        }),
      ),
    );
    expectOrder(
      runs.map(({ errors }) => errors[0].l2),
      1,
    );
  });
});

describe("a derivative that is singular at rest", () => {
  // −(|c′|ⁿ⁻² c′)′ = 1 with c(0) = 0 and c′(1) = 0 has c(1) = (n − 1)/n.
  const power = (exponent, rest) =>
    solved(
      scalar({
        mesh: { shape: "rectangle", cells: [8, 1] },
        constants: { m: exponent },
        terms: { rate: "ddt(c) * w", flux: `norm(grad(c))^(m - 2) * ${LAPLACE} - w` },
        boundary: { left: { c: 0 } },
        probes: { end: [1, 0.5] },
        ...rest,
      }),
    );

  test.each([1.3, 1.5, 1.8, 2.5, 3, 4, 6])("does not stop the steady %d-Laplacian", async (n) => {
    expectWithin((await power(n)).probes.end.values.c, (n - 1) / n, 3e-3);
  });

  test.each([1.3, 1.5, 1.8, 3, 4])("nor the %d-Laplacian in time", async (n) => {
    const { probes } = await power(n, { time: { end: 16, steps: 32 } });
    expectWithin(probes.end.values.c, (n - 1) / n, 3e-3);
  });

  test.each([undefined, { end: 4, steps: 16 }])("nor a flow's eddy viscosity, with time = %j", async (time) => {
    // The stress (1 + |u′|) u′ is 1 − y in this half of a channel, so u(1) = (5√5 − 7)/12.
    const { probes } = await solved({
      equation: "navier-stokes",
      mesh: { shape: "rectangle", cells: [2, 6] },
      physics: { viscosity: 1, force: [1, 0] },
      terms: { eddy: "norm(grad(u)) * inner(grad(u), grad(v))" },
      boundary: { left: { periodic: "right" }, top: { type: "slip" } },
      probes: { top: [0.5, 1] },
      scheme: GALERKIN,
      time,
    });
    expectWithin(probes.top.velocity[0], (5 * Math.sqrt(5) - 7) / 12, 1e-3);
  });
});

describe("Navier–Stokes as a weak form gives the built-in numbers", () => {
  async function expectSame(nu, velocities, rest, isOpen) {
    const common = {
      mesh: square(4),
      scheme: GALERKIN,
      solver: { tolerance: 1e-10 },
      probes: { a: [0.3, 0.6] },
      forces: { bottom: { reference_speed: 1, reference_length: 1 } },
      integrals: { energy: "dot(u, u) / 2", mean: "p" },
      ...rest,
    };
    const sides = (key) =>
      Object.fromEntries(Object.entries(velocities).map(([name, value]) => [name, { [key]: value }]));
    const boundary = { ...sides("velocity"), ...(isOpen && { right: { type: "outflow" } }) };
    const own = await solved({ ...common, equation: "navier-stokes", physics: { viscosity: nu }, boundary });
    const typed = await solved({
      ...common,
      equation: "weak-form",
      constants: { nu },
      fields: FLOW_FIELDS,
      terms: NAVIER_STOKES,
      boundary: sides("u"),
    });
    const measured = ({ forces, integrals }) => [
      forces.bottom.drag.final,
      forces.bottom.lift.final,
      integrals.energy.final,
    ];
    const { velocity, pressure } = own.probes.a;
    const { u, p } = typed.probes.a.values;
    expectWithin([...u, p, ...measured(typed)], [...velocity, pressure, ...measured(own)], 1e-7);
    expect(typed.integrals.mean.final).toBeCloseTo(own.integrals.mean.final, 9);
  }
  const WALLS = { top: [0, 0], bottom: [0, 0] };
  const DC = { name: "dc", artificial_viscosity: "0.1*h" };
  const time = { end: 0.5, steps: 5 };

  test.each([{}, { scheme: DC }, { time }, { time, scheme: DC }])("with an outflow and %j", (rest) =>
    expectSame(0.02, { ...WALLS, left: ["y^2*(1 - y)*(8 + t)", 0] }, rest, true),
  );

  test("in a cavity at Re 1000", () => expectSame(1e-3, { ...onAllSides([0, 0]), top: [1, 0] }, { mesh: square(12) }));
});

test("a stretched plate has the exact force by either method, with one component left free", async () => {
  const force = { reference_speed: 1, reference_length: 1 };
  const { forces, probes } = await solved(
    scalar({
      fields: { d: { test: "e", components: 2 } },
      terms: {
        stress: "2 * inner(sym(grad(d)), grad(e)) + div(d) * div(e)",
        pull: { form: "-8 * dot(n, e)", on: "right" },
      },
      boundary: { left: { d: [0, "free"] }, bottom: { d: ["free", 0] } },
      forces: { left: force, right: { ...force, method: "surface" } },
      probes: { corner: [1, 1] },
    }),
  );
  // Plane strain with λ = μ = 1 under a tension of 8.
  expectWithin([...probes.corner.values.d, forces.left.x.final, forces.right.x.final], [3, -1, 8, -8], 1e-9);
  expect(forces.left.y.final).toBeCloseTo(0, 9);
});

test("a field with natural conditions alone is not determined, and gives no result", async () => {
  await expect(solved(scalar({ terms: { a: `${LAPLACE} - w` } }))).rejects.toThrow(/singular.*boundary conditions/);
});

test("a periodic field is carried round", async () => {
  const { probes } = await solved(
    scalar(
      {
        mesh: { shape: "rectangle", cells: [4, 2] },
        terms: { a: "(ddt(c) + grad(c)[0]) * w" },
        boundary: { left: { periodic: "right" } },
        initial: { c: "sin(2*pi*x)" },
        time: { end: 0.5, steps: 40 },
        scheme: { ...GALERKIN, order: 3 },
        probes: { a: [0.25, 0.5] },
      },
      4,
    ),
  );
  expectWithin(probes.a.values.c, -1, 5e-3);
});

describe("adaptivity", () => {
  // −Δc = 1 on the unit square: Timoshenko and Goodier's series for the torsion of a square bar.
  const TORSION = scalar({
    terms: { a: `${LAPLACE} - w` },
    boundary: onAllSides({ c: 0 }),
    probes: { a: [0.5, 0.5] },
    integrals: { mean: "c", energy: "norm(grad(c))^2" },
  });

  test.each([
    ["probes.a.values.c", ({ probes }) => probes.a.values.c, 0.0736713533],
    ["integrals.mean", ({ integrals }) => integrals.mean.final, 0.0351442537],
    ["integrals.energy", ({ integrals }) => integrals.energy.final, 0.0351442537],
  ])("meets a tolerance for %s", async (goal, read, exact) => {
    const summary = await solved({ ...TORSION, adapt: { goal, tolerance: 2e-5 } });
    expect(summary.adapt.converged).toBe(true);
    expect(Math.abs(read(summary) - exact)).toBeLessThan(2e-5);
  });

  test.each([GALERKIN, { name: "dc", artificial_viscosity: "0.1*h^2" }])(
    "by residuals regains the best rate at a singularity, with %j",
    async (scheme) => {
      const corner = "hypot(x, y)^0.5 * sin(atan2(y, x)/2)";
      const { adapt } = await solved(
        scalar({ terms: { LAPLACE }, exact: { c: corner }, scheme, adapt: { max_unknowns: 600 } }),
      );
      const [from, to] = [adapt.meshes.at(-5), adapt.meshes.at(-1)];
      // Even refinement gives 1/4, and a smooth solution 1.
      expect(Math.log(from.error.h1 / to.error.h1) / Math.log(to.unknowns / from.unknowns)).toBeGreaterThan(0.9);
    },
  );

  test("for a force ends on the mesh of the built-in flow", async () => {
    const common = {
      mesh: {
        size: 0.5,
        boundary_sizes: { body: 0.2 },
        domain: { shape: "rectangle", x: [0, 2], y: [0, 1] },
        holes: { body: { shape: "circle", position: [0.7, 0.45], radius: 0.2 } },
      },
      scheme: GALERKIN,
      forces: { body: { reference_speed: 1, reference_length: 1 } },
      adapt: { goal: "forces.body.drag", tolerance: 1e-6, max_meshes: 2 },
    };
    const inflow = ["4*y*(1 - y)", 0];
    const wall = { u: [0, 0] };
    const own = await solved({
      ...common,
      equation: "navier-stokes",
      physics: { viscosity: 0.1 },
      boundary: { left: { velocity: inflow }, right: { type: "outflow" } },
    });
    const typed = await solved({
      ...common,
      equation: "weak-form",
      constants: { nu: 0.1 },
      fields: FLOW_FIELDS,
      terms: NAVIER_STOKES,
      boundary: { left: { u: inflow }, top: wall, bottom: wall, body: wall },
    });
    expect(typed.triangles).toBe(own.triangles);
    expectWithin(typed.forces.body.drag.final, own.forces.body.drag.final, 1e-7);
    expectWithin(typed.adapt.estimate, own.adapt.estimate, 1e-3);
  });
});
