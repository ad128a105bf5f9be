import type { AccuracyResult, ErrorPart, SearchRun, Summary } from "../case/results/summary.js";
import { barText, errorText } from "../formats/text/error-bar.js";
import { shortfalls } from "../study/bars.js";
import { counted, duration, significant } from "./format.js";
import { columns } from "./terminal.js";

const PART_NAMES: Readonly<Record<ErrorPart, string>> = {
  mesh: "mesh and geometry",
  time: "time step",
  viscosity: "added viscosity",
  solver: "solver",
  domain: "domain",
  settling: "settling or sampling",
};

/** Each quantity with its error bar, the parts of the bars, and what finding them cost. */
export function accuracySection(summary: Summary): string | undefined {
  const entries = Object.entries(summary.accuracy ?? {});
  if (entries.length === 0) return undefined;
  const bars = entries.map(([name, bar]) => [name, barText(bar), verdict(bar)]);
  return [
    `Accuracy\n${columns(bars)}`,
    ...partsTable(entries),
    [...shortfalls(summary), ...searchLine(summary.search ?? [], summary.seconds)]
      .map((line) => `  ${line}`)
      .join("\n"),
  ]
    .filter(Boolean)
    .join("\n\n");
}

function verdict({ value, met, tolerance }: AccuracyResult): string {
  if (tolerance !== undefined) return `tolerance ${significant(tolerance)} ${met ? "met" : "NOT MET"}`;
  return met ? "estimated, with no tolerance" : value === null ? "NOT MET" : "NOT MET: do not rely on this bar";
}

function partsTable(entries: readonly (readonly [string, AccuracyResult])[]): string[] {
  const known = entries.filter(([, { value }]) => value !== null);
  const parts = (Object.keys(PART_NAMES) as ErrorPart[]).filter((part) => known.some(([, bar]) => part in bar.parts));
  if (parts.length === 0) return [];
  const rows = known.map(([name, bar]) => [
    name,
    ...parts.map((part) => (bar.parts[part] === undefined ? "" : errorText(bar.parts[part]))),
  ]);
  return [columns([["Error from", ...parts.map((part) => PART_NAMES[part])], ...rows])];
}

function searchLine(search: readonly SearchRun[], seconds: number): string[] {
  const last = search.at(-1);
  if (!last) return [];
  const size = `degree ${last.degree}, ${counted(last.unknowns, "unknown")}`;
  const steps = last.steps > 0 ? ` and ${counted(last.steps, "step")}` : "";
  const total = `The bars took ${counted(search.length, "run")} and ${duration(seconds)}.`;
  return [`${total} The last run had ${size}${steps}, and took ${duration(last.seconds)}.`];
}
