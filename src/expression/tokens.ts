import { InputError } from "../errors.js";

export interface Token {
  readonly kind: "number" | "name" | "symbol" | "end";
  readonly text: string;
  /** Counted from 1. */
  readonly column: number;
}

const MAX_LENGTH: number = 50_000;

// Fortran's exponent letter D is read too. A name may be a dotted path, such as forces."rear wing".drag.max.
const NUMBER = String.raw`(?:\d+\.?\d*|\.\d+)(?:[eEdD][+-]?\d+)?`;
const NAME = String.raw`[\p{L}_][\p{L}\p{N}_]*(?:\.(?:[\p{L}\p{N}_]+|"(?:[^"\\]|\\.)*"))*`;
const SYMBOL = String.raw`\*\*|[<>=!]=|[-+*/^<>?:(),[\]]`;
const TOKEN = new RegExp(String.raw`(${NUMBER})|(${NAME})|(${SYMBOL})|\S`, "gu");

const REMEDIES: ReadonlyMap<string, string> = new Map([
  ["−", "Type the minus sign as -."],
  ["–", "Type the minus sign as -."],
  ["×", "Write a product with *."],
  ["·", "Write a product with *."],
  ["=", "Write == to compare."],
  ["&", "Multiply conditions that must both hold, as in (0 < x)*(x < 1)."],
  ["|", "Write abs(a) for a magnitude, and max(a, b) for either of two conditions."],
]);

/** Splits an expression into tokens, of which the last marks the end. */
export function tokenise(text: string): Token[] {
  if (text.length > MAX_LENGTH) {
    throw new InputError(`the expression has ${text.length} characters, and the limit is ${MAX_LENGTH}.`);
  }
  const tokens = Array.from(text.matchAll(TOKEN), ({ 0: all, 1: number, 2: name, 3: symbol, index }): Token => {
    if (!(number ?? name ?? symbol)) {
      throw expressionError(text, index + 1, `${JSON.stringify(all)} has no meaning`, REMEDIES.get(all));
    }
    return { kind: number ? "number" : name ? "name" : "symbol", text: all, column: index + 1 };
  });
  return [...tokens, { kind: "end", text: "", column: text.length + 1 }];
}

/** An error that quotes the expression around a column. */
export function expressionError(text: string, column: number, cause: string, remedy: string = ""): InputError {
  const start = Math.max(0, column - 40);
  const end = start + 80;
  const excerpt = `${start > 0 ? "…" : ""}${text.slice(start, end)}${end < text.length ? "…" : ""}`;
  return new InputError(`${cause} at column ${column} of ${JSON.stringify(excerpt)}. ${remedy.trim()}`.trimEnd());
}
