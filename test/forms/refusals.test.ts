import { expect, test } from "vitest";
import { FLOW_FIELDS, NAVIER_STOKES, refusal, solved, square } from "./support.js";

const FLOW = { equation: "navier-stokes", mesh: square(2), physics: { viscosity: 1 }, scheme: { name: "galerkin" } };
const POISSON = {
  equation: "weak-form",
  mesh: square(2),
  fields: { c: { test: "w" } },
  terms: { diffusion: "dot(grad(c), grad(w)) - w" },
  boundary: { left: { c: 0 } },
  scheme: { name: "galerkin" },
};

test.each([
  ["dot(v, v)", 1, /not linear in its test functions/],
  ["p * sin(q)", 5, /not linear in its test functions/],
  ["p / q", 3, /not linear in its test functions/],
  ["p * q + 1", 7, /one side has a test function/],
  ["q > 0 ? p : 0", 3, /not linear/],
  ["dot(u, u)", 1, /no test function/],
  ["dot(u + p, v)", 7, /joins a vector and a scalar/],
  ["inner(grad(u), v)", 1, /joins a matrix and a vector/],
  ["u * v", 3, /a vector is multiplied by a vector/],
  ["p * v", 1, /must be a scalar/],
  ["u[2] * q", 3, /out of range/],
  ["div(p) * q", 1, /div takes a vector or a matrix/],
  ["dot(vel, v)", 5, /unknown name "vel"/],
  ["dot(n, v)", 5, /unknown name "n"/],
  ["dot(ddt(ddt(u)), v)", 5, /ddt is taken twice/],
  ["q * grad(div(grad(p)))[0]", 5, /three times/],
])("the term %s is refused at column %i", async (text, column, cause) => {
  const message = await refusal({ ...FLOW, terms: { mine: text } });
  expect(message).toMatch(new RegExp(`line \\d+: terms\\.mine: .* at column ${column}\\b`));
  expect(message).toMatch(cause);
});

const withField = (text) => ({
  ...POISSON,
  fields: { ...POISSON.fields, d: { test: "e" } },
  terms: { ...POISSON.terms, text },
});

test.each([
  [{ ...FLOW, terms: { a: { form: "dot(u, v)", on: "lid" } } }, /terms\.a\.on: .*lid/],
  [{ ...FLOW, terms: { a: "log(x - 0.5) * v[0]" } }, /terms\.a: .*not finite/],
  [{ ...FLOW, integrals: { a: "dot(u, v)" } }, /integrals\.a: .*holds a test function/],
  [{ ...FLOW, integrals: { a: "ddt(p)" } }, /integrals\.a: .*ddt/],
  [{ ...FLOW, integrals: { a: "log(-1 - p^2)" } }, /integrals\.a: .*not finite/],
  [{ ...FLOW, integrals: { helicity: true } }, /integrals\.helicity: .*energy, enstrophy/],
  [{ ...FLOW, scheme: { name: "les-c" } }, /scheme\.model: missing/],
  [{ ...FLOW, scheme: { name: "les-c", model: "dot(v, v)" } }, /scheme\.model: .*not linear/],
  [{ ...FLOW, scheme: { name: "galerkin", grad_div: -1 } }, /scheme\.grad_div/],
  [withField("d * w"), /fields\.d: no term determines it.*test function e/],
  [withField("c * e"), /fields\.d: no term determines it/],
  [withField("ddt(d) * e - c * e"), /fields\.d: no term determines it.*steady/],
  [{ ...POISSON, fields: { c: { test: "c" } } }, /fields\.c: .*taken/],
  [{ ...POISSON, boundary: {}, fields: { x: { test: "w" } } }, /fields\.x: .*taken/],
  [{ ...POISSON, boundary: { left: { d: 0 } } }, /boundary\.left\.d: there is no such field/],
  [{ ...POISSON, boundary: { left: { c: [0, 0] } } }, /boundary\.left\.c: the field is a scalar/],
  [{ ...POISSON, initial: { c: "free" } }, /initial\.c/],
  [{ ...POISSON, forces: { left: { reference_speed: 1, reference_length: 1 } } }, /forces\.left: .*vector field/],
  [
    {
      ...POISSON,
      constants: { nu: 1 },
      fields: FLOW_FIELDS,
      terms: NAVIER_STOKES,
      boundary: { left: { u: ["y*(1 - y)", 0] }, right: { u: [0, 0] }, top: { u: [0, 0] }, bottom: { u: [0, 0] } },
    },
    /Balance the flux/,
  ],
])("bad case %# is refused at its key", async (spec, message) => {
  expect(await refusal(spec)).toMatch(message);
});

test("constants called u, n, p and div keep their values outside forms", async () => {
  const { probes, integrals, notes } = await solved({
    ...FLOW,
    constants: { u: 2, n: 3, p: 5, div: 7 },
    exact: { velocity: ["u*n*p*div*y", 0] },
    integrals: { flux: { form: "dot(u, n)", on: "right" } },
    probes: { a: [0.5, "1/u"] },
  });
  expect(probes.a.velocity[0]).toBeCloseTo(105, 8);
  expect(integrals.flux.final).toBeCloseTo(105, 8);
  expect(notes.join()).toMatch(/integrals\.flux.*u has its meaning in forms/);
});
