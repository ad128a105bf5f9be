import { suggest } from "../../suggest.js";

type Rule = readonly [wording: string, holds: (value: unknown) => boolean];

const operator: Rule = ["a function that returns terms", (value) => typeof value === "function"];
const number: Rule = ["a number", Number.isFinite];
const count: Rule = ["a whole number from 0 up", (value) => Number.isInteger(value) && Number(value) >= 0];

const RULES: Readonly<Record<string, Rule>> = {
  name: ["text", (value) => typeof value === "string" && value !== ""],
  corrections: count,
  low: operator,
  high: operator,
  corrector: operator,
  predictorOnly: operator,
  centre: number,
  predictorCentre: number,
  order: count,
  fewestSteps: count,
  passesEnd: ["true or false", (value) => typeof value === "boolean"],
};
const REQUIRED = ["name", "corrections", "low"];

/** Why a value is not a `Scheme`, with the remedy. Undefined if it is one. */
export function shapeFault(value: unknown): string | undefined {
  if (typeof value !== "object" || value === null || Array.isArray(value) || value instanceof Promise)
    return `It is ${describeType(value)}, where an object with name, corrections and low is needed.`;
  // A misspelt `high` would silently give a scheme that corrects nothing.
  for (const key of Object.keys(value)) {
    const advice = Object.hasOwn(RULES, key) ? "" : suggest(key, Object.keys(RULES));
    if (advice) return `It has the unknown key "${key}".${advice}`;
  }
  for (const [key, [wording, holds]] of Object.entries(RULES)) {
    const given: unknown = Reflect.get(value, key);
    if (given === undefined && REQUIRED.includes(key)) return `It lacks "${key}". Give ${wording}.`;
    if (given !== undefined && !holds(given)) return `Its "${key}" must be ${wording}, not ${describeType(given)}.`;
  }
  return undefined;
}

export function describeType(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  if (value instanceof Promise) return "a promise";
  if (typeof value === "function") return "a function";
  if (typeof value === "string") return JSON.stringify(value);
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

/** What the user's code threw, as a sentence. */
export function thrownText(error: unknown): string {
  const text = error instanceof Error ? error.message : `it threw ${describeType(error)}`;
  return /[.?!]$/.test(text) ? text : `${text}.`;
}
