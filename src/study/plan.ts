import * as z from "zod/mini";
import type { CaseDocument } from "../case/document/document.js";
import { childEntries, formatKey, isTable, type Key } from "../case/document/key.js";
import { type Override, parseOverride } from "../case/document/override.js";
import { named, table, text, validate } from "../case/document/schema.js";
import { InputError } from "../errors.js";
import { parseColumn } from "./columns.js";

export interface Variation {
  readonly key: Key;
  readonly values: readonly unknown[];
}

export interface SlurmOptions {
  readonly partition?: string;
  readonly time?: string;
  readonly memory?: string;
  readonly cores?: number;
  readonly account?: string;
}

/** A study, from a file or from the command line. */
export interface Plan {
  readonly case: string;
  /** What all members share. */
  readonly set: readonly Override[];
  readonly vary: readonly Variation[];
  readonly together: boolean;
  /** Numbers of the summary that the tables and plots show beside the usual ones. */
  readonly columns: readonly Key[];
  readonly jobs?: number;
  readonly slurm?: SlurmOptions;
}

const MAX_MEMBERS = 10_000;

const count = z.optional(
  z.int({ error: "must be a whole number from 1 up." }).check(z.positive({ error: "must be 1 or more." })),
);
const planSchema = table({
  case: text,
  set: named(z.unknown()),
  vary: named(z.unknown()),
  together: z.optional(z.boolean({ error: "must be true or false." })),
  columns: z.optional(z.array(text, { error: 'must be a list of dotted keys, as in ["forces.body.lift.rms"].' })),
  jobs: count,
  slurm: z.optional(
    table({
      partition: z.optional(text),
      time: z.optional(text),
      memory: z.optional(text),
      cores: count,
      account: z.optional(text),
    }),
  ),
});

/** A key may be dotted in the file's own syntax, or within quotes. */
function leaves(node: unknown, path: readonly string[] = []): Override[] {
  if (isTable(node)) return childEntries(node).flatMap(([name, value]) => leaves(value, [...path, name]));
  const key = path.length === 1 ? parseOverride(`${path[0]}=`).key : path;
  return [{ key, value: node }];
}

export function planOf(document: CaseDocument): Plan {
  const { set, vary, together = false, columns = [], ...rest } = validate(document, planSchema);
  const variations = leaves(vary).map(({ key, value }) => {
    if (Array.isArray(value) && value.length > 0) return { key, values: value };
    throw document.error(["vary", ...key], "must be a list with at least one value.");
  });
  const keys = document.blame(["columns"], () => columns.map(parseColumn));
  return { ...rest, together, columns: keys, set: leaves(set), vary: variations };
}

/** Reads KEY=JSON_ARRAY. */
export function parseVariation(assignment: string): Variation {
  const example = `as in --vary 'time.steps=[100, 200]'`;
  try {
    const { key, value } = parseOverride(assignment);
    if (Array.isArray(value) && value.length > 0) return { key, values: value };
  } catch {
    // Refused below, in the words of this option.
  }
  throw new InputError(`--vary ${assignment}: write a dotted key and a JSON list with at least one value, ${example}.`);
}

/** What each member sets. The last key varies fastest. */
export function membersOf({ vary, together }: Pick<Plan, "vary" | "together">): Override[][] {
  if (vary.length === 0) throw new InputError(`Nothing is varied. Add --vary 'KEY=[…]', or [vary] in a study file.`);
  const names = vary.map(({ key }) => formatKey(key));
  const twice = names.find((name, i) => names.indexOf(name) < i);
  if (twice) throw new InputError(`${twice} is varied twice. Give it one list.`);
  const odd = vary.findIndex(({ values }) => values.length !== vary[0].values.length);
  if (together && odd > 0) {
    const counts = `${names[0]} has ${vary[0].values.length} values and ${names[odd]} has ${vary[odd].values.length}`;
    throw new InputError(`The lists are paired, but ${counts}. Make them equally long.`);
  }
  const total = together ? vary[0].values.length : vary.reduce((product, { values }) => product * values.length, 1);
  if (total > MAX_MEMBERS)
    throw new InputError(`${total} members are past the limit of ${MAX_MEMBERS}. Vary less, or pair the lists.`);
  if (together) return vary[0].values.map((_, i) => vary.map(({ key, values }) => ({ key, value: values[i] })));
  return vary.reduce<Override[][]>(
    (sets, { key, values }) => sets.flatMap((set) => values.map((value) => [...set, { key, value }])),
    [[]],
  );
}
