// Runs that are compared must have the same steps, or multiples of them. So a pilot run chooses their lengths once.
import { FEWEST_STEPS } from "../../correction/time/step-control.js";
import type { Context } from "../equations/equation.js";

type Time = NonNullable<Context["time"]>;

/** Each length of a run's steps, from the time at which it begins. */
export type StepLengths = readonly (readonly [time: number, length: number])[];

/** The pilot's steps, as a multiple of those with which meshes are compared. */
export const PILOT_STEP: number = 5 / 3;
/** The steps' error goes with this power of their length. */
const LOCAL_ORDER = 4;

export function stepLengths(times: readonly number[]): StepLengths {
  const lengths: [number, number][] = [];
  times.forEach((time, i) => {
    const start = times[i - 1] ?? 0;
    if (!(Math.abs((time - start) / (lengths.at(-1)?.[1] ?? NaN) - 1) < 1e-6)) lengths.push([start, time - start]);
  });
  return lengths;
}

/** Meshes are compared with steps of these tolerances, unless the case's own are longer. */
const LOOSEST = { end: 8e-4, settled: 4e-4 };

/** The same with the long steps that suffice to compare meshes, if a tolerance chooses them. */
export function loosenedTime(time: Time): Time {
  const loosest = LOOSEST[time.until ?? "end"];
  return time.stepTolerance && time.stepTolerance < loosest
    ? scaledTime(time, (loosest / time.stepTolerance) ** (1 / LOCAL_ORDER))
    : time;
}

/** The case's [time] with its steps multiplied by a factor. Without `pilot`, a tolerance still chooses them. */
export function scaledTime(time: Time, factor: number, pilot?: StepLengths): Time {
  const { end, steps, stepTolerance, until } = time;
  if (stepTolerance === undefined) return { ...time, steps: Math.max(1, Math.round(steps / factor)) };
  const longestStep = Math.max(end / steps, (time.longestStep ?? end / FEWEST_STEPS) * factor);
  const scaled = { ...time, stepTolerance: stepTolerance * factor ** LOCAL_ORDER, longestStep };
  if (!pilot) return scaled;
  const stepAt = (t: number): number =>
    ((pilot.findLast(([start]) => start <= t * (1 + 1e-12)) ?? pilot[0])[1] * factor) / PILOT_STEP;
  // A settled flow needs the same step at all times, which is the pilot's last.
  if (until) return { ...time, steps: Math.ceil(end / stepAt(end)), stepTolerance: undefined, longestStep: undefined };
  return { ...scaled, steps: Math.ceil(end / stepAt(0)), stepAt, longestStep: undefined };
}
