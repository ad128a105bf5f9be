import type { ExactScalar } from "../../analysis/scalars.js";
import { differentiate } from "../../expression/differentiate.js";
import { type Expression, plus } from "../../expression/expression.js";
import { withHoop } from "../../fem/forms/hoop.js";
import { atSolution, strongResidual } from "../../fem/forms/strong.js";
import type { ScalarFunction } from "../../fem/functions.js";
import { scalarFunction, vectorFunction } from "../document/functions.js";
import type { Key } from "../document/key.js";
import { Scope } from "../document/scope.js";
import { isAxisymmetric } from "../mesh/axisymmetry.js";

/** The source, by component, under which a solution meets one field's equation. A steady scope has replaced t by 0. */
export function manufacturedSource(
  scope: Scope,
  integrand: Expression,
  field: number,
  solution: readonly (readonly Expression[])[],
): Expression[] {
  return solution[field].map((_, component) =>
    withHoop(atSolution(strongResidual(integrand, { field, component }), solution), isAxisymmetric(scope)),
  );
}

export const symbolicGradient = (u: Expression): Expression[] => [differentiate(u, "x"), differentiate(u, "y")];

export function exactScalar(scope: Scope, u: Expression, key: Key): ExactScalar {
  return {
    value: scalarFunction(scope, { components: [u], key }),
    gradient: vectorFunction(scope, { components: symbolicGradient(u), key, meaning: "the gradient" }),
  };
}

/** The source of one of several scalars, whose integrand leaves out the time derivative. */
export function scalarSource(
  scope: Scope,
  interior: Expression,
  field: number,
  solution: readonly Expression[],
): ScalarFunction {
  const [rest] = manufacturedSource(
    scope,
    interior,
    field,
    solution.map((u) => [u]),
  );
  const components = [plus(differentiate(solution[field], "t"), rest)];
  return scalarFunction(scope, { components, key: ["exact"], meaning: "the source derived from it" });
}
