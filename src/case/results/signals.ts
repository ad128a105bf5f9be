import { scaleOf, type Signal } from "../../analysis/long-time/signal.js";
import { formatKey, type Key } from "../document/key.js";
import { isFlux } from "./columns.js";
import type { History } from "./history.js";

export interface KeyedSignal extends Signal {
  readonly key: Key;
}

/** A signal that changes from step to step, and is this far below another, is rounding error. */
const ROUNDING = 1e-10;

/** The columns that decide whether a run has settled: each drag and lift or, without forces, probes and integrals, or else fluxes. */
export function decidingColumns(columns: readonly Key[]): Key[] {
  const forces = columns.filter(([table, , part]) => table === "forces" && (part === "drag" || part === "lift"));
  // A body without mass or spring feels no force across the stream, and only its velocity shows the period.
  const rates = columns.filter(([table, name]) => table === "motion" && name.endsWith("Rate"));
  const others = columns.filter(([table]) => table === "probes" || table === "integrals");
  return [...([forces, others].find(({ length }) => length > 0) ?? columns.filter(isFlux)), ...rates];
}

/** The columns that get a mean, an rms value and an amplitude. */
export function averagedColumns(columns: readonly Key[]): Key[] {
  return columns.filter((key) => ["forces", "motion", "integrals"].includes(key[0]) || isFlux(key));
}

const FIRST_COMPONENT: Readonly<Record<string, string>> = {
  y: "x",
  lift: "drag",
  pressureLift: "pressureDrag",
  frictionLift: "frictionDrag",
};

/** The vector of which a column is a component. The fluxes count as one. */
function vectorOf(key: Key): string {
  const [table, name, part] = key;
  if (isFlux(key)) return "fluxes";
  if (table === "forces") return formatKey([table, name, FIRST_COMPONENT[part] ?? part]);
  return formatKey(table === "probes" && /^[01]$/.test(key[key.length - 1]) ? key.slice(0, -1) : key);
}

/** In the order of the keys. */
export function readSignals(history: History, keys: readonly Key[], from: number): KeyedSignal[] {
  const scales = new Map<string, number>();
  const series = keys.map((key) => ({ ...history.since(key, from), name: formatKey(key), key }));
  const vectors = new Map<string, typeof series>();
  for (const one of series) {
    const vector = vectorOf(one.key);
    vectors.set(vector, [...(vectors.get(vector) ?? []), one]);
  }
  for (const [vector, components] of vectors) scales.set(vector, scaleOf(components));
  const largest = Math.max(...scales.values());
  return series.map((one) => {
    const scale = scales.get(vectorOf(one.key)) ?? 0;
    return { ...one, scale: scale < ROUNDING * largest && isRough(one.values) ? largest : scale };
  });
}

/** Whether the later half turns at more than a quarter of its samples. */
function isRough(values: readonly number[]): boolean {
  const late = values.slice(values.length >> 1);
  const turns = late.slice(2).filter((value, i) => (value - late[i + 1]) * (late[i + 1] - late[i]) <= 0);
  return turns.length > late.length / 4;
}
