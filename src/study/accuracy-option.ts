// Turns --accuracy into entries of the case, so that it is hashed, stored and resumed like any other key.
import { childEntries, formatKey, lookUp, type Table } from "../case/document/key.js";
import type { Override } from "../case/document/override.js";
import { InputError } from "../errors.js";
import { canonicalQuantity } from "./bars.js";

/** Without a quantity, it is for the mean drag and lift of every body. */
export interface AccuracyRequest {
  readonly quantity?: string;
  readonly tolerance: number;
}

/** Reads TOLERANCE or QUANTITY=TOLERANCE. */
export function parseAccuracy(text: string): AccuracyRequest {
  const split = text.lastIndexOf("=");
  const quantity = split < 0 ? undefined : text.slice(0, split).trim();
  const tolerance = Number(text.slice(split + 1));
  if (quantity !== "" && tolerance > 0 && tolerance < Infinity) return { quantity, tolerance };
  throw new InputError(
    `--accuracy ${text}: give an absolute tolerance greater than 0, as in --accuracy 1e-3, ` +
      "or a quantity with one, as in --accuracy forces.body.strouhal=1e-3.",
  );
}

/**
 * A new entry is named after its quantity, and one that the case has gets the new tolerance. A request for one quantity
 * holds over that for all forces.
 */
export function accuracyOverrides(requests: readonly AccuracyRequest[], data: Table): Override[] {
  const spelling = (quantity: unknown): string => canonicalQuantity(String(quantity), data.time === undefined);
  const general = requests.findLast(({ quantity }) => quantity === undefined);
  const ofForces = general ? meanForces(data, general).map((quantity) => ({ ...general, quantity })) : [];
  const wanted = new Map<string, Override>();
  for (const { quantity, tolerance } of [...ofForces, ...requests]) {
    if (quantity === undefined) continue;
    const own = childEntries(data.accuracy).find(
      ([, entry]) =>
        lookUp(entry, ["at"]) === undefined && spelling(lookUp(entry, ["quantity"])) === spelling(quantity),
    );
    wanted.set(
      spelling(quantity),
      own
        ? { key: ["accuracy", own[0], "tolerance"], value: tolerance }
        : { key: ["accuracy", quantity], value: { quantity, tolerance } },
    );
  }
  // The order of the options must not change a member's hash.
  return [...wanted].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, override]) => override);
}

function meanForces(data: Table, { tolerance }: AccuracyRequest): string[] {
  const bodies = data.stream === undefined ? [] : childEntries(lookUp(data, ["mesh", "holes"]));
  const names = [...new Set([...bodies, ...childEntries(data.forces)].map(([name]) => name))];
  const refusal = (cause: string): InputError =>
    new InputError(`--accuracy ${tolerance} is for the mean drag and lift, but ${cause}`);
  if (names.length === 0)
    throw refusal(`the case has no [forces]. Name a quantity, as in --accuracy integrals.NAME.final=${tolerance}.`);
  const has = (...key: string[]): boolean => lookUp(data, key) !== undefined;
  if (has("time") && !has("time", "until") && !has("statistics", "from")) {
    throw refusal(
      "a run to a fixed end need not settle. Set time.until or statistics.from, or name a quantity, " +
        `as in --accuracy ${formatKey(["forces", names[0]])}.drag.max=${tolerance}.`,
    );
  }
  return names.flatMap((name) => ["drag", "lift"].map((force) => formatKey(["forces", name, force, "mean"])));
}
