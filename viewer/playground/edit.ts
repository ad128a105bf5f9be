// Changes one value in the text of a case, and leaves its comments and layout alone.
import { CaseDocument } from "../../src/case/document/document.js";
import { descendants, formatKey, isTable, type Key, lookUp, type Table } from "../../src/case/document/key.js";
import { applyOverride } from "../../src/case/document/override.js";

const SCALAR = String.raw`"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|[^\s,#{}[\]"']+`;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** Undefined if the text does not parse. */
export function dataOf(text: string): Table | undefined {
  try {
    return new CaseDocument(text, "case").data;
  } catch {
    return undefined;
  }
}

/** A number or a text under a dotted key. */
export function valueAt(data: Table | undefined, key: string): string | undefined {
  const value = lookUp(data, key.split("."));
  return typeof value === "string" || typeof value === "number" ? String(value) : undefined;
}

/**
 * The text with one value set, or removed if it is blank. The parser keeps no positions, so each likely edit is tried,
 * and the one is taken that parses to the wanted case.
 */
export function withValue(text: string, key: Key, given: string): string {
  const { data } = new CaseDocument(text, "The case");
  const typed = given.trim();
  if (typed === "" && lookUp(data, key) === undefined) return text;
  const value = typed === "" ? null : NUMBER.test(typed) ? Number(typed) : typed;
  const wanted = leaves(applyOverride(data, { key, value }));
  if (wanted === leaves(data)) return text;
  // A number keeps the user's spelling where the format allows it.
  const literals = [...(typeof value === "number" ? [typed] : []), JSON.stringify(value)];
  const edit = lookUp(data, key) === undefined ? insertions : replacements;
  const edits = value === null ? removals(text, key) : literals.flatMap((literal) => edit(text, key, literal));
  const found = edits.find((edited) => leaves(dataOf(edited)) === wanted);
  if (found === undefined) throw new Error(`The box cannot change ${formatKey(key)} here. Change it in the text.`);
  return found;
}

function leaves(data: Table | undefined): string | undefined {
  if (!data) return undefined;
  const values = [...descendants(data)].filter(([, value]) => !isTable(value) && !Array.isArray(value));
  return JSON.stringify(values.map((entry) => JSON.stringify(entry)).toSorted());
}

/** The pattern of the last part of a key. */
function named(key: Key): string {
  return `["']?${(key.at(-1) ?? "").replaceAll(/[$()*+.?[\\\]^{|}]/g, "\\$&")}["']?`;
}

/** One edited text for each match. */
function variants(text: string, pattern: string, replace: (match: RegExpExecArray) => string): string[] {
  return [...text.matchAll(new RegExp(pattern, "gm"))].map(
    (match) => text.slice(0, match.index) + replace(match) + text.slice(match.index + match[0].length),
  );
}

function replacements(text: string, key: Key, literal: string): string[] {
  return variants(text, String.raw`(${named(key)}\s*[=:]\s*)(?:${SCALAR})`, ([, start]) => start + literal);
}

function removals(text: string, key: Key): string[] {
  const entry = String.raw`(?:[\w"'-]{1,99}\.){0,9}${named(key)}\s*[=:]\s*(?:${SCALAR})`;
  const patterns = [
    String.raw`\n\[\w+\]\n${entry}\n(?![^])`,
    String.raw`^[ \t]*${entry}[ \t]*\n`,
    String.raw` ?${entry}\s*,`,
    String.raw`,\s*${entry}`,
    String.raw`${entry}[ \t]*`,
  ];
  return patterns.flatMap((pattern) => variants(text, pattern, () => ""));
}

function insertions(text: string, key: Key, literal: string): string[] {
  const table = key.slice(0, -1);
  const [name, parent] = [formatKey(key.slice(-1)), named(table)];
  const inBraces = (entry: string, opening: string): string[] =>
    [",", ""].flatMap((comma) => variants(text, opening, ([start]) => `${start} ${entry}${comma}`));
  return [
    ...variants(text, String.raw`^[ \t]*\[ *${parent} *\].*(?:\n\w.*)*`, ([lines]) => `${lines}\n${name} = ${literal}`),
    ...variants(text, String.raw`^[ \t]*\[ *${parent} *\].*`, ([line]) => `${line}\n${name} = ${literal}`),
    ...inBraces(`${name} = ${literal}`, String.raw`${parent}\s*=\s*\{`),
    ...variants(text, String.raw`^(?=[ \t]*${parent}\.)`, () => `${formatKey(key)} = ${literal}\n`),
    `${text}\n[${formatKey(table)}]\n${name} = ${literal}\n`,
    ...inBraces(`"${name}": ${literal}`, String.raw`${parent}\s*:\s*\{`),
    ...inBraces(`"${formatKey(table)}": { "${name}": ${literal} }`, String.raw`^\s*\{`),
  ];
}

/** Keys that a scheme cannot do without, and a value to start from. */
const NEEDS = [
  { schemes: /^(dc|cn-dc|s?av-.*)$/, key: "scheme.artificial_viscosity", value: "0.001" },
  { schemes: /^(ad[mc]|les-c)$/, key: "scheme.filter_width", value: "h/8" },
  { schemes: /^les-c$/, key: "scheme.model", value: "smagorinsky" },
];

/** The values, by dotted key, that a choice of scheme has put into a text. */
export type Supplied = Readonly<Record<string, string>>;

/** Another scheme. What the last choice supplied is taken back, unless it was changed. The user's own keys stay. */
export function withScheme(given: string, scheme: string, before: Supplied): { text: string; supplied: Supplied } {
  let text = given;
  const has = (key: string): boolean => lookUp(dataOf(text), key.split(".")) !== undefined;
  for (const [key, value] of Object.entries(before).toReversed())
    if (valueAt(dataOf(text), key) === value) text = withValue(text, key.split("."), "");
  if (has("scheme.name")) text = withValue(text, ["scheme", "name"], scheme);
  const needs = [
    ...(scheme === "auto" ? [] : [{ key: "scheme.name", value: scheme }]),
    ...NEEDS.filter(({ schemes }) => schemes.test(scheme)),
  ].filter(({ key }) => !has(key));
  for (const { key, value } of needs) text = withValue(text, key.split("."), value);
  return { text, supplied: Object.fromEntries(needs.map(({ key, value }) => [key, value])) };
}
