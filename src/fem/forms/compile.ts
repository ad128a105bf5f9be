import { equals, type Expression, total } from "../../expression/expression.js";
import type { Csr } from "../../linalg/csr.js";
import { oncePer } from "../../memo.js";
import { createLayout, type Layout } from "../layout.js";
import type { Space } from "../space.js";
import type { Integral, WeightedForm } from "./form.js";
import { onMesh } from "./hoop.js";
import type { Layouts } from "./integrate.js";
import { type Bindings, fieldNames, formNames, parseIntegrand } from "./language.js";
import { loadForm, nonlinearForm } from "./matrix-free.js";
import { type Parts, splitIntegrand } from "./split.js";
import { assembleBlock, storedForms } from "./stored.js";
import { fieldSymbol, NORMAL, RATE, replaceSymbols, UNKNOWN } from "./symbols.js";

/** A weak form as the forms that the driver applies, by the level that each takes. */
export interface CompiledForms {
  /** Applied to the time derivative. */
  readonly mass: readonly WeightedForm[];
  /** Applied to the unknown, with its time derivative as the first given level. */
  readonly nonlinearRate: readonly WeightedForm[];
  /** Applied to the unknown. */
  readonly operator: readonly WeightedForm[];
  readonly loads: readonly WeightedForm[];
}

/** Sorts the parts of some integrals by their kind. Nothing is assembled or compiled until a form is applied. */
export function compileForms(layouts: Layouts, integrals: readonly Integral[]): CompiledForms {
  const [layout] = layouts;
  const split = integrals
    .filter(({ edges }) => edges?.length !== 0)
    .map((integral) => ({ integral, parts: splitIntegrand(onMesh(layout.mesh, integral.integrand)) }));
  const partsOf = (kind: keyof Parts): Integral[] =>
    split
      .map(({ integral, parts }) => ({ ...integral, integrand: parts[kind] }))
      .filter(({ integrand }) => !equals(integrand, 0));
  const asUnknown = (integrand: Expression): Expression =>
    replaceSymbols(integrand, (symbol) =>
      symbol.slot === RATE ? fieldSymbol({ ...symbol, slot: UNKNOWN }) : undefined,
    );
  const nonlinear = (kind: keyof Parts): WeightedForm[] =>
    merged(partsOf(kind)).map((integral) => ({ form: nonlinearForm(layouts, integral), weight: 1 }));
  return {
    mass: partsOf("mass").flatMap((integral) =>
      storedForms(layout, { ...integral, integrand: asUnknown(integral.integrand) }),
    ),
    nonlinearRate: nonlinear("nonlinearRate"),
    operator: [...partsOf("matrix").flatMap((integral) => storedForms(layout, integral)), ...nonlinear("nonlinear")],
    loads: partsOf("load").map((integral) => ({ form: loadForm(layout, integral), weight: 1 })),
  };
}

/** Integrals with the same region and rule become one, so that the fields are interpolated once. */
function merged(integrals: readonly Integral[]): Integral[] {
  const isLike = (a: Integral) => (b: Integral) => a.edges === b.edges && a.degree === b.degree;
  return integrals
    .filter((integral, i) => integrals.findIndex(isLike(integral)) === i)
    .map((first) => ({
      ...first,
      integrand: total(integrals.filter(isLike(first)).map(({ integrand }) => integrand)),
    }));
}

/** An integrand in a layout's fields and their test functions. */
export function integrandOn({ fields }: Pick<Layout, "fields">, text: string, bindings: Bindings = {}): Expression {
  return parseIntegrand(text, formNames({ ...fieldNames(fields), n: NORMAL, ...bindings }));
}

/** The forms of one integrand over the cells that holds the unknown and no time derivative. */
export function operatorForms(layout: Layout, text: string, bindings?: Bindings): readonly WeightedForm[] {
  return compileForms([layout], [{ integrand: integrandOn(layout, text, bindings) }]).operator;
}

/** One scalar u, with the test function v. */
export const scalarLayout: (space: Space) => Layout = oncePer((space: Space) =>
  createLayout([{ name: "u", test: "v", space, components: 1 }]),
);

/** The matrix of a bilinear form in u and v on a scalar space. */
export function scalarMatrix(space: Space, text: string, bindings?: Bindings): Csr {
  const layout = scalarLayout(space);
  return assembleBlock(layout, { integrand: integrandOn(layout, text, bindings) }, layout.fields[0], layout.fields[0]);
}
