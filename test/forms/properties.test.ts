import fc from "fast-check";
import { expect, test } from "vitest";
import { form, integral, rectangle, weakForm } from "../../src/browser.js";
import { compileForms, integrandOn } from "../../src/fem/forms/compile.js";
import { addForms } from "../../src/fem/forms/form.js";
import { nonlinearForm } from "../../src/fem/forms/matrix-free.js";
import { fieldTensor, FIRST_GIVEN } from "../../src/fem/forms/symbols.js";
import { maxNorm } from "../../src/linalg/vector.js";
import { mutations, outcomeOf, runs } from "../mutations.js";
import { distance, jitteredSquare, mappedSquare, noise } from "../support.js";
import { filled, jacobianTimes, mixedLayout } from "./support.js";

/** Replaces each S, V and M in a pattern with a random scalar, vector and matrix. */
const fill = (tie, pattern) =>
  fc
    .tuple(...pattern.split(/([SVM])/).map((part, i) => (i % 2 ? tie(part) : fc.constant(part))))
    .map((parts) => parts.join(""));

const { term } = fc.letrec((tie) => {
  const either = (leaves, patterns) =>
    fc.oneof(
      { maxDepth: 3, depthIdentifier: "form" },
      fc.constantFrom(...leaves),
      ...patterns.map((pattern) => fill(tie, `(${pattern})`)),
    );
  const tested = ["S * q", "dot(V, v)", "dot(V, grad(q))", "inner(M, grad(v))", "S * div(v) / (2 + x)", "-S * curl(v)"];
  return {
    S: either(
      ["p", "ddt(p)", "x", "t", "h", "0.7", "div(u)", "u[1]", "div(grad(p))", "ddt(p^2)"],
      [
        "S + S",
        "S - S",
        "S * S",
        "-S",
        "S / (2 + sin(S))",
        "tanh(S)",
        "(1 + S^2)^0.3",
        "x < 0.4 ? S : S",
        "dot(V, V)",
        "trace(M)",
        "atan2(S, 2)",
        "hypot(S, 1)",
      ],
    ),
    V: either(["u", "w", "ddt(u)", "grad(p)", "curl(p * y)"], ["V + V", "S * V", "M * V", "vector(S, S)"]),
    M: either(["grad(u)", "grad(w)", "grad(ddt(u))"], ["M - M", "sym(M)", "transpose(M)", "outer(V, V)", "t * M"]),
    term: fc
      .array(fc.oneof(...tested.map((pattern) => fill(tie, pattern))), { minLength: 1, maxLength: 3 })
      .map((parts) => parts.join(" + ")),
  };
});

const LAYOUTS = [jitteredSquare([2, 2], 3), mappedSquare([2, 1], (s, t) => [s + 0.1 * t * t, t + 0.1 * s * s])].map(
  (mesh) => mixedLayout(mesh, 2),
);

const samples = fc.record({ text: fc.noBias(term), mesh: fc.nat(1), onEdges: fc.boolean() });

function posed({ text, mesh, onEdges }) {
  const layout = LAYOUTS[mesh];
  const integrand = integrandOn(layout, text, { w: fieldTensor(FIRST_GIVEN, 0, 2) });
  const [d, ...levels] = [1, 2, 3, 4].map((seed) => noise(layout.size, seed).map((value) => value / 10));
  return { layout, d, levels, stated: { integrand, degree: 8, edges: onEdges ? [0, 2, 3, 5] : undefined } };
}

test("the Jacobians of random forms, by the unknown, its rate and a given level, agree with differences", () => {
  fc.assert(
    fc.property(samples, (sample) => {
      const { layout, d, levels, stated } = posed(sample);
      const whole = nonlinearForm([layout], stated);
      const [u, ...given] = levels;
      levels.forEach((level, slot) => {
        const [ahead, behind] = [1e-6, -1e-6].map((step) => {
          const [own, ...others] = levels.with(
            slot,
            level.map((value, i) => value + step * d[i]),
          );
          return filled(layout, (r) => whole.add(r, 1, own, 0.6, others));
        });
        const add = (values) =>
          slot === 0
            ? whole.addJacobian(values, 1, u, 0.6, given)
            : whole.addGivenJacobian(slot - 1, values, 1, u, 0.6, given);
        const slope = ahead.map((value, i) => (value - behind[i]) / 2e-6);
        expect(distance(jacobianTimes(layout, add, d), slope)).toBeLessThan(
          1e-7 * (1 + maxNorm(slope) + maxNorm(ahead)),
        );
      });
    }),
    runs(40),
  );
});

test("the loads, matrices and nonlinear parts of a random form sum to the whole", () => {
  fc.assert(
    fc.property(samples, (sample) => {
      // Constant blocks choose their own rule, which is exact on straight cells only.
      const { layout, levels, stated } = posed({ ...sample, mesh: 0 });
      const [u, ...given] = levels;
      const { mass, ...rest } = compileForms([layout], [stated]);
      const sum = filled(layout, (r) => {
        addForms(mass, r, 1, given[0], 0.6);
        addForms(Object.values(rest).flat(), r, 1, u, 0.6, given);
      });
      const whole = filled(layout, (r) => nonlinearForm([layout], stated).add(r, 1, u, 0.6, given));
      expect(distance(sum, whole)).toBeLessThan(1e-12 * (1 + maxNorm(whole)));
    }),
    runs(60),
  );
});

const WORDS =
  "u v p q n h dt ddt grad div curl sym dot inner outer norm vector [ ] ( ) , * / ^ ? : < __proto__ constructor".split(
    " ",
  );
const ORIGINAL =
  "dot(ddt(u) + grad(u) * u, v) + norm(sym(grad(u)))^2 * inner(grad(u), grad(v)) - (x < 1 ? p : u[0]) * div(v) / 2 + curl(u) * q";

test("a mutated form can be applied and differentiated, or is refused", () => {
  const [layout] = LAYOUTS;
  const u = noise(layout.size, 1);
  const outcomes = new Set();
  fc.assert(
    fc.property(mutations(ORIGINAL, WORDS), (bytes) => {
      const outcome = outcomeOf(() => {
        const parts = compileForms([layout], [{ integrand: integrandOn(layout, bytes.toString()) }]);
        for (const { form: part } of Object.values(parts).flat()) {
          filled(layout, (r) => part.add(r, 1, u, 0, [u]));
          // Most mutations that are valid change nothing, and a Jacobian costs far more than the rest.
          if (bytes.toString() !== ORIGINAL)
            jacobianTimes(layout, (values) => part.addJacobian?.(values, 1, u, 0, [u]), u);
        }
      });
      expect(outcome).toMatch(/^valid$|at column \d+|is not finite/);
      outcomes.add(outcome === "valid");
    }),
    runs(250),
  );
  expect(outcomes.size).toBe(2);
});

const mesh = rectangle({ cells: [1, 1] });
const posing = (text) => weakForm({ mesh, fields: { c: { test: "w", degree: 1 } }, terms: ["c * w", text] });
const nest = (count, wrap, core) => String(Array.from({ length: count }).reduce(wrap, core));

test.each([
  ["brackets", nest(300, (text) => `(${text})`, "c * w"), /nesting passes the limit/],
  ["signs", `${"-".repeat(5000)}c * w`, /nesting passes the limit/],
  ["length", `${"c * w + ".repeat(100_000)}w`, /limit/],
  ["derivatives", `${nest(40, (text) => `sin(grad(${text})[0] * x)`, "exp(x * y)")} * w`, /limit of \d+ operations/],
  ["time derivatives", `${nest(40, (text) => `sin(ddt(${text}) * t)`, "exp(t * t)")} * w`, /limit of \d+ operations/],
])("too many %s are refused", (_, text, message) => {
  expect(outcomeOf(() => posing(text))).toMatch(message);
});

test("a long sum is integrated", () => {
  const problem = posing("w");
  const text = Array.from({ length: 500 }, (_, i) => `${i + 1}*x^2`).join("+");
  const step = { problem, time: 0, stages: [{ values: new Float64Array(problem.size) }] };
  expect(integral(problem, form(text))(step)).toBeCloseTo((500 * 501) / 6, 8);
});
