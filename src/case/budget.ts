import type { Context, Model } from "./equations/equation.js";
import { decidingColumns } from "./results/signals.js";

/** In time scales, if the case gives no `time.end`. */
const BUDGET = 500;
/** In such a run, the most steps in a time scale. */
const FINEST = 1000;
/** Without forces, a budget counts as this many time scales. */
const SCALES_IN_BUDGET = 100;

/** Completes [time] with what only the model knows: the time scale, and the budget of a run until settled. */
export function withBudget(context: Context, { monitor }: Model, timeScale = monitor.timeScale): Context {
  const { time, scope, statisticsFrom } = context;
  if (!time?.until) return time ? { ...context, time: { ...time, timeScale } } : context;
  const refuse = (message: string): Error => scope.document.error(["time", "until"], message);
  if (decidingColumns(monitor.columns).length === 0)
    throw refuse("nothing shows whether the run has settled. Add forces, a probe or an integral.");
  if (time.end > 0) return { ...context, time: { ...time, timeScale: timeScale ?? time.end / SCALES_IN_BUDGET } };
  if (!timeScale) throw refuse("without forces there is no time scale. Add time.end, the longest that it may run.");
  const end = statisticsFrom + BUDGET * timeScale;
  return { ...context, time: { ...time, timeScale, end, steps: Math.round((FINEST * end) / timeScale) } };
}
