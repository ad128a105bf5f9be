import { requirePositive, requireWhole } from "../../arguments.js";
import { type Form, term, type Terms } from "../../correction/algebra/term.js";
import { type Blend, blendOf } from "../../correction/algebra/trajectory.js";
import { InputError } from "../../errors.js";
import { finiteScalar } from "../../fem/functions.js";
import type { Csr } from "../../linalg/csr.js";
import type { Mesh } from "../../mesh/mesh.js";
import { type Assembler, loadForm, matrixForm } from "../scalar/forms.js";
import { layoutOf } from "../scalar/layout.js";
import { type ScalarData, type ScalarProblem, scalarProblem } from "../scalar/problem.js";
import { Coefficients, isFlow, type TransportCoefficients } from "./coefficients.js";
import { streamlineLoad, streamlineMatrix, transportMatrix } from "./matrices.js";

export interface TransportOptions extends TransportCoefficients, ScalarData {
  readonly mesh: Mesh;
  /** 1 to 4, and 2 by default. */
  readonly degree?: number;
  /** Set it if the coefficients that are functions do not depend on t. One factorisation then serves the whole run. */
  readonly constantInTime?: boolean;
}

/** ∂u/∂t − ∇·(ε∇u) + b·∇u + g u = f */
export interface Transport extends ScalarProblem {
  /** Whether ε, b, g and the Robin coefficients are known to be the same at all times. */
  readonly isConstant: boolean;
  /** The equation's residual in each cell, for u and its time derivative, tested with τ b·∇v. */
  streamlineResidual(rate: Blend, u: Blend): Terms;
  /** @internal */
  readonly options: TransportOptions;
  /** @internal The same problem one degree higher. */
  enriched(): Transport;
}

export function convectionDiffusion(options: TransportOptions): Transport {
  requireWhole("degree", options.degree ?? 2, 1, 4);
  return transportOf(options);
}

function transportOf(options: TransportOptions): Transport {
  const { mesh, degree = 2, diffusivity, velocity, absorption, source = 0, constantInTime = false } = options;
  if (typeof diffusivity === "number") requirePositive("diffusivity", diffusivity);
  if (mesh.isInterval) throw new InputError("Convection–diffusion needs a mesh of triangles, not an interval.");
  const flow = isFlow(velocity) ? velocity : undefined;
  if (flow && flow.mesh !== mesh) throw new InputError("The scalar and the flow that carries it need the same mesh.");
  const layout = layoutOf(mesh, degree, 1);
  const { space } = layout;
  const coefficients = new Coefficients(space, options);
  const isConstant =
    !flow && (constantInTime || [diffusivity, velocity, absorption].every((f) => typeof f !== "function"));

  const formOf = (assemble: Assembler<Csr>): Form => matrixForm(layout, [[1]], isConstant, assemble);
  const operator = formOf((t, given) => transportMatrix(space, coefficients, t, given));
  const [upwindMass, upwindOperator] = (["mass", "operator"] as const).map((of) =>
    formOf((t, given) => streamlineMatrix(space, coefficients, of, t, given)),
  );
  const upwindLoad = loadForm((t, given) =>
    streamlineLoad(space, coefficients, finiteScalar("source", source), t, given),
  );
  // The flow's last stage, blended over the levels as u is, has the same order in time.
  const carrier = (u: Blend): Blend[] => (flow ? [blendOf(flow, u, -1)] : []);

  const problem = scalarProblem(layout, [options], constantInTime, (u) => term(operator, u, 1, carrier(u)));
  return {
    ...problem,
    options,
    enriched: () => transportOf({ ...options, degree: degree + 1 }),
    isConstant: isConstant && problem.hasConstantBoundary,
    streamlineResidual: (rate, u) => [
      rate.samples.length > 0 ? term(upwindMass, rate, 1, carrier(u)) : [],
      term(upwindOperator, u, 1, carrier(u)),
      source === 0 ? [] : term(upwindLoad, { ...u, samples: [] }, -1, carrier(u)),
    ],
  };
}
