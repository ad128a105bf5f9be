// All of the library that needs none of Node's APIs.
import { checked } from "./arguments/rule.js";
import type { AccuracyResult, Summary } from "./case/results/summary.js";
import type { SolveCaseOptions } from "./case/solve-case.js";
import { SOLVE_CASE } from "./library/cases.js";

export * from "./library/meshes.js";
export * from "./library/assembly.js";
export * from "./library/problems.js";
export * from "./library/schemes.js";
export * from "./library/results.js";

export { InputError, SolverError } from "./errors.js";

export type { Mesh, MeshPart } from "./mesh/mesh.js";
export type { Shape } from "./mesh/geometry/shape.js";
export type { MeshOptions } from "./mesh/mesher/generate.js";

export type { Jet } from "./fem/cell-values.js";
export type { CellCoefficient, ScalarFunction, Vector2, VectorFunction } from "./fem/functions.js";
export type { Space } from "./fem/space.js";
export type { Csr } from "./linalg/csr.js";
export type { GmresOptions, IterativeOptions, IterativeSolution, MatrixLike } from "./linalg/iterative.js";

export type { MarchOptions } from "./correction/time/time-loop.js";
export type { Operator, Scheme } from "./correction/algebra/scheme.js";
export type { SolveOptions } from "./correction/steady/steady.js";
export type { Step } from "./correction/algebra/step.js";
export type { Terms } from "./correction/algebra/term.js";
export type { Blend, Trajectory } from "./correction/algebra/trajectory.js";

export { type FlowBoundary, noSlip, outflow, slip, stableOutflow } from "./equations/navier-stokes/boundary.js";
export type { Flow, FlowOptions } from "./equations/navier-stokes/flow.js";
export type { DcOptions } from "./equations/schemes/dc.js";

export type { FlowModel } from "./equations/navier-stokes/schemes/les-c.js";

export type { FormOptions, UserForm } from "./equations/user-form.js";
export type { WeakForm, WeakFormOptions } from "./equations/weak-form/problem.js";

export type { ScalarBoundary } from "./equations/scalar/boundary.js";
export type { ScalarProblem } from "./equations/scalar/problem.js";
export type { Transport, TransportOptions } from "./equations/convection-diffusion/transport.js";
export type { ReactionDiffusionOptions } from "./equations/reaction-diffusion/problem.js";
export type { Fluid, FluidFluidOptions } from "./equations/fluid-fluid/fluids.js";

export type { ExactScalar } from "./analysis/scalars.js";
export type { Force } from "./analysis/forces.js";
export type { ExactFlow, Norms } from "./analysis/norms.js";
export type { StabilityMode } from "./analysis/stability/modes.js";

export type { AdaptedStep, AdaptOptions } from "./adapt/adapt.js";
export type { Goal } from "./adapt/goals.js";

export type { SchemeOptions } from "./case/own-schemes/definition.js";
export type { AccuracyResult, SolveCaseOptions, Summary };

/** Solves the text of a case, in TOML or JSON, and writes nothing. The reader of cases is loaded by the first call. */
export async function solveCase(text: string, options: SolveCaseOptions = {}): Promise<Summary> {
  const raw = (await import("./case/solve-case.js")).solveCase;
  return checked("solveCase", raw, SOLVE_CASE)(text, options);
}
