import type { Model } from "../equations/equation.js";
import { combine, type Monitor } from "./monitor.js";

/** Where a tolerance chooses the steps, their lengths and errors are recorded too. */
export function withStepMonitor(model: Model, tolerance: number | undefined): Model {
  if (tolerance === undefined) return model;
  const columns = ["dt", "error"].map((name) => ["stepControl", name]);
  const monitor: Monitor = {
    columns,
    measure: ([{ dt, error = 0 }]) => [dt, error],
    results(history) {
      const [lengths, errors] = columns.map((column) => history.series(column).values);
      const stepControl = {
        shortest: lengths.reduce((a, b) => Math.min(a, b)),
        longest: lengths.reduce((a, b) => Math.max(a, b)),
        largestError: errors.reduce((a, b) => Math.max(a, b)),
        stepsOverTolerance: errors.filter((error) => error > tolerance).length,
      };
      return { stepControl };
    },
  };
  return { ...model, monitor: combine([model.monitor, monitor]) };
}
