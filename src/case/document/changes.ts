import { childEntries, formatKey, type Key, type Table } from "./key.js";

/** The keys that may change when a run is resumed. The mesh and the step are compared separately. */
const FREE = [
  "title",
  "description",
  "output",
  "reference",
  "statistics",
  "analysis",
  "solver",
  "time",
  "mesh",
  "start_from",
];

/** Describes the first difference between two cases that forbids resuming one as the other. */
export function firstChange(before: Table, now: Table, free: readonly string[] = FREE): string | undefined {
  function compare(key: Key, a: unknown, b: unknown): string | undefined {
    const isFree =
      key.length === 1 ? free.includes(key[0]) : key.length === 3 && key[0] === "fluid" && key[2] === "mesh";
    if (isFree) return undefined;
    const [was, is] = [a, b].map((value) => new Map(childEntries(value)));
    if (typeof a !== "object" || typeof b !== "object") {
      return a === b
        ? undefined
        : `${formatKey(key)} was ${JSON.stringify(a) ?? "absent"}, and is now ${JSON.stringify(b) ?? "absent"}`;
    }
    return [...new Set([...was.keys(), ...is.keys()])]
      .map((name) => compare([...key, name], was.get(name), is.get(name)))
      .find(Boolean);
  }
  return compare([], before, now);
}
