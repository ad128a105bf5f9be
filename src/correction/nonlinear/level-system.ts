import { InputError } from "../../errors.js";
import { addScaled, combine, maxDistance, maxNorm, norm, setScaled } from "../../linalg/vector.js";
import type { NonlinearSystem } from "./newton.js";
import type { Problem } from "../algebra/problem.js";
import { alike, type Form, type Given, type Term } from "../algebra/term.js";
import type { Sample } from "../algebra/trajectory.js";

/** weight·form(slope·x + known), for the unknown level x. */
interface ImplicitTerm {
  readonly form: Form;
  readonly weight: number;
  readonly time: number;
  readonly slope: number;
  readonly known?: Float64Array;
  readonly given?: Given;
}

export interface LevelOptions {
  /** The values of a sample, or nothing for the level being solved. */
  readonly valuesOf: (sample: Sample) => Float64Array | undefined;
  /** The error allowed, as a fraction of the change from `origin`, or else of the solution. */
  readonly tolerance: number;
  readonly origin?: Float64Array;
}

const ROUNDING = 1e-12;
/** Below this fraction, an update that fails to shrink the residual is taken for rounding. */
const NOISE = 1e-8;

/** Turns one stage's terms into the system for its new level. The buffers serve one level after another. */
export class LevelSystem implements NonlinearSystem {
  coefficients: number[] = [];
  private readonly problem: Problem;
  private readonly load: Float64Array;
  private readonly argument: Float64Array;
  private implicit: ImplicitTerm[] = [];
  /** The same sum, as the residual applies it. */
  private applied: ImplicitTerm[] = [];
  private options: Omit<LevelOptions, "valuesOf"> = { tolerance: 0 };
  /** Nonlinear terms of the last level, which a formula such as the trapezoidal rule needs again. */
  private evaluated: { readonly term: Term; readonly value: Float64Array }[] = [];
  private spare: Float64Array[] = [];

  constructor(problem: Problem) {
    this.problem = problem;
    this.load = new Float64Array(problem.size);
    this.argument = new Float64Array(problem.size);
  }

  bind(terms: readonly Term[], options: LevelOptions): this {
    const { load, argument, evaluated } = this;
    this.options = options;
    this.implicit = [];
    this.evaluated = [];
    const spare = this.spare.splice(0);
    const blank = (): Float64Array => spare.pop()?.fill(0) ?? new Float64Array(load.length);
    load.fill(0);
    for (const term of terms) {
      const { form, weight, time } = term;
      const weights: number[] = [];
      const vectors: Float64Array[] = [];
      let slope = 0;
      for (const sample of term.samples) {
        const values = options.valuesOf(sample);
        if (values) {
          weights.push(sample.weight);
          vectors.push(values);
        } else slope += sample.weight;
      }
      const given = term.given.map((samples) => blended(samples, options.valuesOf));
      if (form.linear) {
        if (vectors.length > 0) form.add(load, weight, combine(argument, weights, vectors), time);
        if (slope !== 0) this.implicit.push({ form, weight: weight * slope, time, slope: 1 });
      } else if (slope !== 0) {
        const known = vectors.length > 0 ? combine(new Float64Array(load.length), weights, vectors) : undefined;
        this.implicit.push({ form, weight, time, slope, known, given });
      } else {
        let value = evaluated.find((entry) => alike(entry.term, term))?.value;
        if (!value) form.add((value = blank()), 1, combine(argument, weights, vectors), time, given);
        this.evaluated.push({ term, value });
        addScaled(load, weight, value);
      }
    }
    this.spare = evaluated
      .map(({ value }) => value)
      .filter((old) => this.evaluated.every(({ value }) => value !== old));
    this.coefficients = [];
    for (const { weight, slope } of this.implicit) this.coefficients.push(weight, slope);
    this.applied = summed(this.implicit);
    return this;
  }

  residual(x: Float64Array, r: Float64Array): void {
    r.set(this.load);
    for (const term of this.applied) term.form.add(r, term.weight, this.argumentOf(term, x), term.time, term.given);
  }

  addJacobian(x: Float64Array, values: Float64Array): void {
    for (const term of this.applied) {
      term.form.addJacobian?.(values, term.weight * term.slope, this.argumentOf(term, x), term.time, term.given);
    }
  }

  addUnassembled(x: Float64Array, v: Float64Array, y: Float64Array): void {
    for (const term of this.implicit) {
      const { form, weight, slope, time } = term;
      if (form.linear && !form.addJacobian) form.add(y, weight, v, time);
      form.addRemainder?.(y, weight * slope, this.argumentOf(term, x), v, time);
    }
  }

  /** The forms that make up the Jacobian, if it depends on nothing but them and the coefficients. */
  get constantForms(): Form[] | undefined {
    const forms = this.implicit.map(({ form }) => form);
    return forms.every(({ linear, isAffine }) => linear || isAffine) ? forms : undefined;
  }

  /** Drops the nonlinear forms' dependence on x, which turns Navier–Stokes into Stokes. */
  dropNonlinearity(): this {
    const zero = new Float64Array(this.load.length);
    for (const term of this.implicit) {
      if (!term.form.linear) term.form.add(this.load, term.weight, this.argumentOf(term, zero), term.time, term.given);
    }
    this.applied = this.implicit = this.implicit.filter(({ form }) => form.linear);
    return this;
  }

  measure(update: Float64Array, x: Float64Array): number[] {
    const { tolerance } = this.options;
    const { step, size, change } = this.extents(update, x);
    const { rounding = ROUNDING } = this.problem.discretisation;
    // A multiplier has no history, so it is judged by its own size.
    const allowed = [tolerance * change + rounding * size[0], Math.max(tolerance, rounding) * size[1]];
    return step.map((value, field) => (value === 0 ? 0 : value / allowed[field]));
  }

  isNoise(update: Float64Array, x: Float64Array): boolean {
    const { step, size } = this.extents(update, x);
    return step.every((value, field) => value <= NOISE * size[field]);
  }

  floor(): number {
    return 1e-14 * norm(this.load);
  }

  private extents(update: Float64Array, x: Float64Array): { step: number[]; size: readonly number[]; change: number } {
    const { firstMultiplier: split, magnitudes } = this.problem.discretisation;
    const { origin } = this.options;
    const primary = maxNorm(x, 0, split);
    return {
      step: [maxNorm(update, 0, split), maxNorm(update, split)],
      size: magnitudes(primary, maxNorm(x, split)),
      change: origin ? maxDistance(x, origin, split) : primary,
    };
  }

  private argumentOf({ slope, known }: ImplicitTerm, x: Float64Array): Float64Array {
    if (slope === 1 && !known) return x;
    setScaled(this.argument, slope, x);
    if (known) addScaled(this.argument, 1, known);
    return this.argument;
  }
}

function blended(samples: readonly Sample[], valuesOf: LevelOptions["valuesOf"]): Float64Array {
  const vectors = samples.flatMap((sample) => valuesOf(sample) ?? []);
  if (vectors.length < samples.length)
    throw new InputError("A term takes the level being solved as known. It serves in time only, with earlier levels.");
  const weights = samples.map(({ weight }) => weight);
  return weights.length === 1 && weights[0] === 1
    ? vectors[0]
    : combine(new Float64Array(vectors[0].length), weights, vectors);
}

/** Terms whose matrices have one pattern become one, which is then read once in each residual. */
function summed(terms: readonly ImplicitTerm[]): ImplicitTerm[] {
  const sum = terms.find(({ form }) => form.summable)?.form.summable?.sum;
  const alikes = terms.filter(({ form }) => sum && form.summable?.sum === sum);
  if (!sum || alikes.length < 2) return [...terms];
  const form = sum(
    alikes.map(({ weight }) => weight),
    alikes.map(({ form: one }) => one.summable?.values).filter((values) => values !== undefined),
  );
  return [{ form, weight: 1, time: 0, slope: 1 }, ...terms.filter((term) => !alikes.includes(term))];
}
