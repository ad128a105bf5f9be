import { expect } from "vitest";
import { InputError, solveCase } from "../../src/browser.js";
import { createLayout } from "../../src/fem/layout.js";
import { lagrangeSpace } from "../../src/fem/space.js";
import { zeroJacobian } from "../../src/fem/sparsity.js";
import { maxNorm } from "../../src/linalg/vector.js";
import { distance } from "../support.js";

export const solved = (spec, options) => solveCase(JSON.stringify(spec, null, 1), options);

export const square = (n) => ({ shape: "rectangle", cells: [n, n] });

export const onAllSides = (values) => ({ left: values, right: values, bottom: values, top: values });

/** The message with which a case is refused. */
export async function refusal(spec) {
  const error = await solved(spec).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

export const FLOW_FIELDS = { u: { test: "v", components: 2 }, p: { test: "q", degree: 1 } };

export const NAVIER_STOKES = {
  inertia: "dot(ddt(u), v)",
  viscous: "nu * inner(grad(u), grad(v))",
  convection: "dot(grad(u) * u, v) + div(u) * dot(u, v) / 2",
  pressure: "-p * div(v) - q * div(u)",
};

/** A vector u and a scalar p, with the test functions v and q. */
export const mixedLayout = (mesh, degree) =>
  createLayout([
    { name: "u", test: "v", components: 2, space: lagrangeSpace(mesh, degree) },
    { name: "p", test: "q", components: 1, space: lagrangeSpace(mesh, Math.max(1, degree - 1)) },
  ]);

/** The vector that `add` adds to. */
export function filled({ size }, add) {
  const vector = new Float64Array(size);
  add(vector);
  return vector;
}

/** J d, for the Jacobian that `add` assembles. */
export function jacobianTimes(layout, add, d) {
  const matrix = zeroJacobian(layout);
  add(matrix.values);
  return filled(layout, (y) => matrix.multiply(d, y));
}

export function expectSameVector(actual, expected, relative = 1e-11) {
  expect(distance(actual, expected)).toBeLessThanOrEqual(relative * maxNorm(expected));
}
