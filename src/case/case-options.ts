import { type Override, parseOverride } from "./document/override.js";
import type { SchemeDefinition } from "./own-schemes/definition.js";

/** What a program adds to a case. */
export interface CaseOptions {
  /** Values by their dotted keys, as with `--set`. Null removes a key. */
  readonly set?: Readonly<Record<string, unknown>>;
  /** Schemes that the case may name, like the exports of a file given to `--load`. */
  readonly schemes?: Readonly<Record<string, SchemeDefinition>>;
}

/** @internal */
export function toOverrides(set: CaseOptions["set"] = {}): Override[] {
  return Object.entries(set)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ({ key: parseOverride(`${key}=`).key, value }));
}
