import { builtInCases } from "../node/inputs/built-in.js";
import { readBuiltInCase } from "../node/inputs/case-file.js";
import { columns, print } from "./terminal.js";

/** `defcor list`: the built-in cases. */
export function list({ json }: { json?: boolean }): void {
  const text = (value: unknown): string => (typeof value === "string" ? value.trim() : "");
  const cases = [...builtInCases().keys()].map((name) => {
    const { title, description } = readBuiltInCase(name).document.data;
    return { name, title: text(title), description: text(description) };
  });
  if (json) return print(JSON.stringify(cases, null, 2));
  const rows = cases.flatMap(({ name, title, description }) => [
    [name, title],
    ...(description.match(/\S.{0,67}(?=\s|$)|\S+/g) ?? []).map((line) => ["", line]),
  ]);
  print(`${columns(rows, "")}\n\nRun one with "defcor run NAME", or copy it with "defcor init NAME".`);
}
