import type { Solution, Step } from "../correction/algebra/step.js";
import type { FiniteElementProblem } from "../equations/problem.js";
import { type FormLike, type FormSource, readForm, toFormSource } from "../equations/user-form.js";
import { InputError } from "../errors.js";
import { functional } from "../fem/forms/integrate.js";
import { fieldNames } from "../fem/forms/language.js";
import { RATE, symbolsOf, UNKNOWN } from "../fem/forms/symbols.js";
import { stageFor } from "./fields.js";

/** @internal The flow's own integrals. Each norm is the root of its integral. */
export const FLOW_INTEGRALS: Readonly<Record<string, { readonly text: string; readonly isNorm?: boolean }>> = {
  energy: { text: "dot(u, u) / 2" },
  enstrophy: { text: "curl(u)^2 / 2" },
  dissipation: { text: "2 * nu * inner(sym(grad(u)), sym(grad(u)))" },
  divergence: { text: "div(u)^2", isNorm: true },
};

/**
 * @internal Prepares the integral of a form without test functions. It may name the fields of several problems on one
 * mesh, and is then given a solution of each.
 */
export function integralOver(
  problems: readonly FiniteElementProblem[],
  source: FormSource,
): (time: number, solutions: readonly Solution[]) => number {
  const [first, ...others] = problems;
  const named = problems.map(({ layout }, i) => fieldNames(layout.fields, i === 0 ? UNKNOWN : RATE + i));
  const { integrand, edges } = readForm(source, first.mesh, Object.assign({}, first.names, ...named), "integral");
  if (symbolsOf(integrand).some(({ slot }) => slot === RATE)) {
    const refuse = (): never => {
      throw new InputError("An integral cannot hold ddt. Take differences of its series instead.");
    };
    (source.blame ?? refuse)("form", refuse);
  }
  const evaluate = functional([first.layout, ...others.map(({ layout }) => layout)], [integrand], edges);
  return (time, solutions) =>
    evaluate(
      time,
      solutions[0].values,
      solutions.map(({ values }) => values),
    )[0];
}

/** Returns a function that integrates a form without test functions, such as "dot(u, u) / 2", for a step. */
export function integral(
  problem: FiniteElementProblem,
  integrand: FormLike,
): (step: Step<FiniteElementProblem>, stage?: number) => number {
  if (!problem?.layout)
    throw new InputError('integral takes a problem first, as in integral(flow, "dot(u, u)")(step).');
  const evaluate = integralOver([problem], toFormSource(integrand));
  return (step, stage) => evaluate(step.time, [stageFor(problem, step, stage)]);
}
