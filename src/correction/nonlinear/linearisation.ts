import { SolverError } from "../../errors.js";
import { ElementMatrix } from "../../linalg/element-matrix.js";
import { gmres, type LinearMap } from "../../linalg/krylov.js";
import { ReusedLu } from "../../linalg/lu/reused-lu.js";
import { project } from "../../linalg/subspace.js";
import type { Problem } from "../algebra/problem.js";
import { AS_WRITTEN, type Operator, stageTerms } from "../algebra/scheme.js";
import { simplify } from "../algebra/term.js";
import { STEADY, trajectory } from "../algebra/trajectory.js";
import { LevelSystem } from "./level-system.js";

const OPTIONS = { tolerance: 1e-8, maxIterations: 30 };

/** A steady equation about a state x. One factorisation of its Jacobian J serves both J and Jᵀ. */
export class Linearisation<P extends Problem> {
  readonly residual: Float64Array;
  readonly transposed: ElementMatrix;
  private readonly problem: P;
  private readonly jacobian: ElementMatrix;
  private readonly lu: ReusedLu;

  constructor(problem: P, low: Operator<P>, x: Float64Array) {
    const terms = stageTerms(
      problem,
      { name: "", corrections: 0, low },
      { stage: 0, level: 1, grid: STEADY, windows: AS_WRITTEN },
    );
    const system = new LevelSystem(problem).bind(terms, { knownValues: () => undefined, tolerance: 0 });
    const symbolic = problem.discretisation.symbolic();
    this.problem = problem;
    this.residual = new Float64Array(x.length);
    this.jacobian = new ElementMatrix(symbolic.elements);
    system.residual(x, this.residual);
    system.setJacobian(x, this.jacobian.values);
    this.transposed = this.jacobian.transposed();
    this.lu = new ReusedLu(symbolic);
    this.lu.factorise(this.jacobian);
  }

  get factorisations(): number {
    return this.lu.factorisations;
  }

  /** The solution of J z = b or Jᵀz = b among the free values. */
  solve(b: Float64Array, which: "direct" | "transposed"): Float64Array {
    const { free } = this.problem.discretisation;
    const [matrix, precondition] =
      which === "direct" ? [this.jacobian, this.lu.solve] : [this.transposed, this.lu.solveTransposed];
    const apply: LinearMap = (v, y) => {
      matrix.multiply(v, y);
      project(free, y);
    };
    const load = b.slice();
    const z = new Float64Array(b.length);
    project(free, load);
    if (gmres(apply, load, z, { ...OPTIONS, precondition }).converged) return z;
    this.lu.factorise(this.jacobian, "double");
    const { converged, residuals } = gmres(apply, load, z, { ...OPTIONS, precondition });
    if (converged) return z;
    throw new SolverError("GMRES did not converge in the error estimate. Start from a finer mesh.", residuals);
  }
}

/** The residual of a steady equation at x. */
export function steadyResidual<P extends Problem>(problem: P, equation: Operator<P>, x: Float64Array): Float64Array {
  const terms = simplify(equation(problem, trajectory(0, 1, STEADY, AS_WRITTEN.low)));
  const residual = new Float64Array(x.length);
  new LevelSystem(problem).bind(terms, { knownValues: () => undefined, tolerance: 0 }).residual(x, residual);
  return residual;
}
