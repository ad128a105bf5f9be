import type { CaseDocument } from "../document/document.js";
import type { ExactField } from "../equations/equation.js";
import { findEquation } from "../equations/registry.js";
import { validate } from "../document/schema.js";
import { Scope } from "../document/scope.js";
import { isAxisymmetric } from "../mesh/axisymmetry.js";

/** What a case states about its own solution. */
export interface Known {
  readonly title?: string;
  readonly isAxisymmetric: boolean;
  /** By the name of the field. */
  readonly exact: ReadonlyMap<string, ExactField>;
  readonly references: readonly { readonly label: string; readonly quantity: string; readonly value: number }[];
}

/** It needs no mesh, and sets nothing up. */
export function readKnownSolution(document: CaseDocument): Known {
  const equation = findEquation(document);
  const spec = validate(document, equation.schema);
  const parameters = equation.parameters(spec);
  const scope = new Scope(document, { constants: spec.constants, parameters, isSteady: !spec.time });
  const exact = Object.entries(equation.exactFields(spec, scope)).flatMap(([name, field]) =>
    field ? [[name, field] as const] : [],
  );
  const references = Object.entries(spec.reference).flatMap(([label, { quantity, value, at }]) =>
    at === undefined ? [{ label, quantity, value: scope.number(value) }] : [],
  );
  return { title: spec.title, isAxisymmetric: isAxisymmetric(scope), exact: new Map(exact), references };
}
