import { describe, expect, test } from "vitest";
import { apply, variable } from "../../src/expression/expression.js";
import { functions } from "../../src/expression/operations.js";
import { Program } from "../../src/expression/program.js";
import { CellValues, EdgeValues, zeroJet } from "../../src/fem/cell-values.js";
import { blocksOf } from "../../src/fem/forms/blocks.js";
import { integrandOn, scalarLayout } from "../../src/fem/forms/compile.js";
import { cellData } from "../../src/fem/forms/data.js";
import { addForms, addJacobians } from "../../src/fem/forms/form.js";
import { functional, pointValues, settingFor } from "../../src/fem/forms/integrate.js";
import { fieldNames, formNames, parseIntegrand } from "../../src/fem/forms/language.js";
import { nonlinearForm } from "../../src/fem/forms/matrix-free.js";
import { allCells } from "../../src/fem/forms/region.js";
import { storedForms } from "../../src/fem/forms/stored.js";
import { interpolateFields } from "../../src/fem/layout.js";
import { triangleRule } from "../../src/fem/quadrature.js";
import { lagrangeSpace } from "../../src/fem/space.js";
import { dot } from "../../src/linalg/vector.js";
import { rectangle } from "../../src/mesh/rectangle.js";
import { jitteredSquare, mappedSquare, noise } from "../support.js";
import { expectSameVector, filled, jacobianTimes, mixedLayout } from "./support.js";

// A batch holds six cells. These meshes have 16, 2 and 20.
const MESHES = {
  straight: jitteredSquare([4, 2], 1),
  tiny: rectangle({ cells: [1, 1] }),
  curved: mappedSquare([2, 5], (s, t) => [(1 + s) * Math.cos(t), (1 + s) * Math.sin(t)]),
};
const SETTINGS = Object.keys(MESHES).flatMap((name) => [1, 2, 3, 4].map((degree) => [name, degree]));

/**
 * Integrates with plain loops. For u₀, u₁ and p, `factors` gets the value and gradient of each, and gives the factors of
 * the value and gradient of its test function.
 */
function plainLoops({ mesh, fields, size }, values, factors, degree, edges) {
  const parts = fields.flatMap(({ space, start, components }) =>
    Array.from({ length: components }, (_, c) => ({
      first: start + c,
      stride: components,
      basis: edges ? new EdgeValues(space, Math.ceil((degree + 1) / 2)) : new CellValues(space, triangleRule(degree)),
    })),
  );
  const result = new Float64Array(size);
  for (const item of edges ?? Array(mesh.cellCount).keys()) {
    const bases = parts.map(({ basis }) => (edges ? basis.setEdge(item) : basis.setCell(item)));
    for (let q = 0; q < bases[0].pointCount; q++) {
      const normal = edges ? [...parts[0].basis.normal.subarray(2 * q, 2 * q + 2)] : [];
      const weight = edges ? Math.hypot(...normal) : bases[0].weight[q];
      const jets = parts.map(({ first, stride }, k) => bases[k].evaluate(zeroJet(), q, values, first, stride));
      const point = { x: bases[0].x[q], y: bases[0].y[q], n: normal.map((part) => part / weight) };
      factors(jets, point).forEach(([f, fx, fy], k) => {
        const { nodes, table, size: n } = bases[k];
        const { dx, dy } = bases[k].gradients();
        for (let i = 0, at = q * n; i < n; i++, at++)
          result[parts[k].first + parts[k].stride * nodes[i]] +=
            weight * (f * table.value[at] + fx * dx[at] + fy * dy[at]);
      });
    }
  }
  return result;
}

describe.each(SETTINGS)("on the %s mesh, at degree %i", (name, degree) => {
  const layout = mixedLayout(MESHES[name], degree);
  const [u, d] = [1, 2].map((seed) => noise(layout.size, seed));

  function expectQuadraticForm(text, factors, edges) {
    const form = nonlinearForm([layout], { integrand: integrandOn(layout, text), degree: 7, edges });
    const plain = (step) =>
      plainLoops(
        layout,
        u.map((value, i) => value + step * d[i]),
        factors,
        7,
        edges,
      );
    expectSameVector(
      filled(layout, (r) => form.add(r, 1, u, 0.3)),
      plain(0),
    );
    // A central difference of a quadratic form is exact.
    const [ahead, behind] = [1, -1].map(plain);
    expectSameVector(
      jacobianTimes(layout, (values) => form.addJacobian(values, 2, u, 0.3), d),
      ahead.map((value, i) => value - behind[i]),
    );
  }

  test("a form over the cells and its Jacobian agree with plain loops", () => {
    expectQuadraticForm(
      "dot(grad(u) * u, v) + p * inner(grad(u), grad(v)) + sin(x + t) * curl(u) * q + y * dot(grad(p), grad(q))",
      ([a, b, p], { x, y }) => [
        ...[a, b].map(({ dx, dy }) => [a.value * dx + b.value * dy, p.value * dx, p.value * dy]),
        [Math.sin(x + 0.3) * (b.dx - a.dy), y * p.dx, y * p.dy],
      ],
    );
  });

  test("so do those over edges, on all three sides of cells", () => {
    const { edgeCount, edgeCells, cellEdges } = layout.mesh;
    const edges = [...Array(edgeCount).keys()];
    expect(new Set(edges.map((edge) => cellEdges.indexOf(edge, 3 * edgeCells[2 * edge]) % 3)).size).toBe(3);
    expectQuadraticForm(
      "p * dot(grad(u) * n, v) + x * dot(u, n) * dot(grad(q), n) + y * q",
      ([a, b, p], { x, y, n }) => [
        ...[a, b].map(({ dx, dy }) => [p.value * (dx * n[0] + dy * n[1]), 0, 0]),
        [y, ...n.map((part) => x * (a.value * n[0] + b.value * n[1]) * part)],
      ],
      edges,
    );
  });

  test.each([
    ["symmetric", "(1 + x) * dot(u, v)", ([a, b], { x }) => [a, b].map(({ value }) => [(1 + x) * value, 0, 0])],
    [
      "saddle",
      "-3 * p * div(v) - 3 * q * div(u)",
      ([a, b, p]) => [
        [0, -3 * p.value, 0],
        [0, 0, -3 * p.value],
        [-3 * (a.dx + b.dy), 0, 0],
      ],
    ],
    [
      "general",
      "u[1] * v[0] + 2 * p * div(v) + q * curl(u) + grad(p)[0] * q",
      ([a, b, p]) => [
        [b.value, 2 * p.value, 0],
        [0, 0, 2 * p.value],
        [b.dx - a.dy + p.dx, 0, 0],
      ],
    ],
  ])("a stored %s block gives the same product and Jacobian", (structure, text, factors) => {
    const integrand = integrandOn(layout, text);
    expect(new Set(blocksOf(integrand, layout).map((block) => block.structure))).toEqual(new Set([structure]));
    // Each integrand is a polynomial on the reference cell, for which this rule is exact.
    const exact = 2 * degree + 4;
    const forms = storedForms(layout, { integrand, degree: exact });
    const expected = plainLoops(layout, u, factors, exact);
    expectSameVector(
      filled(layout, (r) => addForms(forms, r, 1, u)),
      expected,
    );
    expectSameVector(
      jacobianTimes(layout, (values) => addJacobians(forms, values, 1, d), u),
      expected,
    );
  });

  test("a symmetric block gives its energy", () => {
    const [{ form, weight }] = storedForms(layout, { integrand: integrandOn(layout, "3 * dot(u, v)") });
    const tested = plainLoops(layout, u, ([a, b]) => [a, b].map(({ value }) => [3 * value, 0, 0]), 2 * degree + 2);
    expect(weight * form.energy(u)).toBeCloseTo(dot(u, tested), 11);
  });
});

test.each([
  ["straight", 2],
  ["straight", 3],
  ["straight", 4],
  // The map is quadratic, so a quadratic in x and y needs degree 4.
  ["curved", 4],
])("second derivatives of a quadratic are exact on the %s mesh, at degree %i", (name, degree) => {
  const layout = scalarLayout(lagrangeSpace(MESHES[name], degree));
  const u = interpolateFields(layout, [(x, y) => [x * x + 3 * x * y - 2 * y * y]], 0);
  const text = "norm(grad(grad(u)) - vector(vector(2, 3), vector(3, -4)))";
  const miss = parseIntegrand(text, formNames(fieldNames(layout.fields)), "integral");
  for (const edges of [undefined, [0, 1, 2, 3, 4, 5, 6]])
    expect(functional([layout], [miss], edges)(0, u)[0]).toBeLessThan(1e-9);
  const [area] = functional([layout], [cellData(1)])(0);
  const form = nonlinearForm([layout], { integrand: integrandOn(layout, "div(grad(v))") });
  expect(
    dot(
      u,
      filled(layout, (r) => form.add(r, 1, u, 0)),
    ),
  ).toBeCloseTo(-2 * area, 9);
});

const SPECIAL = [0, 1, -1, 0.5, -2.5, 3, Infinity, -Infinity, NaN];

test.each([
  ...Object.entries(functions).map(([name, f]) => [name, f.length]),
  ...["+", "-", "*", "/", "<", "<=", ">", ">=", "==", "!="].map((name) => [name, 2]),
  ["negate", 1],
  ["finite", 1],
  ["?:", 3],
])("%s is the same in WebAssembly and in the interpreter, also where it is not finite", (operator, arity) => {
  const names = ["a", "b", "c"].slice(0, arity);
  const mesh = rectangle({ cells: [Math.ceil(SPECIAL.length ** arity / 2), 1] });
  const operands = names.map((_, k) =>
    Float64Array.from(
      { length: mesh.cellCount },
      (_, i) => SPECIAL[Math.floor(i / SPECIAL.length ** k) % SPECIAL.length],
    ),
  );
  const rule = { points: Float64Array.of(0, 0), weights: Float64Array.of(1) };
  const setting = { ...settingFor([scalarLayout(lagrangeSpace(mesh, 1))], allCells(mesh), []), rule };
  const [compiled] = pointValues(setting, [apply(operator, ...operands.map(cellData))])(0);
  const program = new Program([apply(operator, ...names.map(variable))], ["t", ...names]);
  const interpreted = compiled.map((_, cell) => {
    program.inputs.set(
      operands.map((values) => values[cell]),
      1,
    );
    program.run();
    // Integration adds to 0, which takes the sign from −0.
    return 0 + program.outputs[0];
  });
  expect([...compiled]).toEqual([...interpreted]);
});
