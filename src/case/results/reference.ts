import { valueAt } from "../../analysis/series.js";
import type { CommonSpec } from "../document/common.js";
import type { CaseDocument } from "../document/document.js";
import { variable, variablesOf, type Expression } from "../../expression/expression.js";
import type { Names } from "../../expression/parse.js";
import { Program } from "../../expression/program.js";
import { History } from "./history.js";
import { descendants, childEntries, formatKey, lookUp, parseKey, type Key } from "../document/key.js";
import type { Monitor } from "./monitor.js";
import type { Scope } from "../document/scope.js";
import { statisticsKeys } from "./statistics.js";
import type { Comparison, Results } from "./summary.js";

/** A published value, and how to get the same quantity from a run. */
export interface Reference {
  readonly label: string;
  compare(results: Results, history: History): Comparison;
}

/** The references of a case that still apply after its overrides. */
export function readReferences(
  spec: CommonSpec["reference"],
  document: CaseDocument,
  scope: Scope,
  monitor: Monitor,
): Reference[] {
  const change = changedProblem(document);
  const entries = Object.entries(spec).filter(
    ([label]) => !change || document.isOverridden(["reference", label, "value"]),
  );
  if (change && entries.length < Object.keys(spec).length) {
    scope.notes.add(`The reference values are left out, because --set changes ${formatKey(change)}.`);
  }

  const inSummary = resultNames(
    resultKeys(monitor),
    Object.keys(document.data).filter((table) => table === "analysis" || table === "adapt"),
  );
  const inSeries = resultNames(monitor.columns);
  return entries.map(([label, { quantity, at, value: formula, source }]) => {
    const value = scope.number(formula);
    const when = at === undefined ? undefined : scope.parse(at, ["reference", label, "at"], inSummary);
    const what = scope.parse(quantity, ["reference", label, "quantity"], when ? inSeries : inSummary);
    const compare = (results: Results, history: History): Comparison => {
      const fromSummary = (key: Key): unknown => lookUp(results, key);
      const time = when && evaluate(when, fromSummary);
      const fromSeries = (key: Key): unknown => (time === undefined ? undefined : valueAt(history.series(key), time));
      const result = evaluate(what, when ? fromSeries : fromSummary) ?? null;
      return { label, quantity, at, value, result, difference: result === null ? null : result - value, source };
    };
    return { label, compare };
  });
}

/** The first key at which the overrides change the problem or the meaning of a result, not only its discretisation. */
function changedProblem({ original, data }: CaseDocument): Key | undefined {
  const keysIn = (table: string): Key[] => childEntries(original[table]).map(([name]) => [table, name]);
  const keys: Key[] = [
    ...[
      "equation",
      "physics",
      "stream",
      "terms",
      "constants",
      "boundary",
      "initial",
      "exact",
      "interface",
      "start_from",
    ].map((table) => [table]),
    ...[["scalar"], ...keysIn("fluid")].flatMap((key) =>
      ["physics", "terms", "boundary", "initial"].map((name) => [...key, name]),
    ),
    ["time", "end"],
    ["time", "until"],
    ...["x", "y", "domain", "holes"].map((name) => ["mesh", name]),
    ...keysIn("probes"),
    ...keysIn("integrals"),
    ...keysIn("forces").flatMap((key) =>
      ["reference_speed", "reference_length", "direction"].map((name) => [...key, name]),
    ),
  ];
  return keys.find((key) => JSON.stringify(lookUp(original, key)) !== JSON.stringify(lookUp(data, key)));
}

/** The keys of all numbers that the results can hold, found by summarising a dummy history. */
function resultKeys(monitor: Monitor): Key[] {
  const history = new History(monitor.columns);
  const zeros = monitor.columns.map(() => 0);
  history.add(Number.MAX_VALUE, zeros);
  const results = monitor.results(history);
  const leaves = [...descendants(results)].filter(([, value]) => typeof value === "number" || value === undefined);
  return [...leaves.map(([key]) => key), ...statisticsKeys(results, monitor.columns)];
}

/** Any key is taken under the `open` tables, whose content is not known in advance. */
function resultNames(keys: readonly Key[], open: readonly string[] = []): Names {
  const names = new Set(keys.map(formatKey));
  return {
    keys: () => names,
    get: (text) => {
      const name = formatKey(parseKey(text) ?? []);
      return names.has(name) || open.some((table) => name.startsWith(`${table}.`)) ? variable(name) : undefined;
    },
  };
}

function evaluate(expression: Expression, read: (key: Key) => unknown): number | undefined {
  const names = variablesOf(expression);
  const program = new Program([expression], names);
  program.inputs.set(names.map((name) => Number(read(parseKey(name) ?? []) ?? NaN)));
  return program.run() ? program.outputs[0] : undefined;
}
