import { formFrom, type FormSource, type UserForm } from "../../equations/user-form.js";
import { tokenise } from "../../expression/tokens.js";
import { formula, Formula, named, table } from "./schema.js";
import { Scope } from "./scope.js";
import * as z from "zod/mini";

const FORM_ADVICE = 'must be an integrand in quotes, or a table such as { form = "…", on = "wall" }.';
const boundaryName = z.union([z.string(), z.int()]);
const onBoundary = table({
  form: formula,
  on: z.optional(z.union([boundaryName, z.array(boundaryName)], { error: "must be a boundary, or a list of them." })),
});

export const formSchema = z.union([formula, onBoundary], { error: FORM_ADVICE });
export const termsSchema = named(formSchema);
/** `true` stands for one of a flow's own integrals. */
export const integralsSchema = named(z.union([formula, onBoundary, z.boolean()], { error: FORM_ADVICE }));

export type FormSpec = z.output<typeof formSchema>;

/** A form of the case. It may use the constants, and its errors are reported under its key. */
export function formSource(spec: FormSpec, scope: Scope): FormSource {
  const {
    form: { source, key },
    on,
  } = spec instanceof Formula ? { form: spec, on: undefined } : spec;
  const { document } = scope;
  const text = String(source);
  return {
    text,
    on,
    label: document.describe(key, "the form"),
    blame: (part, action) => document.blame(part === "on" ? [...key.slice(0, -1), "on"] : key, action),
    constants(taken) {
      for (const { text: name } of tokenise(text)) {
        if (Object.hasOwn(taken, name) && scope.isConstant(name))
          scope.note(key, `${name} has its meaning in forms here, and is not the constant of that name.`);
      }
      return scope.constants;
    },
  };
}

export function termsIn(specs: Readonly<Record<string, FormSpec>>, scope: Scope): UserForm[] {
  return Object.values(specs).map((spec) => formFrom(formSource(spec, scope)));
}
