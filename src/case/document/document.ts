import { InputError } from "../../errors.js";
import { descendants, formatKey, lookUp, startsWith, type Key, type Table } from "./key.js";
import { applyOverride, type Override } from "./override.js";
import { MAX_KEY_DEPTH, parseText, type ParsedText } from "./syntax.js";

/** A fault whose message names its place in the case already. */
class LocatedError extends InputError {}

/** Formats the messages about a case, or about a sub-table with the same keys as a case. */
export interface Describer {
  readonly data: Table;
  describe(key: Key, text: string): string;
  error(key: Key, text: string): InputError;
  blame<Result>(key: Key, action: () => Result): Result;
  isOverridden(key: Key): boolean;
}

/** The table under a key. Keys that start with one of the `local` names are taken from there. */
export function subtableDescriber(whole: Describer, prefix: Key, local: readonly string[]): Describer {
  const full = (key: Key): Key => (local.includes(key[0]) ? [...prefix, ...key] : key);
  return {
    data: lookUp(whole.data, prefix) as Table,
    describe: (key, text) => whole.describe(full(key), text),
    error: (key, text) => whole.error(full(key), text),
    blame: (key, action) => whole.blame(full(key), action),
    isOverridden: (key) => whole.isOverridden(full(key)),
  };
}

/** A case as the user wrote it, not yet validated. It records the origin of each key, for error messages. */
export class CaseDocument implements Describer {
  readonly fileName: string;
  /** The content with the overrides applied. */
  readonly data: Table;
  readonly #file: ParsedText;
  readonly overrides: readonly Override[];

  constructor(text: string, fileName: string, overrides: readonly Override[] = []) {
    this.fileName = fileName;
    this.#file = parseText(text, fileName);
    this.overrides = overrides;
    this.data = overrides.reduce(applyOverride, this.#file.data);
    for (const [key] of descendants(this.data)) {
      if (key.length > MAX_KEY_DEPTH) throw this.error(key, `the nesting passes the limit of ${MAX_KEY_DEPTH}.`);
      // Copying an object would silently drop this key.
      if (key.at(-1) === "__proto__") throw this.error(key, "this name is reserved. Choose another.");
    }
  }

  /** The content of the file alone. */
  get original(): Table {
    return this.#file.data;
  }

  /** Whether the value under a key was given by an override. */
  isOverridden(key: Key): boolean {
    const isNew = lookUp(this.original, key) === undefined;
    return this.overrides.some((set) => startsWith(key, set.key) || (isNew && startsWith(set.key, key)));
  }

  /** A message that starts with the key and the place where it, or else the table around it, was given. */
  describe(key: Key, text: string): string {
    if (this.isOverridden(key)) return `--set ${formatKey(key)}: ${text}`;
    let line: number | undefined;
    for (let length = key.length; length > 0 && line === undefined; length--) {
      line = this.#file.lineOf(key.slice(0, length));
    }
    return `${this.fileName}${line === undefined ? "" : `, line ${line}`}: ${formatKey(key)}: ${text}`;
  }

  error(key: Key, text: string): InputError {
    return new LocatedError(this.describe(key, text));
  }

  /** Runs an action, and attributes any `InputError` that it throws to a key of the case. */
  blame<Result>(key: Key, action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      throw error instanceof InputError && !(error instanceof LocatedError) ? this.error(key, error.message) : error;
    }
  }
}
