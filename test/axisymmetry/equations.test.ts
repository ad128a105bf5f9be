import { describe, expect, test } from "vitest";
import { streamFunction } from "../../src/analysis/stream-function.js";
import { functional } from "../../src/fem/forms/integrate.js";
import { formNames, parseIntegrand } from "../../src/fem/forms/language.js";
import { lagrangeSpace } from "../../src/fem/space.js";
import { axisymmetric } from "../../src/mesh/axis.js";
import { coarsenMesh } from "../../src/mesh/coarsen.js";
import { rectangle } from "../../src/mesh/rectangle.js";
import { refineMesh } from "../../src/mesh/refine.js";
import { thin } from "../../src/mesh/thinning.js";
import { mixedLayout, solved } from "../forms/support.js";
import { expectWithin } from "../support.js";
import { manufactured, PIPE } from "./cases.js";

const cylinder = axisymmetric(rectangle({ cells: [3, 3] }));

async function expectOrders(caseFor, errorsOf, orders) {
  const [coarse, fine] = [errorsOf(await solved(caseFor(4))), errorsOf(await solved(caseFor(8)))];
  for (const [norm, order] of Object.entries(orders))
    expect(Math.log2(coarse[norm] / fine[norm])).toBeGreaterThan(order - 0.25);
}
const ofFlow = ({ errors }) => errors.at(-1);

describe("forms about an axis", () => {
  // U is a uniaxial strain, whose gradient is diag(−2, 1, 1). The mesh stands for a cylinder of volume π.
  test.each([
    ["1", 1],
    ["div(U) + 1", 1],
    ["trace(grad(U)) + 1", 1],
    ["inner(sym(grad(U)), transpose(grad(U)))", 6],
    ["trace(grad(U) * grad(U) * grad(U))", -6],
    ["norm(2 * grad(U) - grad(U) / 2)^2", 13.5],
    ["div(grad(y^2))", 4],
    ["div(grad(vector(0, y^3)))[1] / y", 8],
    ["curl(y)[0]", 2],
  ])("the mean of %s is %d", (text, mean) => {
    const integrand = parseIntegrand(text.replaceAll("U", "vector(-2 * x, y)"), formNames({}), "integral");
    expectWithin(functional([mixedLayout(cylinder, 2)], [integrand])(0)[0], Math.PI * mean, 1e-12);
  });

  test("a mesh keeps its axis when it is refined or coarsened", () => {
    const bisected = refineMesh(cylinder, [0]);
    const meshes = [bisected, refineMesh(cylinder), coarsenMesh(bisected, () => true, 16).mesh, thin(cylinder, 6).mesh];
    expect(meshes.map((mesh) => mesh.isAxisymmetric)).toEqual([true, true, true, true]);
  });

  test("the stream function is Stokes'", () => {
    const space = lagrangeSpace(cylinder, 3);
    const psi = streamFunction(
      space,
      space.points.map((value, k) => (k % 2 ? value : -2 * value)),
    );
    psi.forEach((value, i) => expect(value).toBeCloseTo(-space.points[2 * i] * space.points[2 * i + 1] ** 2, 11));
  });
});

describe("flow in a pipe", () => {
  test.each(["residual", "surface"])(
    "has the drag and the integrals of Hagen and Poiseuille, by the %s",
    async (method) => {
      const { forces, integrals, boundaries } = await solved({
        ...PIPE,
        forces: { top: { ...PIPE.forces.top, method } },
        integrals: { energy: true, flux: { form: "u[0]", on: "left" }, axis: { form: "div(u)", on: "bottom" } },
      });
      expectWithin(forces.top.x.final, 0.8 * Math.PI, 1e-9);
      expectWithin(forces.top.drag.final, 1.6, 1e-9);
      expect(forces.top.y.final).toBe(0);
      expectWithin(integrals.energy.final, Math.PI / 3, 1e-9);
      expectWithin(integrals.flux.final, Math.PI / 2, 1e-9);
      expect(integrals.axis.final).toBeCloseTo(0, 12);
      expect(boundaries.find(({ name }) => name === "bottom").type).toBe("axis");
    },
  );

  test.each([
    { name: "les-c", model: "leray-alpha", filter_width: 0.01 },
    { name: "adc", filter_width: 0.01 },
  ])("stays as it is under the filter of $name", async (scheme) => {
    const initial = { velocity: ["1 - y^2", 0] };
    const { forces } = await solved({ ...PIPE, scheme, initial, time: { end: 0.2, steps: 4 } });
    expectWithin(forces.top.x.final, 0.8 * Math.PI, 1e-3);
  });

  test("balances its ends by their flux in space, and has zero mean pressure there", async () => {
    const { integrals } = await solved({
      ...PIPE,
      physics: { viscosity: 0.1, axisymmetric: true },
      boundary: { left: { velocity: ["1 - y^2", 0] }, right: { velocity: ["1.5 * (1 - y^2)^2", 0] } },
      integrals: { mean: "p" },
    });
    expect(integrals.mean.final).toBeCloseTo(0, 10);
  });
});

test("the residual indicator vanishes for a flow that the elements hold", async () => {
  const exact = { velocity: ["-2 * x", "y"], pressure: "x" };
  const { adapt } = await solved(manufactured(2, { exact, adapt: { tolerance: 1e-8 } }));
  expect(adapt.estimate).toBeLessThan(1e-8);
  expect(adapt.meshes).toHaveLength(1);
});

describe("manufactured solutions keep their orders", () => {
  test.each([
    [{ degree: 2 }, { l2: 3, h1: 2, pressure: 2 }],
    [{ degree: 3 }, { l2: 4, h1: 3, pressure: 3 }],
    [
      { convection: "emac", grad_div: 1 },
      { l2: 3, h1: 2, pressure: 2 },
    ],
  ])("in a flow with %o", (options, orders) =>
    expectOrders((n) => manufactured(n, { scheme: { name: "galerkin", ...options } }), ofFlow, orders),
  );

  test("in time, under auto", () =>
    expectOrders((n) => manufactured(n, { scheme: { degree: 2 }, time: { end: 0.5, steps: 2 * n } }), ofFlow, {
      l2: 3,
      h1: 2,
    }));

  const scalar = { physics: { diffusivity: 0.1 }, exact: { value: "exp(x) * cos(2 * y)" }, scheme: { name: "supg" } };

  test("in a carried scalar", () =>
    expectOrders(
      (n) => manufactured(n, { scalar }),
      (summary) => ofFlow(summary.scalar),
      { l2: 3, h1: 2 },
    ));

  test("with buoyancy", () => {
    const buoyant = { physics: { diffusivity: 0.1, buoyancy: [2, 0] }, exact: scalar.exact };
    return expectOrders((n) => manufactured(n, { scalar: buoyant }), ofFlow, { l2: 3, h1: 2, pressure: 2 });
  });

  test("in transport alone", () => {
    const physics = { diffusivity: 0.1, velocity: ["-2 * x", "y"], axisymmetric: true };
    const transport = { ...scalar, equation: "convection-diffusion", physics };
    return expectOrders((n) => manufactured(n, transport), ofFlow, { l2: 3, h1: 2 });
  });
});
