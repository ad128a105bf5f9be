// The viscosity of `auto`. With ℓ the distance between nodes, b the speed and ν the equation's own diffusivity:
//
//     α = max(0, θ C |b| ℓ − ν)
//
// The share θ is 1 in a steady predictor. Elsewhere it follows the field's roughness s, as θ = s²/(s² + S²).
import { term, type Terms } from "../../correction/algebra/term.js";
import type { Blend } from "../../correction/algebra/trajectory.js";
import type { Expression } from "../../expression/expression.js";
import type { Tensor } from "../../expression/tensor.js";
import { cellData } from "../../fem/forms/data.js";
import { addForms, addJacobians, type Form, type Given, type WeightedForm } from "../../fem/forms/form.js";
import { formNames, parseIntegrand, parseTensor } from "../../fem/forms/language.js";
import { nonlinearForm } from "../../fem/forms/matrix-free.js";
import { fieldTensor, TEST, UNKNOWN } from "../../fem/forms/symbols.js";
import { maxNorm } from "../../linalg/vector.js";
import { oncePer } from "../../memo.js";
import { carrierLevels, type FiniteElementProblem } from "../problem.js";
import { applyForms, NO_LEVELS } from "../statement.js";
import { advectedFields, layoutsOf } from "./advection.js";
import { cellWidths, type Resolution, resolutionGauges } from "./resolution.js";

const C = Number(process.env.AC ?? 0.2);
const S = Number(process.env.AS ?? 0.3);

/** θ */
export const viscousShare = (roughness: number): number => (Number(process.env.AM ?? 1) * roughness ** 2) / (roughness ** 2 + S ** 2);

/** α on each cell, into `alpha`. */
export function cellViscosity({ transport, diffusivity }: Resolution, share: (cell: number) => number, alpha: Float64Array = transport.slice()): Float64Array {
  for (let cell = 0; cell < alpha.length; cell++) alpha[cell] = Math.max(0, share(cell) * C * transport[cell] - diffusivity[cell]);
  return alpha;
}

function viscousIntegrand({ layout }: FiniteElementProblem, field: number, alpha: Tensor): Expression {
  const [u, v] = [UNKNOWN, TEST].map((slot) => fieldTensor(slot, field, layout.fields[field].components));
  return parseIntegrand("alpha * inner(grad(u), grad(v))", formNames({ alpha, u, v }));
}

/** The rule is exact for a constant α on a straight cell, and α need not be integrated more closely than it is known. */
const degreeFor = ({ layout }: FiniteElementProblem, field: number): number => 2 * layout.fields[field].space.element.degree - 2;

const predictorForms = oncePer((problem: FiniteElementProblem): WeightedForm[] =>
  advectedFields(problem).map(({ field, velocity: b, diffusivity: nu }) => {
    const ell = cellData(cellWidths(problem.mesh).map((h) => h / problem.layout.fields[field].space.degree));
    const alpha = parseTensor("max(0, C * norm(b) * ell - nu)", formNames({ C, b, ell, nu }));
    return { form: nonlinearForm(layoutsOf(problem), { integrand: viscousIntegrand(problem, field, alpha), degree: degreeFor(problem, field) }), weight: 1 };
  }),
);

/** (α∇u, ∇v) with θ = 1, and the speed of u itself. */
export function fullViscosity(problem: FiniteElementProblem, u: Blend): Terms {
  return applyForms(predictorForms(problem), u, carrierLevels(problem.carrier, u));
}

/** Returns (α∇u, ∇v) for a given α of each advected field. It serves any problem on their mesh. */
export function fixedViscosity(alphas: readonly Float64Array[]): (problem: FiniteElementProblem, u: Blend) => Terms {
  const forms = oncePer((problem: FiniteElementProblem) =>
    advectedFields(problem).flatMap(({ field }, i) => (maxNorm(alphas[i]) > 0 ? { form: supportedForm(problem, field, alphas[i]), weight: 1 } : [])),
  );
  return (problem, u) => applyForms(forms(problem), u);
}

function supportedForm(problem: FiniteElementProblem, field: number, alpha: Float64Array): Form {
  return nonlinearForm([problem.layout], { integrand: viscousIntegrand(problem, field, cellData(alpha)), degree: degreeFor(problem, field), support: alpha });
}

/** α of each advected field, from the roughness of a state. */
export function viscosityAt(problem: FiniteElementProblem, values: Float64Array, time: number, carrier?: Float64Array): Float64Array[] {
  return resolutionGauges(problem).map((gauge) => {
    const resolution = gauge(values, time, carrier);
    return cellViscosity(resolution, (cell) => viscousShare(resolution.roughness[cell]));
  });
}

const laggedForm = oncePer((problem: FiniteElementProblem): Form => {
  const alphas = advectedFields(problem).map(() => new Float64Array(problem.mesh.cellCount));
  const forms = advectedFields(problem).map(({ field }, i) => ({ form: supportedForm(problem, field, alphas[i]), weight: 1 }));
  let judged: Float64Array | undefined;
  const updated = (time: number, [, state, carrier]: Given = []): WeightedForm[] => {
    if (state !== judged) viscosityAt(problem, state, time, carrier).forEach((alpha, i) => alphas[i].set(alpha));
    judged = state;
    return forms;
  };
  return {
    kind: "nonlinear",
    add: (residual, weight, u, time, given) => addForms(updated(time, given), residual, weight, u),
    addJacobian: (jacobian, weight, u, time, given) => addJacobians(updated(time, given), jacobian, weight, u),
  };
});

/** (α∇u, ∇v), with α from an earlier level. */
export function laggedViscosity(problem: FiniteElementProblem, u: Blend, earlier: Blend): Terms {
  if (advectedFields(problem).length === 0) return [];
  return term(laggedForm(problem), u, 1, [NO_LEVELS, earlier, ...carrierLevels(problem.carrier, earlier)]);
}
