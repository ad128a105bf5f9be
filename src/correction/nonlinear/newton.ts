import { SolverError } from "../../errors.js";
import { primarySize } from "../../fem/layout.js";
import { type Csr, multiply } from "../../linalg/csr.js";
import type { Matrix } from "../../linalg/matrix.js";
import { gmres, type LinearMap } from "../../linalg/krylov.js";
import { type Factors, ReusedLu } from "../../linalg/lu/reused-lu.js";
import { project } from "../../linalg/subspace.js";
import { addScaled, clear, copy, maxNorm, norm } from "../../linalg/vector.js";
import type { Discretisation } from "../algebra/problem.js";
import { BorderedSolver } from "./border.js";
import { boundaryRows } from "./boundary-rows.js";
import { hasLargePressure } from "./datum.js";
import { Mixing } from "./mixing.js";
import { Reuse } from "./reuse.js";
import { type RowWeights, rowWeights } from "./row-weights.js";

/** The equations of one level of one stage. */
export interface NonlinearSystem {
  /** Numbers that fix the Jacobian apart from x, such as 1/k and the viscosity. */
  readonly coefficients: readonly number[];
  readonly time: number;
  residual(x: Float64Array, r: Float64Array): void;
  setJacobian(x: Float64Array, values: Float64Array): void;
  /** y += J v, for the part of the Jacobian at x that is not assembled. */
  addUnassembled(x: Float64Array, v: Float64Array, y: Float64Array): void;
  /** The size of the update that led to x, in each field, in units of the error allowed there. */
  measure(update: Float64Array, x: Float64Array): number[];
  /** Whether that update is so small that rounding may be all it holds. */
  isNoise(update: Float64Array, x: Float64Array): boolean;
  /** The norm of the residual that rounding alone may leave. */
  floor(): number;
  /** Measures the multipliers from those of x from now on. It changes the residual by rounding only. */
  setDatum?(x: Float64Array): void;
}

/** When Newton's method gives up: after so many steps, or if the line search needs a shorter one than this. */
export interface NewtonLimits {
  readonly iterations: number;
  readonly shortestStep: number;
  /** Takes a short first step even if the residual grows, since at a singular start the Jacobian need not point downhill. */
  readonly forcesFirstStep?: boolean;
}

const DEFAULT_LIMITS: NewtonLimits = { iterations: 40, shortestStep: 1 / 256, forcesFirstStep: true };
const CHORD_ITERATIONS = 30;
/** Mixing starts when more iterations than this lie ahead, which is seldom in a time step. */
const WORTH_MIXING = 4;
/** The chord iteration is given up when an update is more than this fraction of the one before. */
const SLOW_RATE = 0.7;
/** A lower bound on the estimated rate, since an update may hide the error components that converge slowly. */
const FASTEST_RATE = 0.02;
/** An update this far inside the tolerance ends the iteration whatever its rate. */
const NEGLIGIBLE = 0.1;
/** The bounds of the forcing term: the share of its residual that a Newton step's linear solve may leave. */
const TIGHTEST_FORCING = 1e-4;
const LOOSEST_FORCING = 1e-2;
/** After a full Newton step that leaves this share of the residual, the chord iteration is tried again. */
const NEARLY_LINEAR = 0.25;
/** About what the chord iteration needs with a new LU near the solution. */
const FRESH_CHORD_ITERATIONS = 4;
/** A GMRES iteration, with its matrix product, costs about this many solves. */
const GMRES_COST = 2;
const FRESH_LU_ITERATIONS = 20;
/** With an LU in single precision, a few iterations find a pressure to rounding. */
const DATUM_ITERATIONS = 6;
/** An update below this fraction of the largest value may be what rounding in one field drives in another. */
const ROUNDING = 1e-12;

/**
 * Solves a sequence of similar systems with an LU that outlives them. The chord iteration x ← x − (LU)⁻¹ r(x) needs no
 * matrix, and is accelerated by mixing. Where it fails, Newton–GMRES takes over, with the same LU as its preconditioner.
 */
export class Newton {
  iterations: number = 0;
  private readonly discretisation: Discretisation;
  private readonly jacobian: Matrix;
  private readonly lu: Factors;
  private readonly reuse: Reuse;
  private readonly residual: Float64Array;
  private readonly update: Float64Array;
  private readonly start: Float64Array;
  private readonly iterate: Float64Array;
  private readonly vectors: Map<string, Float64Array> = new Map();
  private readonly mixing: Mixing;
  private readonly bordered?: BorderedSolver;
  private boundaryRows!: Csr;
  private neededNewton: boolean = false;
  private hasDatum: boolean = false;

  /** A Jacobian that never changes is factorised once, and exactly. */
  constructor(discretisation: Discretisation, isConstant: boolean = false) {
    this.discretisation = discretisation;
    this.lu = discretisation.factors?.() ?? new ReusedLu(discretisation.symbolic(), isConstant ? "double" : "single");
    this.jacobian = discretisation.jacobian();
    this.reuse = new Reuse(isConstant ? Infinity : this.lu.renewalCost);
    this.iterate = discretisation.vector("iterate");
    this.residual = discretisation.vector("residual");
    this.update = discretisation.vector("update");
    this.start = discretisation.vector("start");
    this.mixing = new Mixing(this.vector, primarySize(discretisation.fields));
    this.bordered = discretisation.border && new BorderedSolver(discretisation, discretisation.border);
  }

  get factorisations(): number {
    return this.lu.factorisations;
  }

  /** Improves x, which meets the boundary conditions, until it solves the system. Returns the boundary's reaction. */
  solve(system: NonlinearSystem, x: Float64Array, limits: NewtonLimits = DEFAULT_LIMITS): Float64Array {
    try {
      this.improve(system, copy(this.iterate, x), limits);
      // The last update has moved the boundary, for which the rows of the Jacobian do not allow.
      if (this.bordered) {
        this.evaluate(system, this.iterate);
        clear(this.update);
      }
    } finally {
      copy(x, this.iterate);
    }
    return this.reaction();
  }

  /**
   * The same, for an x that solved a similar system a moment ago. `estimate` gives its residual without evaluating the
   * system, and one update from that is usually enough.
   */
  adjust(system: NonlinearSystem, x: Float64Array, estimate: (r: Float64Array) => void): Float64Array {
    const rate = Math.max(this.reuse.expectedRate(), FASTEST_RATE);
    if (this.neededNewton || this.bordered || !(rate <= SLOW_RATE)) return this.solve(system, x);
    estimate(this.residual);
    this.precondition(this.residual, this.update);
    addScaled(x, -1, this.update);
    const size = Math.max(...system.measure(this.update, x));
    return size * rate <= 1 - rate ? this.reaction() : this.solve(system, x);
  }

  private improve(system: NonlinearSystem, x: Float64Array, limits: NewtonLimits): void {
    this.discretisation.gauge(x);
    this.hasDatum = false;
    if (this.reuse.isDue(system.coefficients)) this.renew(system, x);
    let before = this.iterations;
    let isSolved = this.chord(system, x);
    // Refactorise for the next systems, unless the last solve showed that a new LU is no faster.
    if (!isSolved && this.reuse.isOld && !this.neededNewton) {
      this.renew(system, x);
      before = this.iterations;
      isSolved = this.chord(system, x);
    }
    this.neededNewton = !isSolved;
    if (!isSolved) this.newtonGmres(system, x, limits);
    this.reuse.record(this.iterations - before);
  }

  /** Discards the measured convergence rate, for a system that is unlike the last. */
  forgetRate(): void {
    this.reuse.measured(1);
  }

  private renew(system: NonlinearSystem, x: Float64Array): void {
    this.assemble(system, x);
    this.factorise(system);
  }

  private assemble(system: NonlinearSystem, x: Float64Array): void {
    system.setJacobian(x, this.jacobian.values);
    this.boundaryRows = boundaryRows(this.discretisation);
  }

  private factorise(system: NonlinearSystem, precision = this.lu.precision): void {
    this.lu.factorise(this.jacobian, precision);
    this.bordered?.renew(system, this.iterate, this.applyLu, this.boundaryRows);
    this.reuse.renewed(system.coefficients);
  }

  private evaluate(system: NonlinearSystem, x: Float64Array): void {
    if (this.bordered) this.bordered.residual(system, x, this.residual);
    else system.residual(x, this.residual);
  }

  /** Keeps the rows of a residual that are equations. */
  private project(r: Float64Array): void {
    const { free, border } = this.discretisation;
    const kept = border && r.slice(border.start, border.end);
    project(free, r);
    if (kept) r.set(kept, border.start);
  }

  /** GMRES and the mixing take turns with the same vectors. */
  private readonly vector = (name: string): Float64Array => {
    const vector = this.vectors.get(name) ?? this.discretisation.vector(name);
    this.vectors.set(name, vector);
    return vector;
  };

  private readonly precondition: LinearMap = (r, z) => {
    this.applyLu(r, z);
    this.bordered?.complete(r, z);
  };

  private readonly applyLu: LinearMap = (r, z) => {
    this.iterations++;
    this.lu.solve(r, z);
    this.discretisation.gauge(z);
  };

  /**
   * Finds a large pressure before the other fields move, since the LU's error in it would swamp them, and makes it the
   * datum. It starts from the update at x, and leaves the next.
   */
  private findDatum(system: NonlinearSystem, x: Float64Array): void {
    const { residual, update } = this;
    const first = primarySize(this.discretisation.fields);
    const nextUpdate = (): void => {
      this.evaluate(system, x);
      this.precondition(residual, update);
    };
    for (let iteration = 0, last = Infinity; iteration < DATUM_ITERATIONS; iteration++) {
      if (iteration > 0) nextUpdate();
      const size = maxNorm(update, first);
      if (!(size < last / 2)) break;
      for (const { start, end, isMultiplier } of this.discretisation.fields)
        if (isMultiplier) addScaled(x.subarray(start, end), -1, update.subarray(start, end));
      if ((last = size) <= ROUNDING * maxNorm(x, first)) break;
    }
    system.setDatum?.(x);
    this.hasDatum = true;
    nextUpdate();
  }

  /** Returns false if the iteration is too slow, with x no worse than it was. */
  private chord(system: NonlinearSystem, x: Float64Array): boolean {
    const { residual, update, start, reuse, mixing } = this;
    copy(start, x);
    mixing.restart();
    let history: number[][] = [];
    let slowest = FASTEST_RATE;
    let isMixed = false;
    for (let iteration = 0; iteration < CHORD_ITERATIONS; iteration++) {
      this.evaluate(system, x);
      this.precondition(residual, update);
      if (iteration === 0 && !this.hasDatum && hasLargePressure(this.discretisation, x, update)) {
        this.findDatum(system, x);
        copy(start, x);
      }
      addScaled(x, -1, update);
      const sizes = system.measure(update, x);
      const size = Math.max(...sizes);
      const done = history.length;
      const latest = done === 0 ? reuse.expectedRate() : contraction(sizes, history[done - 1]);
      if (done === 1) reuse.measured(latest);
      // Mixing makes the steps uneven, and faster than the plain ones on which the error depends.
      const rate: number = done < 2 || !isMixed ? latest : Math.sqrt(contraction(sizes, history[done - 2]));
      if (isMixed && done > 0) slowest = Math.max(slowest, rate);
      const bound = Math.max(slowest, rate);
      // The error that is left is the sum of all later updates, a geometric series.
      if (size <= NEGLIGIBLE || (bound <= SLOW_RATE && size * bound <= 1 - bound)) return true;
      if (done > 0 && !(rate <= SLOW_RATE)) {
        copy(x, start);
        return false;
      }
      if (done > 0 && latest < 1) copy(start, x);
      history.push(sizes);
      const remaining = Math.log(size) / -Math.log(done === 0 ? FASTEST_RATE : rate);
      isMixed ||= remaining > WORTH_MIXING;
      if (isMixed) mixing.mix(x, update);
      if (done >= 3 && reuse.canAge && remaining > this.lu.renewalCost + FRESH_CHORD_ITERATIONS) {
        this.renew(system, x);
        mixing.restart();
        history = [];
        slowest = FASTEST_RATE;
      }
    }
    return false;
  }

  private newtonGmres(system: NonlinearSystem, x: Float64Array, limits: NewtonLimits): void {
    const { residual, update, start } = this;
    const free = this.discretisation.vector("free residual");
    let weigh: RowWeights | undefined;
    const freeNorm = (): number => {
      this.project(copy(free, residual));
      weigh?.(free);
      return norm(free);
    };
    const freeResidual = (): number => {
      this.evaluate(system, x);
      return freeNorm();
    };
    const history = [freeResidual()];
    // A field that holds only the rounding of the others never settles by its own measure.
    let isRounding = false;
    let forcing = LOOSEST_FORCING;
    while (history.length <= limits.iterations && Number.isFinite(history.at(-1))) {
      weigh = rowWeights(this.discretisation, x);
      const current = freeNorm();
      this.assemble(system, x);
      const factorisations = this.factorisations;
      this.solveLinear(system, x, free, forcing, history, weigh);
      copy(start, x);
      addScaled(x, -1, update);
      const size = Math.max(...system.measure(update, x));
      if (size <= 1) return;
      isRounding = maxNorm(update) <= ROUNDING * maxNorm(x);
      const noise = system.isNoise(update, x) || current <= system.floor();
      let step = 1;
      let trial = freeResidual();
      if (noise && trial > current / 2) {
        // The rounding of a large pressure hides the rest of the residual, but hardly shows in the updates of a new LU.
        if (this.hasDatum) this.renew(system, x);
        if (!this.hasDatum || !this.chord(system, x)) this.stopAt(system, x);
        return;
      }
      while (!(trial <= (1 - step / 100) * current)) {
        step /= 2;
        if (step < limits.shortestStep && isRounding) return this.stopAt(system, x);
        if (step < limits.shortestStep && limits.forcesFirstStep && history.length === 1 && trial < Infinity) break;
        if (step < limits.shortestStep) throw new SolverError("Newton's method stalled", history);
        copy(x, start);
        addScaled(x, -step, update);
        trial = freeResidual();
      }
      const reduction = trial / current;
      if (step === 1 && reduction < NEARLY_LINEAR && (this.factorisations > factorisations || history.length === 1)) {
        if (this.chord(system, x)) return;
        trial = freeResidual();
      }
      history.push(trial);
      forcing = forcingTerm(reduction, size);
    }
    const overflowed = !Number.isFinite(history.at(-1));
    if (isRounding && !overflowed) return this.stopAt(system, x);
    throw new SolverError(overflowed ? "The residual overflowed" : "Newton's method did not converge", history);
  }

  /** Ends an iteration without a last update, so that the reaction is the residual at x. */
  private stopAt(system: NonlinearSystem, x: Float64Array): void {
    this.evaluate(system, x);
    clear(this.update);
  }

  /** Solves J·update = r with the old LU, then with a new one, then with one in double precision. */
  private solveLinear(
    system: NonlinearSystem,
    x: Float64Array,
    r: Float64Array,
    tolerance: number,
    history: number[],
    weigh?: RowWeights,
  ): void {
    const differenced = this.bordered?.derivative(system, x, this.residual);
    const apply: LinearMap = (v, y) => {
      if (differenced) differenced(v, y);
      else {
        this.jacobian.multiply(v, y);
        system.addUnassembled(x, v, y);
      }
      this.project(y);
      weigh?.(y);
    };
    const { update, vector } = this;
    const precondition: LinearMap = (weighted, z) => {
      const plain = weigh ? copy(vector("unweighted"), weighted) : weighted;
      weigh?.(plain, -1);
      this.precondition(plain, z);
    };
    const converges = (maxIterations: number, isImpatient: boolean = false): boolean =>
      gmres(apply, r, update, { tolerance, maxIterations, precondition, vector, isImpatient }).converged;
    clear(this.update);
    if (converges(Math.min(FRESH_LU_ITERATIONS, this.lu.renewalCost / GMRES_COST), true)) return;
    if (this.reuse.canAge) this.factorise(system);
    if (converges(FRESH_LU_ITERATIONS)) return;
    if (this.lu.precision === "single") this.factorise(system, "double");
    for (let restart = 0; restart < 5; restart++) if (converges(2 * FRESH_LU_ITERATIONS)) return;
    throw new SolverError("GMRES did not converge", history);
  }

  /** The residual at the constrained values, corrected to first order for the last update. */
  private reaction(): Float64Array {
    const { constrained } = this.discretisation;
    const reaction = new Float64Array(constrained.length);
    multiply(this.boundaryRows, this.update, reaction);
    for (let i = 0; i < constrained.length; i++) reaction[i] = this.residual[constrained[i]] - reaction[i];
    return reaction;
  }
}

/**
 * The second choice of Eisenstat and Walker (1996), "Choosing the forcing terms in an inexact Newton method". It asks for
 * no more than the next update, of about size·reduction, needs to end within the tolerance.
 */
function forcingTerm(reduction: number, size: number): number {
  if (!(reduction > 0)) return LOOSEST_FORCING;
  const wanted = Math.max(0.9 * reduction ** 2, NEGLIGIBLE / (size * reduction));
  return Math.min(LOOSEST_FORCING, Math.max(TIGHTEST_FORCING, wanted));
}

/** The slowest rate among the fields. A field that was already at rounding level says nothing about it. */
function contraction(sizes: readonly number[], earlier: readonly number[]): number {
  return Math.max(...sizes.map((size, field) => size / Math.max(earlier[field], NEGLIGIBLE)));
}
