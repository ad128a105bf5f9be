import { formatKey, type Key } from "../../src/case/document/key.js";
import { changedProblem } from "../../src/case/results/reference.js";
import { dataOf, valueAt } from "./edit.js";

const TEXTS = import.meta.glob<string>("../../cases/*.toml", { query: "?raw", import: "default", eager: true });

export function builtInCases(): { name: string; title: string; text: string }[] {
  return Object.entries(TEXTS).map(([path, text]) => {
    const name = path.replace(/^.*\/|\.toml$/g, "");
    return { name, title: valueAt(dataOf(text), "title") ?? name, text };
  });
}

/** A note, if the text keeps the reference values of a built-in case but poses another problem. */
export function staleReferences(text: string): string | undefined {
  const data = dataOf(text);
  if (!data?.reference) return undefined;
  const changes = Object.values(TEXTS)
    .map((own) => dataOf(own) ?? {})
    .filter(({ reference }) => JSON.stringify(reference) === JSON.stringify(data.reference))
    .map((original) => changedProblem({ original, data }));
  if (changes.length === 0 || !changes.every((key): key is Key => key !== undefined)) return undefined;
  return `The reference values are left out, because ${formatKey(changes[0])} differs from the built-in case's.`;
}
