import type { Problem } from "../../correction/algebra/problem.js";
import { type Scheme, stencilExtent } from "../../correction/algebra/scheme.js";
import type { Term, Terms } from "../../correction/algebra/term.js";
import type { Trajectory } from "../../correction/algebra/trajectory.js";
import { InputError } from "../../errors.js";
import { suggest } from "../../suggest.js";
import { describeType, thrownText } from "./shape.js";

/** Formats an error of the scheme, given the exception that it threw, if any. */
export type Refusal = (text: string, cause?: unknown) => InputError;

/** The same scheme, but any fault in its operators is reported as bad input, and not as a fault of the solver. */
export function guarded<P extends Problem>(scheme: Scheme<P>, refusal: Refusal): Scheme<P> {
  const tried = new WeakSet<P>();
  const reported = new WeakSet<Error>();
  const refuse: Refusal = (text, cause) => {
    const error = refusal(text, cause);
    reported.add(error);
    return error;
  };

  function guard<Rest extends unknown[]>(key: string, operator: (problem: P, u: Trajectory, ...rest: Rest) => Terms) {
    return (problem: P, u: Trajectory, ...rest: Rest): Terms => {
      if (!tried.has(problem)) tryOut(problem, u);
      let terms: Terms;
      try {
        terms = operator(problem, u, ...rest);
      } catch (error) {
        throw refuse(`\`${key}\` failed: ${missingTerm(problem, error) ?? thrownText(error)}`, error);
      }
      const fault = termsFault(terms);
      if (fault) throw refuse(`\`${key}\` ${fault}`);
      return terms;
    };
  }

  /** The driver makes the first of these checks too, but does not know where the scheme came from. */
  function tryOut(problem: P, u: Trajectory): void {
    tried.add(problem);
    try {
      stencilExtent(problem, safe, u.next.dt);
    } catch (error) {
      throw error instanceof InputError && !reported.has(error) ? refuse(error.message) : error;
    }
    if ("averagedFriction" in problem && !hasFriction(problem, scheme, u)) {
      const term = "f.averagedFriction(u.next, u.previous, u.value(-2, -2, -2))";
      throw refuse(`\`low\` has no friction, so the two fluids would not be coupled. Add ${term}.`);
    }
  }

  const { low, high, corrector, predictorOnly } = scheme;
  const safe: Scheme<P> = {
    ...scheme,
    low: guard("low", low),
    high: high && guard("high", high),
    corrector: corrector && guard("corrector", corrector),
    predictorOnly: predictorOnly && guard("predictorOnly", predictorOnly),
  };
  return safe;
}

function missingTerm(problem: object, error: unknown): string | undefined {
  const name = error instanceof TypeError ? /\.(\w+) is not a function/.exec(error.message)?.[1] : undefined;
  if (!name || name in problem) return undefined;
  const terms = Object.keys(problem).filter((key) => typeof Reflect.get(problem, key) === "function");
  return `${thrownText(error)} This equation has no term "${name}".${suggest(name, terms) || ` Use ${terms.join(", ")}.`}`;
}

function termsFault(terms: unknown): string | undefined {
  if (Array.isArray(terms)) return terms.map(termsFault).find(Boolean);
  if (typeof terms !== "object" || terms === null || !("form" in terms))
    return `gave ${describeType(terms)} in place of a term. Return a list of terms, as in [f.mass(u.bdf(1)), f.spatial(u.next)].`;
  const { weight, samples } = terms as Term;
  if (!Array.isArray(samples))
    return "gave a term of something that is no time level. Pass u.next, u.bdf(1) or the like.";
  // The driver would drop such a term as one that cancels.
  const isFinite = Number.isFinite(weight) && samples.every((sample) => Number.isFinite(sample.weight));
  return isFinite ? undefined : "gave a term whose weight is not a finite number. Check its factors.";
}

function hasFriction<P extends Problem>(problem: P, { low }: Scheme<P>, u: Trajectory): boolean {
  let isCalled = false;
  const record = (): Terms => {
    isCalled = true;
    return [];
  };
  low({ ...problem, friction: record, averagedFriction: record }, u);
  return isCalled;
}
