// The public calls that read a step.
import { checkerOf } from "../arguments/rule.js";
import * as is from "../arguments/values.js";
import { boundaryName as boundary, flow, formLike, problem, reader, scalarProblem, stage, step } from "./objects.js";
import * as raw from "./unchecked.js";

const check = checkerOf(raw);

const [anyStep, flowStep, scalarStep] = [problem, flow, scalarProblem].map(step);
const forceOptions = is.settings({ method: is.choice("residual", "surface"), stage });
const surfaceOptions = is.settings({ direction: is.pair, stage });

export const fieldOf: typeof raw.fieldOf = check("fieldOf", { step: anyStep, name: is.text, stage });
export const fieldProbe: typeof raw.fieldProbe = check("fieldProbe", { problem, point: is.pair }, reader);
export const integral: typeof raw.integral = check("integral", { problem, integrand: formLike }, reader);
export const stageGaps: typeof raw.stageGaps = check("stageGaps", { step: anyStep });
export const stabilityModes: typeof raw.stabilityModes = check("stabilityModes", {
  step: anyStep,
  options: is.settings({ count: is.whole }),
});
export const forceOn: typeof raw.forceOn = check("forceOn", { step: anyStep, boundary, options: forceOptions });
export const torqueOn: typeof raw.torqueOn = check("torqueOn", {
  step: anyStep,
  boundary,
  about: is.pair,
  options: forceOptions,
});
export const alongLine: typeof raw.alongLine = check("alongLine", {
  line: is.options({ from: is.pair, to: is.pair }, { points: is.whole, levels: is.list(is.number) }),
  f: is.returning(is.optional(is.kind("a number", (value) => typeof value === "number"))),
});

export const nodalFields: typeof raw.nodalFields = check("nodalFields", { step: flowStep, stage });
export const probe: typeof raw.probe = check("probe", { flow, point: is.pair }, reader);
export const pressureForce: typeof raw.pressureForce = check("pressureForce", {
  step: flowStep,
  boundary,
  options: is.settings({ stage }),
});
export const alongSurface: typeof raw.alongSurface = check("alongSurface", {
  step: flowStep,
  boundary,
  options: surfaceOptions,
});
export const wakeOf: typeof raw.wakeOf = check("wakeOf", { step: flowStep, boundary, options: surfaceOptions });
export const separationPoints: typeof raw.separationPoints = check("separationPoints", {
  step: flowStep,
  boundary,
  stage,
});
export const vortices: typeof raw.vortices = check("vortices", { step: flowStep, stage });
export const errorNorms: typeof raw.errorNorms = check("errorNorms", {
  step: flowStep,
  exact: is.options({ velocity: is.vectorFunction, gradient: is.listFunction(4) }, { pressure: is.scalarFunction }),
});

export const scalarFields: typeof raw.scalarFields = check("scalarFields", { step: scalarStep, stage });
export const scalarRange: typeof raw.scalarRange = check("scalarRange", { step: scalarStep, stage });
export const scalarProbe: typeof raw.scalarProbe = check(
  "scalarProbe",
  { problem: scalarProblem, point: is.pair },
  reader,
);
export const scalarErrors: typeof raw.scalarErrors = check("scalarErrors", {
  step: scalarStep,
  "...exact": is.options({ value: is.scalarFunction, gradient: is.vectorFunction }),
});
