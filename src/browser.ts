// All of the library that needs none of Node's APIs.
import type { AccuracyResult, Summary } from "./case/results/summary.js";
import type { SolveCaseOptions } from "./case/solve-case.js";

export { InputError, SolverError } from "./errors.js";

export type { Mesh, MeshPart } from "./mesh/mesh.js";
export { rectangle } from "./mesh/rectangle.js";
export { interval } from "./mesh/interval.js";
export { refineMesh } from "./mesh/refine.js";
export { nameBoundaries } from "./mesh/select.js";
export { naca } from "./mesh/geometry/naca.js";
export { outline, polygon } from "./mesh/geometry/outline.js";
export type { Shape } from "./mesh/geometry/shape.js";
export { box, circle, ellipse } from "./mesh/geometry/shapes.js";
export { generateMesh, type MeshOptions } from "./mesh/mesher/generate.js";

export { assembleMatrix, assembleVector, integrate } from "./fem/assembly.js";
export type { Jet } from "./fem/cell-values.js";
export type { CellCoefficient, ScalarFunction, Vector2, VectorFunction } from "./fem/functions.js";
export { solveLinear } from "./fem/linear-problem.js";
export { lagrangeSpace, type Space } from "./fem/space.js";
export type { Csr } from "./linalg/csr.js";
export {
  type GmresOptions,
  type IterativeOptions,
  type IterativeSolution,
  type MatrixLike,
  solveCg,
  solveGmres,
} from "./linalg/iterative.js";
export { toSparseMatrix } from "./linalg/sparse-matrix.js";
export { toMatrixMarket } from "./formats/results/matrix-market.js";

export type { MarchOptions } from "./correction/time/time-loop.js";
export { march, marchTogether } from "./correction/time/march.js";
export type { Operator, Scheme } from "./correction/algebra/scheme.js";
export { solve, solveTogether, type SolveOptions } from "./correction/steady/steady.js";
export type { Step } from "./correction/algebra/step.js";
export { type Terms, times } from "./correction/algebra/term.js";
export { type Blend, mix, type Trajectory } from "./correction/algebra/trajectory.js";

export {
  type FlowBoundary,
  noSlip,
  outflow,
  periodic,
  slip,
  stableOutflow,
  traction,
  velocity,
} from "./equations/navier-stokes/boundary.js";
export { type Flow, type FlowOptions, navierStokes } from "./equations/navier-stokes/flow.js";
export { adc, adm } from "./equations/navier-stokes/schemes/adm.js";
export { avDdc } from "./equations/navier-stokes/schemes/av-ddc.js";
export { dc, type DcOptions } from "./equations/schemes/dc.js";
export { auto } from "./equations/schemes/auto.js";
export { galerkin } from "./equations/schemes/galerkin.js";
export { savBdf } from "./equations/navier-stokes/schemes/sav-bdf.js";
export { savDdc } from "./equations/navier-stokes/schemes/sav-ddc.js";

export { type FlowModel, lesC } from "./equations/navier-stokes/schemes/les-c.js";
export { lerayAlpha } from "./equations/navier-stokes/models/leray.js";
export { smagorinsky } from "./equations/navier-stokes/models/smagorinsky.js";

export { form, type FormOptions, type UserForm } from "./equations/user-form.js";
export { type WeakForm, weakForm, type WeakFormOptions } from "./equations/weak-form/problem.js";

export { fixedValue, flux, robin, type ScalarBoundary } from "./equations/scalar/boundary.js";
export type { ScalarProblem } from "./equations/scalar/problem.js";
export {
  convectionDiffusion,
  type Transport,
  type TransportOptions,
} from "./equations/convection-diffusion/transport.js";
export { cnDc } from "./equations/convection-diffusion/schemes/cn-dc.js";
export { supg } from "./equations/convection-diffusion/schemes/supg.js";
export { reactionDiffusion, type ReactionDiffusionOptions } from "./equations/reaction-diffusion/problem.js";
export { midpointDc } from "./equations/reaction-diffusion/schemes/midpoint-dc.js";
export { type Fluid, fluidFluid, type FluidFluidOptions } from "./equations/fluid-fluid/fluids.js";
export { withFriction } from "./equations/fluid-fluid/scheme.js";

export { type ExactScalar, scalarErrors, scalarFields, scalarProbe, scalarRange } from "./analysis/scalars.js";
export { fieldOf, nodalFields } from "./analysis/fields.js";
export { type Force, forceOn, pressureForce, torqueOn } from "./analysis/forces.js";
export { alongSurface } from "./analysis/surface.js";
export { wakeOf } from "./analysis/wake.js";
export { errorNorms, type ExactFlow, type Norms, stageGaps } from "./analysis/norms.js";
export { integral } from "./analysis/integrals.js";
export { fieldProbe, probe } from "./analysis/probes.js";
export { alongLine } from "./analysis/lines.js";
export { separationPoints } from "./analysis/separation.js";
export { type StabilityMode, stabilityModes } from "./analysis/stability/modes.js";
export { streamFunction } from "./analysis/stream-function.js";
export { vortices } from "./analysis/vortices.js";

export { adapt, type AdaptedStep, type AdaptOptions } from "./adapt/adapt.js";
export { forceGoal, type Goal, integralGoal, probeGoal, torqueGoal } from "./adapt/goals.js";

export type { SchemeOptions } from "./case/own-schemes/definition.js";
export type { AccuracyResult, SolveCaseOptions, Summary };

/** Solves the text of a case, in TOML or JSON, and writes nothing. The reader of cases is loaded by the first call. */
export async function solveCase(text: string, options: SolveCaseOptions = {}): Promise<Summary> {
  return (await import("./case/solve-case.js")).solveCase(text, options);
}
