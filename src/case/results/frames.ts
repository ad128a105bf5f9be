import type { Interval } from "../../analysis/long-time/signal.js";
import type { Step } from "../../correction/algebra/step.js";
import type { CommonSpec } from "../document/common.js";
import type { Context } from "../equations/equation.js";
import { whole } from "../document/ranges.js";

const DEFAULT_FRAMES = 50;
/** In a run until settled, the time between frames doubles so many times within the budget. */
const DOUBLINGS = 5;

type Moment = Pick<Step<unknown>, "index" | "time" | "dt">;

/** How a run until settled ends. */
export interface Ending {
  readonly isLast: boolean;
  /** Its last cycle, once that has begun. */
  readonly closing?: Interval;
}

/** Tells whether a step's fields are written. Those of the last step are, unless none are. */
export type FrameSchedule = (step: Moment, ending: Ending) => boolean;

export function frameSchedule(output: CommonSpec["output"], { scope, time }: Context): FrameSchedule {
  const frames = scope.optionalNumber(output?.frames, whole(0)) ?? DEFAULT_FRAMES;
  const every = scope.optionalNumber(output?.every, whole(1));
  if (output?.frames && output.every) {
    const [framesSet, everySet] = [output.frames, output.every].map(({ key }) => scope.document.isOverridden(key));
    if (framesSet === everySet) throw scope.document.error(output.every.key, "give frames or every, not both.");
    // An override wins over the file, so that output.frames=0 turns off the frames of any case.
    if (framesSet) return evenly(frames, time);
  }
  if (every === undefined) return evenly(frames, time);
  return (step, { isLast }) => step.index % every === 0 || !time || isLast;
}

/** The first step that reaches each of so many equal parts of the run. */
function evenly(frames: number, time: Context["time"]): FrameSchedule {
  if (!time || frames >= time.steps) return () => frames > 0;
  if (time.until) return untilSettled(frames, time.end);
  const framesUpTo = (t: number): number => Math.floor(frames * (t / time.end + 1e-14));
  return (step) => framesUpTo(step.time) > framesUpTo(step.time - step.dt);
}

/** Half of the frames show the last cycle. The others thin out, since the run may stop at any time. */
function untilSettled(frames: number, budget: number): FrameSchedule {
  const early = (t: number): number => {
    const s = (t / budget) * 2 ** DOUBLINGS;
    return (s < 1 ? s : 1 + Math.log2(s)) / (1 + DOUBLINGS);
  };
  return ({ time, dt }, { isLast, closing }) => {
    const share = closing ? (t: number): number => (t - closing.from) / (closing.to - closing.from) : early;
    const framesUpTo = (t: number): number => Math.floor((frames / 2) * share(t));
    return frames > 0 && (isLast || (frames > 1 && framesUpTo(time) > framesUpTo(time - dt)));
  };
}
