import type { ExactScalar } from "../../../analysis/scalars.js";
import type { ReactionDiffusionOptions, Species } from "../../../equations/reaction-diffusion/problem.js";
import type { PointFunction } from "../../../equations/reaction-diffusion/reaction.js";
import { fixedValue } from "../../../equations/scalar/boundary.js";
import { differentiate } from "../../../expression/differentiate.js";
import { constant, type Expression, minus, variable, variablesOf, zero } from "../../../expression/expression.js";
import { Program } from "../../../expression/program.js";
import { dependsOnTime, scalarData, scalarFunction, TIME_AND_SPACE } from "../../document/functions.js";
import { nonNegative } from "../../document/ranges.js";
import { conditionOf } from "../scalar/conditions.js";
import { diffusionOf, exactScalar } from "../scalar/exact.js";
import { Formula } from "../../document/schema.js";
import type { Scope } from "../../document/scope.js";
import type { Start } from "../../start.js";
import type { BySpecies, ReactionSpec } from "./schema.js";
import { allOf, eachOf } from "./species.js";

/** All that a case says about its species. [exact] supplies the data that it does not give itself. */
export function systemOf(
  spec: ReactionSpec,
  names: readonly string[],
  scope: Scope,
  start?: Start,
): { options: Omit<ReactionDiffusionOptions, "mesh">; exact?: ExactScalar[] } {
  const each = <Value>(given: BySpecies<Value> | undefined, ...key: string[]): (Value | undefined)[] =>
    eachOf(given, names, key, scope);
  const M = allOf<BySpecies<Formula>>(spec.physics.diffusivity, names, ["physics", "diffusivity"], scope).map(
    (row, c) =>
      row instanceof Formula
        ? names.map((_, d) => (c === d ? scope.number(row, nonNegative) : 0))
        : each(row, "physics", "diffusivity", names[c]).map((entry) => (entry ? scope.number(entry) : 0)),
  );
  const reactionsOf = (values: readonly Expression[]): Expression[] =>
    each(spec.physics.reaction, "physics", "reaction").map((formula) =>
      formula ? scope.expression(formula, TIME_AND_SPACE, new Map(names.map((name, c) => [name, values[c]]))) : zero,
    );
  const rates = reactionsOf(names.map(variable));
  const slopes = rates.flatMap((rate) => names.map((name) => differentiate(rate, name)));

  const formulas = spec.exact && allOf(spec.exact.value, names, ["exact", "value"], scope);
  const U = formulas?.map((formula) => scope.expression(formula, TIME_AND_SPACE)) ?? [];
  const exact = formulas?.map(({ key }, c) => exactScalar(scope, U[c], key));
  const derived = (formulas ? reactionsOf(U) : []).map((rate, c) => {
    const f = U.reduce(
      (sum, u, d) => minus(sum, diffusionOf(constant(M[c][d]), u)),
      minus(differentiate(U[c], "t"), rate),
    );
    return scalarFunction(scope, { components: [f], key: ["exact"], meaning: "the source derived from it" });
  });

  const [sources, initials] = [
    each(spec.physics.source, "physics", "source"),
    each(spec.initial?.value, "initial", "value"),
  ];
  const parts = Object.entries(spec.boundary).map(([name, { value, flux, robin, periodic }]) => {
    const [values, fluxes] = [each(value, "boundary", name, "value"), each(flux, "boundary", name, "flux")];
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
      diffusivity,
      source: sources[c] ? scalarData(scope, sources[c]) : derived[c],
      initial:
        start?.field(names[c])?.[0] ??
        (initials[c] ? scalarData(scope, initials[c]) : scope.isSteady ? undefined : exact?.[c].value),
      boundary: Object.fromEntries(stated.map(({ name, bySpecies }) => [name, conditionOf(name, bySpecies[c], scope)])),
      otherwise: exact && fixedValue(exact[c].value),
    };
  });
  const transfers = parts.flatMap(({ bySpecies }) =>
    bySpecies.flatMap(({ robin }) => (robin ? scope.expression(robin[0], TIME_AND_SPACE) : [])),
  );
  const areConstant = slopes.every((slope) => variablesOf(slope).every((name) => name === "x" || name === "y"));
  const options = {
    species,
    reaction: spec.physics.reaction && pointFunction(rates, names),
    slopes: { at: pointFunction(slopes, names), areConstant },
    constantInTime: !transfers.some(dependsOnTime),
  };
  return { options, exact };
}

/** A value that is not finite is left for the solver to back away from, since an iterate may be far off. */
function pointFunction(expressions: readonly Expression[], names: readonly string[]): PointFunction {
  const program = new Program(expressions, [...TIME_AND_SPACE, ...names]);
  const { inputs, outputs } = program;
  return (u, x, y, t) => {
    inputs[0] = t;
    inputs[1] = x;
    inputs[2] = y;
    for (let c = 0; c < u.length; c++) inputs[3 + c] = u[c];
    program.run();
    return outputs;
  };
}
