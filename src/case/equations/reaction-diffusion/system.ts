import type { ExactScalar } from "../../../analysis/scalars.js";
import {
  interiorSystem,
  type ReactionDiffusionOptions,
  type Species,
} from "../../../equations/reaction-diffusion/problem.js";
import { fixedValue } from "../../../equations/scalar/boundary.js";
import { type Expression, plus, zero } from "../../../expression/expression.js";
import { termsIn } from "../../document/forms.js";
import { dependsOnTime, scalarData, TIME_AND_SPACE } from "../../document/functions.js";
import { nonNegative } from "../../document/ranges.js";
import { Formula } from "../../document/schema.js";
import type { Scope } from "../../document/scope.js";
import type { Start } from "../../start.js";
import { exactScalar, scalarSource } from "../manufactured.js";
import { readScalarCondition } from "../scalar/conditions.js";
import type { BySpecies, ReactionSpec } from "./schema.js";
import { requiredPerSpecies, optionalPerSpecies } from "./species.js";

/** Reads the options of the species. [exact] supplies the data that the case omits. */
export function readSystem(
  spec: ReactionSpec,
  names: readonly string[],
  scope: Scope,
  start?: Start,
): { options: Omit<ReactionDiffusionOptions, "mesh">; exact?: ExactScalar[] } {
  const each = <Value>(given: BySpecies<Value> | undefined, ...key: string[]): (Value | undefined)[] =>
    optionalPerSpecies(given, names, key, scope);
  const M = requiredPerSpecies<BySpecies<Formula>>(
    spec.physics.diffusivity,
    names,
    ["physics", "diffusivity"],
    scope,
  ).map((row, c) =>
    row instanceof Formula
      ? names.map((_, d) => (c === d ? scope.number(row, nonNegative) : 0))
      : each(row, "physics", "diffusivity", names[c]).map((entry) => (entry ? scope.number(entry) : 0)),
  );
  const reactionRates = (values: readonly Expression[]): Expression[] =>
    each(spec.physics.reaction, "physics", "reaction").map((formula) =>
      formula ? scope.expression(formula, TIME_AND_SPACE, new Map(names.map((name, c) => [name, values[c]]))) : zero,
    );
  const { diffusion, reaction } = interiorSystem(M, reactionRates);

  const formulas = spec.exact && requiredPerSpecies(spec.exact.value, names, ["exact", "value"], scope);
  const U = formulas?.map((formula) => scope.expression(formula, TIME_AND_SPACE)) ?? [];
  const exact = formulas?.map(({ key }, c) => exactScalar(scope, U[c], key));
  const derived = U.map((_, c) => scalarSource(scope, plus(diffusion, reaction), c, U));

  const sources = each(spec.physics.source, "physics", "source");
  const initials = each(spec.initial?.value, "initial", "value");
  const parts = Object.entries(spec.boundary).map(([name, { value, flux, robin, periodic }]) => {
    const values = each(value, "boundary", name, "value");
    const fluxes = each(flux, "boundary", name, "flux");
    const robins = each(robin, "boundary", name, "robin");
    return {
      name,
      bySpecies: names.map((_, c) => ({ value: values[c], flux: fluxes[c], robin: robins[c], periodic })),
    };
  });
  const isStated = (condition: object): boolean => Object.values(condition).some((value) => value !== undefined);
  const species = M.map((diffusivity, c): Species => {
    // A species that an entry leaves out keeps the default there. An entry that names none is refused.
    const stated = parts.filter(({ bySpecies }) => isStated(bySpecies[c]) || !bySpecies.some(isStated));
    return {
      name: names[c],
      diffusivity,
      source: sources[c] ? scalarData(scope, sources[c]) : derived[c],
      initial:
        start?.field(names[c])?.[0] ??
        (initials[c] ? scalarData(scope, initials[c]) : scope.isSteady ? undefined : exact?.[c].value),
      boundary: Object.fromEntries(
        stated.map(({ name, bySpecies }) => [name, readScalarCondition(name, bySpecies[c], scope)]),
      ),
      otherwise: exact && fixedValue(exact[c].value),
    };
  });
  const transfers = parts.flatMap(({ bySpecies }) =>
    bySpecies.flatMap(({ robin }) => (robin ? scope.expression(robin[0], TIME_AND_SPACE) : [])),
  );

  const options = {
    species,
    rates: reactionRates,
    terms: termsIn(spec.terms, scope),
    manufactured: exact && !sources.some(Boolean) ? { solution: U.map((u) => [u]) } : undefined,
    constantInTime: !transfers.some(dependsOnTime),
  };
  return { options, exact };
}
