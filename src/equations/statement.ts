// From the integrals that state an equation to the terms that a scheme is written with.
import { term, type Term, type Terms } from "../correction/algebra/term.js";
import type { Blend } from "../correction/algebra/trajectory.js";
import { constant, dependsOn, substitute } from "../expression/expression.js";
import { type CompiledForms, compileForms } from "../fem/forms/compile.js";
import type { Integral, WeightedForm } from "../fem/forms/form.js";
import type { Layouts } from "../fem/forms/integrate.js";

/** Stands for a time derivative that a form is not given. */
export const NO_LEVELS: Pick<Blend, "samples"> = { samples: [] };

/** Forms applied to u. A nonlinear one also reads the `given` levels, which follow the time derivative. */
export function applyForms(
  forms: readonly WeightedForm[],
  u: Blend,
  given: readonly Blend[] = [],
  factor: number = 1,
): Term[] {
  return forms.map(({ form, weight }) =>
    term(
      form,
      form.kind === "load" ? { time: u.time, samples: [] } : u,
      factor * weight,
      form.kind === "nonlinear" ? [NO_LEVELS, ...given] : [],
    ),
  );
}

/** Forms that contain dt are compiled for each step size. This many are cached. */
const KEPT_STEPS = 8;

/** Some integrals of a weak form, on a layout and on those of any levels that they take as data. */
export class Statement {
  readonly integrals: readonly Integral[];
  readonly #layouts: Layouts;
  readonly #holdsStep: boolean;
  readonly #compiled: Map<number, CompiledForms> = new Map();

  constructor(layouts: Layouts, integrals: readonly Integral[]) {
    this.integrals = integrals;
    this.#layouts = layouts;
    this.#holdsStep = integrals.some(({ integrand }) => dependsOn(integrand, "dt"));
  }

  forms(step: number = 0): CompiledForms {
    const dt = this.#holdsStep ? step : 0;
    const known = this.#compiled.get(dt);
    if (known) return known;
    if (this.#compiled.size === KEPT_STEPS) this.#compiled.clear();
    const forms = compileForms(this.#layouts, this.#holdsStep ? withStep(this.integrals, dt) : this.integrals);
    this.#compiled.set(dt, forms);
    return forms;
  }

  /** The part that holds the time derivative. `given` gives the levels of data that go with a level of the unknown. */
  rateTerms(rate: Blend, given: (u: Blend) => readonly Blend[] = () => [], state?: Blend): Terms {
    const { mass, nonlinearRate } = this.forms(rate.dt);
    const nonlinear = nonlinearRate.map(({ form }) => {
      const u = state ?? rate.state?.() ?? rate;
      return term(form, u, 1, [rate, ...given(u)]);
    });
    return [applyForms(mass, rate), nonlinear];
  }

  /** The part without the time derivative. */
  spatialTerms(u: Blend, given: readonly Blend[] = []): Terms {
    const { operator, loads } = this.forms(u.dt);
    return [applyForms(operator, u, given), applyForms(loads, u)];
  }
}

export function withStep(integrals: readonly Integral[], dt: number): Integral[] {
  return integrals.map((integral) => ({
    ...integral,
    integrand: substitute([integral.integrand], ({ name }) => (name === "dt" ? constant(dt) : undefined))[0],
  }));
}
