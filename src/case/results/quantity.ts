import { valueAt } from "../../analysis/series.js";
import { type Expression, variable, variablesOf } from "../../expression/expression.js";
import type { Names } from "../../expression/parse.js";
import { Program } from "../../expression/program.js";
import { descendants, formatKey, type Key, lookUp, parseKey } from "../document/key.js";
import type { Scope } from "../document/scope.js";
import { History } from "./history.js";
import type { Monitor } from "./monitor.js";
import { statisticsKeys } from "./statistics.js";
import type { Results } from "./summary.js";

/** An expression in the results of a run or, at some time, in its series. */
export interface Quantity {
  /** The results or columns that it reads. */
  readonly keys: readonly Key[];
  /** Their values. One that the run does not give is NaN. */
  readonly read: (results: Results, history: History) => number[];
  /** Null if it is not finite. */
  readonly evaluate: (values: readonly number[]) => number | null;
}

export interface QuantitySpec {
  readonly quantity: string;
  readonly at?: string;
}

/** Returns what parses the entry under a key. */
export function quantityReader(monitor: Monitor, scope: Scope): (spec: QuantitySpec, key: Key) => Quantity {
  const { data } = scope.document;
  const open = ["analysis", "adapt"].filter((table) => table in data || (table === "analysis" && "stream" in data));
  const inSummary = resultNames(resultKeys(monitor), open);
  const inSeries = resultNames(monitor.columns);
  return ({ quantity, at }, key) => {
    const when = at === undefined ? undefined : compile(scope.parse(at, [...key, "at"], inSummary));
    const what = compile(scope.parse(quantity, [...key, "quantity"], when ? inSeries : inSummary));
    return {
      ...what,
      read(results, history) {
        const fromSummary = (keys: readonly Key[]): number[] => keys.map((one) => Number(lookUp(results, one) ?? NaN));
        if (!when) return fromSummary(what.keys);
        const time = when.evaluate(fromSummary(when.keys));
        return what.keys.map((column) =>
          time === null || !history.has(column) ? NaN : (valueAt(history.series(column), time) ?? NaN),
        );
      },
    };
  };
}

function compile(expression: Expression): Omit<Quantity, "read"> {
  const names = variablesOf(expression);
  const program = new Program([expression], names);
  return {
    keys: names.map((name) => parseKey(name) ?? []),
    evaluate(values) {
      program.inputs.set(values);
      return program.run() ? program.outputs[0] : null;
    },
  };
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
