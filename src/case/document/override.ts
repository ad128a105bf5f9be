import { InputError } from "../../errors.js";
import { withoutFortranNumbers } from "./fortran.js";
import { formatKey, isTable, lookUp, parseKey, type Key, type Table } from "./key.js";
import { MAX_KEY_DEPTH } from "./syntax.js";

/** A value that replaces what a case has under a key. Null removes the key. */
export interface Override {
  readonly key: Key;
  readonly value: unknown;
}

/** Reads KEY=VALUE. The value is JSON, or else a string. */
export function parseOverride(assignment: string): Override {
  const [, left, text] = /^((?:"[^"]*"|[^="])*)=(.*)$/s.exec(assignment) ?? [];
  const key = left === undefined ? undefined : parseKey(left);
  if (!key) throw new InputError(`--set ${assignment}: write a dotted key and a value, as in --set time.steps=400.`);
  if (key.length > MAX_KEY_DEPTH) {
    throw new InputError(`--set ${formatKey(key.slice(0, 3))}…: the nesting passes the limit of ${MAX_KEY_DEPTH}.`);
  }
  // A lone 1.0D-03 may stay text, which is an expression where a number is wanted.
  const isCompound = /^\s*[[{]/.test(text);
  try {
    return { key, value: JSON.parse(isCompound ? withoutFortranNumbers(text) : text) };
  } catch {
    if (!isCompound) return { key, value: text };
    throw new InputError(
      `--set ${formatKey(key)}: ${text} is not valid JSON. Put keys and expressions in double quotes, and the ` +
        `whole in single quotes for the shell, as in --set 'boundary.inlet={"velocity": ["4*y", 0]}'.`,
    );
  }
}

/** A copy of the data with the override applied. Missing tables on the way are created. */
export function applyOverride(data: Table, { key, value }: Override): Table {
  const refuse = (cause: string): InputError => new InputError(`--set ${formatKey(key)}: ${cause}`);
  if (value === null && lookUp(data, key) === undefined) throw refuse("the case has no such key to remove.");

  const inTable = (table: Table, depth: number): Table => {
    const entries = new Map(Object.entries(table));
    const inner = replaced(entries.get(key[depth]), depth + 1);
    if (inner === null) entries.delete(key[depth]);
    else entries.set(key[depth], inner);
    return Object.fromEntries(entries);
  };
  const replaced = (node: unknown, depth: number): unknown => {
    if (depth === key.length) return value;
    if (node === undefined || isTable(node)) return inTable(node ?? {}, depth);
    const parent = formatKey(key.slice(0, depth));
    if (!Array.isArray(node)) throw refuse(`${parent} is not a table, so it has no key "${key[depth]}".`);
    const index = /^\d+$/.test(key[depth]) ? Number(key[depth]) : Infinity;
    if (index >= node.length) throw refuse(`${parent} is a list of ${node.length} values, numbered from 0.`);
    return node.with(index, replaced(node[index], depth + 1));
  };
  return inTable(data, 0);
}
