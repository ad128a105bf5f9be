// The public calls that state a scheme, and solve with it.
import { checked, checkerOf, refusal, within } from "../arguments/rule.js";
import * as is from "../arguments/values.js";
import type { Scheme } from "../correction/algebra/scheme.js";
import type { FiniteElementProblem } from "../equations/problem.js";
import { blend, boundaryName, flow, formLike, forScalars, problem, requireSuited, scheme, terms } from "./objects.js";
import * as raw from "./unchecked.js";

const check = checkerOf(raw);

type Member = readonly [FiniteElementProblem, Scheme<FiniteElementProblem>];

const coefficient = is.scalar;
const ordered = { options: is.settings({ order: is.whole }) };
const viscosity = { artificialViscosity: coefficient };
const viscous = { options: is.options(viscosity) };
const width = { filterWidth: coefficient };
const filter = is.choice("stokes", "helmholtz");
const model = is.refined(is.callable, (made, { call }) => checked(call, made, { flow, u: blend }));

const marching = is.options(
  { end: is.number, steps: is.whole },
  { tolerance: is.number, stepTolerance: is.number, longestStep: is.bound },
);
const solving = is.settings({ tolerance: is.number });

const suited = is.refined(scheme, (given: Member[1], place) => {
  requireSuited(place.given[0] as Member[0], given, place);
  return given;
});
const member = is.refined(is.tuple("a list of a problem and its scheme", problem, scheme), (given: Member, place) => {
  requireSuited(...given, within(place, "[1]"));
  return given;
});
const members = is.refined(is.list(member), (given: readonly Member[], place) => {
  if (given.length > 0) return given;
  throw refusal(place, "is empty. Give each problem with its scheme.");
});
const pose = is.depending((_: unknown, given: Member[1]) =>
  is.returning(
    is.refined(problem, (posed: Member[0], place) => {
      requireSuited(posed, given, { ...place, path: "scheme" });
      return posed;
    }),
  ),
);

export const times: typeof raw.times = check("times", { factor: is.number, "...terms": terms });
export const mix: typeof raw.mix = check("mix", {
  "...parts": is.tuple("a list of a weight and a level", is.number, blend),
});

export const auto: typeof raw.auto = check("auto", {});
export const galerkin: typeof raw.galerkin = check("galerkin", ordered);
export const supg: typeof raw.supg = check("supg", ordered, forScalars);
export const midpointDc: typeof raw.midpointDc = check("midpointDc", ordered, forScalars);
export const dc: typeof raw.dc = check("dc", {
  options: is.options(viscosity, {
    corrections: is.whole,
    tolerance: is.number,
    acceleration: is.whole,
    subgrid: is.options({ coefficient }, { power: is.number }),
  }),
});
export const avDdc: typeof raw.avDdc = check("avDdc", viscous);
export const savDdc: typeof raw.savDdc = check("savDdc", viscous);
export const savBdf: typeof raw.savBdf = check("savBdf", viscous);
export const cnDc: typeof raw.cnDc = check("cnDc", viscous, forScalars);
export const adm: typeof raw.adm = check("adm", { options: is.options(width, { filter, order: is.whole }) });
export const adc: typeof raw.adc = check("adc", { options: is.options(width, { filter }) });
export const lesC: typeof raw.lesC = check("lesC", {
  options: is.options({ model: is.callable }, { corrections: is.whole }),
});
export const lerayAlpha: typeof raw.lerayAlpha = check("lerayAlpha", { options: is.options(width, { filter }) }, model);
export const smagorinsky: typeof raw.smagorinsky = check(
  "smagorinsky",
  { options: is.options(width, { constant: is.number }) },
  model,
);
export const withFriction: typeof raw.withFriction = check("withFriction", { scheme });

export const march: typeof raw.march = check("march", { problem, scheme: suited, options: marching });
export const marchTogether: typeof raw.marchTogether = check("marchTogether", { members, options: marching });
export const solve: typeof raw.solve = check("solve", { problem, scheme: suited, options: solving });
export const solveTogether: typeof raw.solveTogether = check("solveTogether", { members, options: solving });

export const adapt: typeof raw.adapt = check("adapt", {
  pose,
  scheme,
  options: is.options(
    { mesh: is.mesh },
    {
      goal: is.made("a goal, as from forceGoal", "weights"),
      tolerance: is.number,
      maxUnknowns: is.whole,
      maxMeshes: is.whole,
      marking: is.choice("bulk", "equal"),
    },
  ),
});
export const forceGoal: typeof raw.forceGoal = check("forceGoal", { boundary: boundaryName, direction: is.pair });
export const torqueGoal: typeof raw.torqueGoal = check("torqueGoal", {
  boundary: boundaryName,
  about: is.pair,
  factor: is.optional(is.number),
});
export const probeGoal: typeof raw.probeGoal = check("probeGoal", { point: is.pair, quantity: is.text });
export const integralGoal: typeof raw.integralGoal = check("integralGoal", { integrand: formLike });
