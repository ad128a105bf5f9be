import { deferred, type Form, term, type Terms } from "../../correction/algebra/term.js";
import type { Blend } from "../../correction/algebra/trajectory.js";
import type { CellCoefficient, VectorFunction } from "../../fem/functions.js";
import { massMatrix, stiffnessMatrix } from "../../fem/matrices.js";
import { type Diffusive, eddyDiffusionOn, withCoefficient } from "../operators.js";
import { bodyForceForm } from "./body-force.js";
import { backflow, type BoundaryIntegrand, boundaryForm, tractionForms, transposedGradient } from "./boundary-forms.js";
import type { FlowBoundary } from "./boundary.js";
import { convectionForm } from "./convection.js";
import type { Enclosures } from "./enclosure.js";
import { componentwiseForm, largeScaleForm, pressureForm } from "./linear-forms.js";
import { edgesOfType, type FlowPatches } from "./patches.js";
import type { TaylorHood } from "./taylor-hood.js";

/** The terms that flow schemes are written with. */
export interface FlowOperators extends Diffusive {
  /** ν(∇u, ∇v) + b(u, u, v) − (f, v), with f at the time of u, and the boundary terms. */
  momentum(u: Blend): Terms;
  /** −(p, ∇·v) − (∇·u, q) */
  pressure(u: Blend): Terms;
  /** (αG, ∇v), where G is the L² projection of ∇u onto the continuous pressure space. */
  largeScaleDiffusion(alpha: CellCoefficient, u: Blend): Terms;
  /** b(u, u, v), which is part of `momentum`. */
  convection(u: Blend): Terms;
  /** @internal */
  readonly forms: { readonly convection: Form; readonly pressure: Form };
}

export function flowOperators(
  spaces: TaylorHood,
  { patches, periodicPairs }: FlowPatches,
  enclosures: Enclosures,
  viscosity: number,
  force?: VectorFunction,
): FlowOperators {
  const { velocity } = spaces;
  const mass = deferred(true, () => componentwiseForm(spaces, massMatrix(velocity)));
  const pressure = deferred(true, () => pressureForm(spaces, enclosures));
  const convection = deferred(false, () => convectionForm(spaces));
  const loads = [...(force ? [bodyForceForm(spaces, force)] : []), ...tractionForms(spaces, patches)];
  const onBoundary = (type: FlowBoundary["type"], integrand: BoundaryIntegrand): Form[] => {
    const edges = edgesOfType(patches, type);
    return edges.length > 0 ? [boundaryForm(spaces, edges, integrand)] : [];
  };
  const [slipWalls, outlets] = [onBoundary("slip", transposedGradient), onBoundary("stable-outflow", backflow)];

  const stiffnessWith = (alpha?: Float64Array): Form => componentwiseForm(spaces, stiffnessMatrix(velocity, alpha));
  const stiffness = deferred(true, stiffnessWith);
  const diffusion = withCoefficient(velocity.mesh, stiffnessWith, stiffness);

  const momentum = (u: Blend): Terms => [
    diffusion(viscosity, u),
    slipWalls.map((form) => term(form, u, viscosity)),
    [convection, ...outlets].map((form) => term(form, u)),
    loads.map((form) => term(form, { ...u, samples: [] }, -1)),
  ];
  return {
    mass: (u) => term(mass, u),
    momentum,
    pressure: (u) => term(pressure, u),
    spatial: (u) => [momentum(u), term(pressure, u)],
    convection: (u) => term(convection, u),
    forms: { convection, pressure },
    diffusion,
    eddyDiffusion: eddyDiffusionOn(velocity, 2, (matrix) => componentwiseForm(spaces, matrix)),
    largeScaleDiffusion: withCoefficient(velocity.mesh, (alpha) => largeScaleForm(spaces, periodicPairs, alpha)),
    normForms: [mass, stiffness],
  };
}
