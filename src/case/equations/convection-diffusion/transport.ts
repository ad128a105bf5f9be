import type { ExactScalar } from "../../../analysis/scalars.js";
import { interiorTransport, type TransportOptions } from "../../../equations/convection-diffusion/transport.js";
import { fixedValue } from "../../../equations/scalar/boundary.js";
import { type Expression, zero } from "../../../expression/expression.js";
import { termsIn } from "../../document/forms.js";
import { dependsOnTime, scalarData, TIME_AND_SPACE } from "../../document/functions.js";
import { positive } from "../../document/ranges.js";
import type { Formula } from "../../document/schema.js";
import type { Scope } from "../../document/scope.js";
import type { Start } from "../../start.js";
import { exactScalar, scalarSource } from "../manufactured.js";
import { readScalarCondition } from "../scalar/conditions.js";
import type { CarriedSpec, TransportSpec } from "./schema.js";

/** Reads the options of a scalar. `b` is the velocity for which [exact] is to be a solution. */
export function readScalarOptions(
  spec: CarriedSpec | TransportSpec,
  b: readonly Expression[],
  scope: Scope,
  start?: Start,
): { options: Omit<TransportOptions, "mesh">; exact?: ExactScalar } {
  const { diffusivity, absorption, source } = spec.physics;
  const expression = (formula?: Formula): Expression => (formula ? scope.expression(formula, TIME_AND_SPACE) : zero);
  const [epsilon, g, u] = [diffusivity, absorption, spec.exact?.value].map(expression);
  const exact = spec.exact && exactScalar(scope, u, spec.exact.value.key);

  const given = (formula?: Formula): ReturnType<typeof scalarData> | undefined => {
    if (formula && exact) scope.note(formula.key, "used in place of what [exact] would supply.");
    return formula && scalarData(scope, formula);
  };
  const robins = Object.values(spec.boundary).map(({ robin }) => expression(robin?.[0]));
  const options = {
    diffusivity: epsilon.kind === "constant" ? scope.number(diffusivity, positive) : scalarData(scope, diffusivity),
    absorption: absorption && scalarData(scope, absorption),
    source: given(source) ?? (exact && scalarSource(scope, interiorTransport({ epsilon, b, g }), 0, [u])),
    terms: termsIn(spec.terms, scope),
    manufactured: exact && !source ? { solution: [[u]], carrier: [b] } : undefined,
    initial: start?.field("scalar")?.[0] ?? given(spec.initial?.value) ?? (scope.isSteady ? undefined : exact?.value),
    boundary: Object.fromEntries(
      Object.entries(spec.boundary).map(([name, part]) => [name, readScalarCondition(name, part, scope)]),
    ),
    otherwise: exact && fixedValue(exact.value),
    constantInTime: ![epsilon, g, ...b, ...robins].some(dependsOnTime),
  };
  return { options, exact };
}
