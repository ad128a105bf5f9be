import { FEWEST_SAMPLES_PER_PERIOD, maximum, minimum, type Series, since, upwardCrossings } from "./series.js";

/** Whole periods at the end of a signal. */
export interface Cycles {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

/** A cycle belongs to the transient if its length or its height differs from the last one's by more than this. */
const SETTLED = 0.01;

function between(series: Series, from: number, to: number): Series {
  const first = Math.max(0, series.times.findIndex((time) => time >= from) - 1);
  const end = series.times.findLastIndex((time) => time <= to) + 2;
  return { times: series.times.slice(first, end), values: series.values.slice(first, end) };
}

/** The cycles that are like the last one, if there are two or more and they reach the end. */
export function settledCycles(series: Series): Cycles | undefined {
  const { times } = series;
  const end = times[times.length - 1];
  const tail = since(series, end - (end - times[0]) / 4);
  const crossings = upwardCrossings(series, (maximum(tail).value + minimum(tail).value) / 2);
  const cycleShape = (i: number): number[] => {
    const from = crossings[i].time;
    const to = crossings[i + 1].time;
    return [to - from, overCycles(series, { from, to }).amplitude];
  };
  const last = crossings.length - 1;
  if (last < 2) return undefined;
  const final = cycleShape(last - 1);
  let first = last - 1;
  while (first > 0 && cycleShape(first - 1).every((value, k) => Math.abs(value / final[k] - 1) <= SETTLED)) first--;
  const count = last - first;
  const isResolved = crossings[last].index - crossings[first].index >= FEWEST_SAMPLES_PER_PERIOD * count;
  const reachesEnd = end - crossings[last].time <= (1 + SETTLED) * final[0];
  return count >= 2 && isResolved && reachesEnd
    ? { from: crossings[first].time, to: crossings[last].time, count }
    : undefined;
}

/** The mean by the trapezoidal rule, and half the distance between the peaks. */
export function overCycles(series: Series, { from, to }: Omit<Cycles, "count">): { mean: number; amplitude: number } {
  const part = between(series, from, to);
  const { times: t, values: v } = part;
  let integral = 0;
  for (let i = 1; i < t.length; i++) {
    const a = Math.max(from, t[i - 1]);
    const b = Math.min(to, t[i]);
    integral += (b - a) * (v[i - 1] + (((a + b) / 2 - t[i - 1]) / (t[i] - t[i - 1])) * (v[i] - v[i - 1]));
  }
  return { mean: integral / (to - from), amplitude: (maximum(part).value - minimum(part).value) / 2 };
}
