import type { Step } from "../../correction/algebra/step.js";
import type { CommonSpec } from "../document/common.js";
import type { Context } from "../equations/equation.js";
import { whole } from "../document/ranges.js";

const DEFAULT_FRAMES = 50;

type Moment = Pick<Step<unknown>, "index" | "time" | "dt">;

/** Tells whether a step's fields are written. Those of the last step are, unless none are. */
export function frameSchedule(output: CommonSpec["output"], { scope, time }: Context): (step: Moment) => boolean {
  const frames = scope.optionalNumber(output?.frames, whole(0)) ?? DEFAULT_FRAMES;
  const every = scope.optionalNumber(output?.every, whole(1));
  if (output?.frames && output.every) {
    const [framesSet, everySet] = [output.frames, output.every].map(({ key }) => scope.document.isOverridden(key));
    if (framesSet === everySet) throw scope.document.error(output.every.key, "give frames or every, not both.");
    // An override wins over the file, so that output.frames=0 turns off the frames of any case.
    if (framesSet) return evenly(frames, time);
  }
  if (every === undefined) return evenly(frames, time);
  return (step) => step.index % every === 0 || !time || step.time === time.end;
}

/** The first step that reaches each of so many equal parts of the run. */
function evenly(frames: number, time: Context["time"]): (step: Moment) => boolean {
  if (!time || frames >= time.steps) return () => frames > 0;
  const framesUpTo = (t: number): number => Math.floor(frames * (t / time.end + 1e-14));
  return (step) => framesUpTo(step.time) > framesUpTo(step.time - step.dt);
}
