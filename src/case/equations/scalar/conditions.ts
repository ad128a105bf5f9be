import { periodic } from "../../../equations/navier-stokes/boundary.js";
import { fixedValue, flux, robin, type ScalarBoundary } from "../../../equations/scalar/boundary.js";
import { soleKey } from "../../mesh/boundaries.js";
import { scalarData } from "../../document/functions.js";
import type { Formula } from "../../document/schema.js";
import type { Scope } from "../../document/scope.js";

/** What a boundary's entry says about one scalar. */
export interface ConditionSpec {
  readonly value?: Formula;
  readonly flux?: Formula;
  readonly robin?: readonly [Formula, Formula];
  readonly periodic?: string | number;
}

export function readScalarCondition(name: string, spec: ConditionSpec, scope: Scope): ScalarBoundary {
  const given = Object.fromEntries(Object.entries(spec).filter(([, value]) => value !== undefined));
  soleKey(name, given, { value: "g", flux: "g", robin: "[a, g]", periodic: '"other side"' }, scope);
  if (spec.value) return fixedValue(scalarData(scope, spec.value));
  if (spec.flux) return flux(scalarData(scope, spec.flux));
  return spec.robin
    ? robin(scalarData(scope, spec.robin[0]), scalarData(scope, spec.robin[1]))
    : periodic(spec.periodic ?? "");
}
