import type { ExactScalar } from "../../../analysis/scalars.js";
import { differentiate } from "../../../expression/differentiate.js";
import { type Expression, plus, times } from "../../../expression/expression.js";
import { scalarFunction, vectorFunction } from "../../document/functions.js";
import type { Key } from "../../document/key.js";
import type { Scope } from "../../document/scope.js";

export const gradientOf = (u: Expression): Expression[] => [differentiate(u, "x"), differentiate(u, "y")];

/** ∇·(ε∇u) */
export function diffusionOf(epsilon: Expression, u: Expression): Expression {
  const [ux, uy] = gradientOf(u);
  return plus(differentiate(times(epsilon, ux), "x"), differentiate(times(epsilon, uy), "y"));
}

export function exactScalar(scope: Scope, u: Expression, key: Key): ExactScalar {
  return {
    value: scalarFunction(scope, { components: [u], key }),
    gradient: vectorFunction(scope, { components: gradientOf(u), key, meaning: "the gradient" }),
  };
}
