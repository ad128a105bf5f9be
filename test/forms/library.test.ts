import { expect, test } from "vitest";
import {
  adapt,
  fieldOf,
  fieldProbe,
  form,
  galerkin,
  InputError,
  integral,
  integralGoal,
  lerayAlpha,
  lesC,
  march,
  navierStokes,
  rectangle,
  smagorinsky,
  solve,
  times,
  velocity,
  weakForm,
} from "../../src/browser.js";
import { expectWithin, last, orders } from "../support.js";

const mesh = rectangle({ cells: [2, 2] });
const fields = { c: { test: "w" } };
const LAPLACE = "dot(grad(c), grad(w))";
const poisson = weakForm({
  mesh,
  fields,
  terms: [LAPLACE, form("-f * w", { data: { f: 2 } })],
  boundary: { left: { c: 0 } },
});
const step = solve(poisson, galerkin());

test("weakForm, fieldOf, fieldProbe and integral give 2x − x²", () => {
  const { points } = poisson.spaces.c;
  fieldOf(step, "c").forEach((value, node) => expect(value).toBeCloseTo(points[2 * node] * (2 - points[2 * node]), 10));
  const weighted = form("c * dot(g, n)", { on: "right", data: { g: (x, y) => [y, x] } });
  expectWithin(
    [fieldProbe(poisson, [0.3, 0.4])(step).c, integral(poisson, "c")(step), integral(poisson, weighted)(step)],
    [0.51, 2 / 3, 0.5],
    1e-10,
  );
});

test("data that are functions can be differentiated", () => {
  const slope = form("grad(f)[0] + div(g) + ddt(f)", {
    data: { f: (x, _y, t) => x * x + 3 * t, g: (x, y) => [x, x * y] },
  });
  expectWithin(integral(poisson, slope)(step), 5.5, 1e-6);
});

test("an integral is a goal of the adaptivity", () => {
  const problemOn = (own) =>
    weakForm({
      mesh: own,
      fields: { c: { test: "w", degree: 1 } },
      terms: [`${LAPLACE} - 2 * w`],
      boundary: { left: { c: 0 } },
    });
  const final = last(adapt(problemOn, galerkin(), { mesh, goal: integralGoal("c"), tolerance: 2e-3 }));
  expect(Math.abs(integral(final.problem, "c")(final) - 2 / 3)).toBeLessThan(2e-3);
});

test.each([
  [1, 1],
  [2, 2],
])("a convecting velocity that is extrapolated from %i levels gives order %i", (levels, order) => {
  // u = (y², x²) cos t and p = 0 lie in the spaces.
  const exact = (x, y, t) => [y * y * Math.cos(t), x * x * Math.cos(t)];
  const force = (x, y, t) =>
    [
      [y, x],
      [x, y],
    ].map(([a, b]) => -a * a * Math.sin(t) + 2 * b * b * a * Math.cos(t) ** 2 - 0.2 * Math.cos(t));
  const flow = navierStokes({ mesh, viscosity: 0.1, force, initial: exact, otherwise: velocity(exact) });
  const carried = form("dot(grad(u) * w, v)", { given: { w: "u" } });
  const low = (f, u) => [
    f.mass(u.derivative(-1 / 2, -1, 0)),
    f.momentum(u.value(-1 / 2, -1, 0)),
    f.pressure(u.next),
    times(-1, f.convection(u.value(-1 / 2, -1, 0))),
    carried(f, u.value(-1 / 2, -1, 0), { w: u.level < levels ? u.previous : u.value(-1 / 2, -levels, -1) }),
  ];
  const miss = integral(flow, form("norm(u - exact)^2", { data: { exact } }));
  const errors = [20, 40].map((steps) =>
    Math.sqrt(miss(last(march(flow, { name: "linear", corrections: 0, low }, { end: 1, steps })))),
  );
  expect(Math.abs(orders(errors)[0] - order)).toBeLessThan(0.15);
});

test("a form in a scheme takes a time derivative, the step, and the new level as a given one", () => {
  // Backward Euler for c′ = −c² solves c + k c² = 1, which is 1/2 for k = 2.
  const problem = weakForm({ mesh, fields, terms: ["ddt(c) * w"], initial: { c: 1 } });
  const own = form("dt * (ddt(c) + c * d) * w", { given: { d: "c" } });
  const low = (p, u) => own(p, u.next, { d: u.next, ddt: u.bdf(1) });
  const final = last(march(problem, { name: "own", corrections: 0, low }, { end: 2, steps: 1, tolerance: 1e-12 }));
  expect(integral(problem, "c")(final)).toBeCloseTo(0.5, 10);
});

const posed = (rest) => () => weakForm({ mesh, fields, terms: [LAPLACE], ...rest });
const inScheme = (low) => () => solve(poisson, { name: "own", corrections: 0, low });

test.each([
  ["no text", () => form(3), /must be a string/],
  ["no options", () => weakForm(), /field/],
  ["no mesh", posed({ mesh: undefined }), /mesh/],
  ["no fields", posed({ fields: undefined }), /fields is missing/],
  ["a field that is no table", posed({ fields: { c: null } }), /test/],
  ["no test function", posed({ fields: { c: {} } }), /test/],
  ["a degree of 5", posed({ fields: { c: { test: "w", degree: 5 } } }), /degree of c/],
  ["no terms", posed({ terms: undefined }), /terms is missing/],
  ["terms that are no list", posed({ terms: LAPLACE }), /must be a list/],
  ["a function as a term", posed({ terms: [() => 1] }), /text of a form/],
  ["a boundary without values", posed({ boundary: { left: 0 } }), /left/],
  ["a null boundary", posed({ boundary: { left: null } }), /left/],
  ["a value for no field", posed({ boundary: { left: { d: 0 } } }), /no field/],
  ["text as a value", () => solve(posed({ boundary: { left: { c: "x" } } })(), galerkin()), /left.c is "x"/],
  ["a pair for a scalar", posed({ initial: { c: [1, 2] } }), /one value/],
  ["an unknown boundary", posed({ terms: [form("c * w", { on: "lid" })] }), /lid/],
  ["data under a field's name", posed({ terms: [form("c * w", { data: { c: 1 } })] }), /taken/],
  ["data that are NaN", () => posed({ terms: [form("k * c * w", { data: { k: NaN } })] })(), /data.k is/],
  ["data that are text", () => posed({ terms: [form("k * c * w", { data: { k: "1" } })] })(), /data.k is/],
  ["data that are missing", () => posed({ terms: [form("k * c * w", { data: { k: undefined } })] })(), /data.k is/],
  ["a given level in an equation", posed({ terms: [form("d * w", { given: { d: "c" } })] }), /belongs to a scheme/],
  ["a level of no field", inScheme((p, u) => form("d * w", { given: { d: "e" } })(p, u.next)), /fields are c/],
  [
    "a level under a field's name",
    inScheme((p, u) => form("c * w", { given: { c: "c" } })(p, u.next, { c: u.next })),
    /taken/,
  ],
  ["a missing level", inScheme((p, u) => form("d * w", { given: { d: "c" } })(p, u.next)), /needs a level for d/],
  ["a trajectory for a level", inScheme((p, u) => form("c * w")(p, u)), /level/],
  ["no problem for a form", inScheme((_, u) => form("c * w")(u.next)), /problem/],
  ["a test function in an integral", () => integral(poisson, "c * w"), /test function/],
  ["a step for a problem", () => integral(step, "c"), /problem/],
  [
    "another problem's step",
    () => integral(weakForm({ mesh, fields: { c: { test: "w", degree: 1 } }, terms: ["c * w"] }), "c")(step),
    /other fields/,
  ],
  ["an unknown field", () => fieldOf(step, "d"), /fields are c/],
  ["an unknown stage", () => fieldOf(step, "c", 1), /stages 0 to 0/],
  ["a point outside", () => fieldProbe(poisson, [2, 0]), /outside/],
  ["no model", () => lesC({}), /model is missing/],
  [
    "no width for Smagorinsky",
    () => solve(navierStokes({ mesh, viscosity: 1 }), lesC({ model: smagorinsky({}) })),
    /filterWidth is missing/,
  ],
  [
    "a negative width for Leray",
    () => solve(navierStokes({ mesh, viscosity: 1 }), lesC({ model: lerayAlpha({ filterWidth: -1 }) })),
    /filter width/,
  ],
])("%s is refused", (_, action, message) => {
  expect(action).toThrow(InputError);
  expect(action).toThrow(message);
});
