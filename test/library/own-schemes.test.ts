import { expect, test } from "vitest";
import { avDdc, InputError, mix, solveCase, times, withFriction } from "../../src/browser.js";

// Each solution lies in its space, so only time errs.
const COMMON = { mesh: { shape: "rectangle", cells: [2, 2] }, time: { end: 1, steps: 4 }, scheme: { name: "mine" } };
const FLOW = {
  ...COMMON,
  equation: "navier-stokes",
  physics: { viscosity: 0.01 },
  exact: { velocity: ["y^2*cos(t)", "x^2*sin(t)"] },
};
const SCALAR = { physics: { diffusivity: 0.5 }, exact: { value: "x*y*cos(t)" } };
const TRANSPORT = { ...COMMON, ...SCALAR, equation: "convection-diffusion" };
const REACTION = { ...COMMON, ...SCALAR, equation: "reaction-diffusion" };
const CARRIED = { ...FLOW, scheme: { name: "galerkin" }, scalar: { ...SCALAR, scheme: { name: "mine" } } };
const fluid = (y, side) => ({
  mesh: { shape: "rectangle", y, cells: [2, 2] },
  physics: { viscosity: 0.5 },
  boundary: { [side]: { velocity: ["t*x*(1 - x)", 0] } },
});
const FLUIDS = {
  time: COMMON.time,
  scheme: COMMON.scheme,
  equation: "fluid-fluid",
  fluid: { upper: fluid([0, 1], "top"), lower: fluid([-1, 0], "bottom") },
  interface: { between: ["upper.bottom", "lower.top"], friction: 1 },
};

const bdf = (order) => (f, u) => [f.mass(u.bdf(order)), f.spatial(u.next)];
const euler = { name: "mine", corrections: 1, low: bdf(1), high: bdf(2) };
const solved = (data, mine, set = {}) => solveCase(JSON.stringify(data), { schemes: { mine }, set });

test.each([
  ["a flow", FLOW],
  ["convection–diffusion", TRANSPORT],
  ["reaction–diffusion", REACTION],
  ["a carried scalar", CARRIED],
])("a scheme of one's own has orders 1 and 2 for %s", async (_name, data) => {
  const errorsAt = async (steps) => {
    const summary = await solved(data, euler, { "time.steps": steps });
    return (summary.scalar ?? summary).errors;
  };
  const coarse = await errorsAt(40);
  const fine = await errorsAt(80);
  expect(fine).toHaveLength(2);
  fine.forEach(({ l2 }, stage) => expect(Math.abs(Math.log2(coarse[stage].l2 / l2) - stage - 1)).toBeLessThan(0.15));
});

test("two fluids take a scheme with friction, and refuse one without", async () => {
  const set = { "scheme.artificial_viscosity": 0.1 };
  const own = await solved(FLUIDS, (options) => withFriction(avDdc(options)), set);
  const builtIn = await solveCase(JSON.stringify(FLUIDS), { set: { ...set, "scheme.name": "av-ddc" } });
  expect(own.estimates).toEqual(builtIn.estimates);
  await expect(solved(FLUIDS, euler)).rejects.toThrow(/no friction.*Add f.averagedFriction/);
});

test("a function gets the case's options, and those that it leaves get a note", async () => {
  const thetaMethod = ({ theta, absent = 1 }) => ({
    corrections: 0,
    low: (f, u) => [
      times(absent, f.mass(u.bdf(1))),
      times(theta, f.spatial(u.next)),
      times(1 - theta, f.spatial(u.previous)),
    ],
  });
  const run = (steps) =>
    solveCase(JSON.stringify(TRANSPORT), {
      schemes: { thetaMethod },
      set: { "time.steps": steps, scheme: { name: "theta-method", order: 2, options: { theta: "1/2", thet: 1 } } },
    });
  const coarse = await run(20);
  const fine = await run(40);
  expect(Math.log2(coarse.errors[0].l2 / fine.errors[0].l2)).toBeCloseTo(2, 1);
  expect(fine.scheme).toEqual({ name: "theta-method", degree: 2, corrections: 0, options: { theta: 0.5 } });
  expect(fine.notes.join()).toMatch(/scheme.order: not used.*scheme.options.thet: not used/);
});

test("the case may set the number of corrections, and may be steady", async () => {
  const set = { time: null, "exact.value": "x*y", "scheme.corrections": 3 };
  const { errors } = await solved(TRANSPORT, euler, set);
  expect(errors).toHaveLength(4);
  expect(errors[3].l2).toBeLessThan(1e-12);
});

test.each([
  [3, /"mine" is not a scheme. It is 3/],
  [{ ...euler, low: undefined }, /lacks "low"/],
  [{ ...euler, corrections: 1.5 }, /"corrections" must be a whole number/],
  [{ ...euler, hihg: bdf(2) }, /unknown key "hihg". Did you mean "high"/],
  [{ ...euler, name: "sav-ddc" }, /name of a built-in scheme/],
  [{ ...euler, name: "other" }, /must be one of .*"other", not "mine".*--load/],
  [() => {}, /returned no scheme. It is undefined/],
  [{ ...euler, high: (f, u) => [f.pressure(u.next)] }, /`high` failed.*no term "pressure". Use .*mass/],
  [{ ...euler, low: () => {} }, /`low` gave undefined in place of a term/],
  [{ ...euler, low: (f, u) => f.mass(u.bdf) }, /`low` .*no time level/],
  [{ ...euler, low: (f, u) => f.mass(u.value(0.5, 0, 1)) }, /scheme.name: "mine" in .*Only `high` may look ahead/],
  [({ theta }) => ({ ...euler, low: (f, u) => f.mass(mix([theta, u.next])) }), /must be a finite.*reads theta, which/],
])("refuses a faulty scheme (%#)", async (mine, message) => {
  const error = await solved(TRANSPORT, mine).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
