import type { Problem } from "../../correction/algebra/problem.js";
import { type Form, term, type Terms } from "../../correction/algebra/term.js";
import type { Blend } from "../../correction/algebra/trajectory.js";
import { InputError } from "../../errors.js";
import type { ScalarFunction } from "../../fem/functions.js";
import { massMatrix, stiffnessMatrix } from "../../fem/matrices.js";
import { type AppliedCondition, assignConditions, describePatch, type Patch, type Patches } from "../../fem/patches.js";
import type { Space } from "../../fem/space.js";
import type { Mesh } from "../../mesh/mesh.js";
import { type Diffusive, eddyDiffusionOn, withCoefficient } from "../operators.js";
import { flux, type ScalarBoundary } from "./boundary.js";
import { discretise } from "./discretisation.js";
import { matrixForm, unmixed } from "./forms.js";
import type { Layout } from "./layout.js";
import { loadForms, robinForms } from "./loads.js";

/** An equation for one scalar or several. A stage's values hold one whole field after the other. */
export interface ScalarProblem extends Problem, Diffusive {
  readonly mesh: Mesh;
  readonly space: Space;
  /** The number of scalars. */
  readonly count: number;
  /** What holds where, for each scalar. */
  readonly conditions: readonly (readonly AppliedCondition[])[];
  /** (f, v) and the boundary's data, blended from their values at the levels as u is from its own. */
  load(u: Blend): Terms;
  /** @internal */
  readonly patches: readonly (readonly Patch<ScalarBoundary>[])[];
  /** @internal Those of the first scalar. */
  readonly periodicPairs: Int32Array;
  /** @internal Whether the boundary conditions' coefficients are the same at all times. */
  readonly hasConstantBoundary: boolean;
}

/** The data of one scalar. */
export interface ScalarData {
  /** Conditions by boundary name or number. */
  readonly boundary?: Readonly<Record<string, ScalarBoundary>>;
  /** The condition on the rest of the boundary, but for periodic pairs of the mesh: `flux(0)` by default. */
  readonly otherwise?: ScalarBoundary;
  /** The source f. */
  readonly source?: ScalarFunction | number;
  /** The value at t = 0, which is 0 by default. In a steady problem it is the first guess. */
  readonly initial?: ScalarFunction | number;
}

/** @internal What every scalar equation has. `interior` gives its own terms. */
export function scalarProblem(
  layout: Layout,
  scalars: readonly ScalarData[],
  constantInTime: boolean,
  interior: (u: Blend) => Terms,
): ScalarProblem {
  const { space, count, size } = layout;
  const { mesh } = space;
  const conditions = scalars.map((data) => conditionsOf(mesh, data));
  const patches = conditions.map((one) => one.patches);
  const plain = unmixed(count);
  const mass = matrixForm(layout, plain, true, () => massMatrix(space));
  const stiffnessWith = (alpha?: Float64Array): Form =>
    matrixForm(layout, plain, true, () => stiffnessMatrix(space, alpha));
  const stiffness = stiffnessWith();
  const loads = loadForms(
    layout,
    scalars.map(({ source = 0 }) => source),
    patches,
  );
  const robins = robinForms(layout, patches, constantInTime);
  const loadAt = (time: number, weight: number): Terms =>
    loads.map((form) => term(form, { time, samples: [] }, weight));
  const initial = scalars.some((data) => data.initial !== undefined)
    ? scalars.map((data) => data.initial ?? 0)
    : undefined;
  return {
    mesh,
    space,
    count,
    size,
    patches,
    conditions: patches.map((own) => own.map(describePatch)),
    hasConstantBoundary: robins.every(({ linear }) => linear),
    discretisation: discretise(layout, conditions, initial),
    mass: (u) => term(mass, u),
    spatial: (u) => [interior(u), robins.map((form) => term(form, u)), loadAt(u.time, -1)],
    load: ({ samples }) => samples.map(({ time, weight }) => loadAt(time, weight)),
    diffusion: withCoefficient(mesh, stiffnessWith, stiffness),
    eddyDiffusion: eddyDiffusionOn(space, 1, (matrix) => matrixForm(layout, plain, true, () => matrix)),
    periodicPairs: conditions[0].periodicPairs,
    normForms: [mass, stiffness],
  };
}

function conditionsOf(mesh: Mesh, { boundary = {}, otherwise = flux(0) }: ScalarData): Patches<ScalarBoundary> {
  for (const { type } of [...Object.values(boundary), otherwise]) {
    if (["value", "flux", "robin", "periodic"].includes(type)) continue;
    throw new InputError(`"${type}" is no condition for a scalar. Use fixedValue, flux, robin or periodic.`);
  }
  const { patches, periodicPairs } = assignConditions(mesh, boundary, { otherwise, periodic: { type: "periodic" } });
  // The long sides of the strip that stands for an interval are no part of its boundary.
  const isReal = ({ name }: Patch<ScalarBoundary>): boolean => !mesh.isInterval || name === "left" || name === "right";
  return { patches: patches.filter(isReal), periodicPairs };
}
