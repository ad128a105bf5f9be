import * as z from "zod/mini";
import { InputError } from "../../errors.js";
import { suggest } from "../../suggest.js";
import type { CaseDocument } from "./document.js";
import { descendants, isTable, type Key } from "./key.js";

/** A number or the text of an expression, which a `Scope` evaluates. */
export class Formula {
  readonly source: number | string;
  #key: Key = [];

  constructor(source: number | string) {
    this.source = source;
  }

  /** Where it stands in the case. */
  get key(): Key {
    return this.#key;
  }

  /** Sets the key of every formula in a validated case, since a zod transform has no access to the path. */
  static locate(checked: unknown): void {
    for (const [key, value] of descendants(checked)) if (value instanceof Formula) value.#key = key;
  }
}

export type Pair = readonly [Formula, Formula];

interface Issue {
  readonly input?: unknown;
}

function show(value: unknown): string {
  if (value instanceof Date) return "a date";
  if (isTable(value)) return "a table";
  if (Array.isArray(value)) return `a list of ${value.length}`;
  return typeof value === "string" ? JSON.stringify(value) : String(value);
}

function expected(what: string, { input }: Issue): string {
  return input === undefined ? `missing. Give ${what}.` : `must be ${what}, not ${show(input)}.`;
}

export const text = z.string({ error: (issue) => expected("text in quotes", issue) });

export const formula = z.pipe(
  z.union([z.number(), z.string()], { error: (issue) => expected("a finite number or an expression", issue) }),
  z.transform((source) => new Formula(source)),
);

export const pair = z.pipe(
  z
    .array(formula, { error: (issue) => expected("a list of two values, as in [1, 0]", issue) })
    .check(z.length(2, { error: (issue) => expected("a list of two values, as in [1, 0]", issue) })),
  z.transform(([first, second]): Pair => [first, second]),
);

export function oneOf<const Words extends readonly string[]>(words: Words): z.ZodMiniType<Words[number]> {
  const choices = words.map((word) => `"${word}"`).join(", ");
  return z.enum(words, {
    error: (issue) =>
      expected(words.length > 1 ? `one of ${choices}` : choices, issue) +
      (typeof issue.input === "string" ? suggest(issue.input, words) : ""),
  });
}

/** A table with the given keys and no others. */
export function table<Shape extends z.core.$ZodShape>(shape: Shape): z.ZodMiniObject<Shape, z.core.$strict> {
  const keys = Object.keys(shape);
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? `unknown key.${suggest(issue.keys[0], keys) || ` The keys here are ${keys.join(", ")}.`}`
        : expected(`a table (its keys are ${keys.join(", ")})`, issue),
  });
}

/** An optional table whose keys are the user's own names. */
export function named<Value extends z.core.$ZodType>(value: Value): z.ZodMiniType<Record<string, z.output<Value>>> {
  return z.prefault(z.record(z.string(), value, { error: (issue) => expected("a table", issue) }), {});
}

const MOST_FAULTS = 10;

/** Checks the keys of a case and the kinds of their values. */
export function validate<Spec>(document: CaseDocument, schema: z.ZodMiniType<Spec>): Spec {
  const result = schema.safeParse(document.data);
  if (result.success) {
    Formula.locate(result.data);
    return result.data;
  }
  // A misspelt key is also reported as a missing one, so the unknown key takes priority.
  const unknown = result.error.issues.filter((issue) => issue.code === "unrecognized_keys");
  const faults = (unknown.length > 0 ? unknown : result.error.issues).slice(0, MOST_FAULTS).map((issue) => {
    const key = issue.code === "unrecognized_keys" ? [...issue.path, issue.keys[0]] : issue.path;
    return document.describe(key.map(String), issue.message);
  });
  throw new InputError([...new Set(faults)].join("\n"));
}
