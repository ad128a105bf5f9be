import { probeGoal } from "../../../adapt/goals.js";
import { stageGaps } from "../../../analysis/norms.js";
import { type ExactScalar, scalarErrors, scalarProbe } from "../../../analysis/scalars.js";
import type { ScalarProblem } from "../../../equations/scalar/problem.js";
import type { Key } from "../../document/key.js";
import { combine, type Monitor, normMonitor, findStep } from "../../results/monitor.js";
import type { Formula } from "../../document/schema.js";
import type { Scope } from "../../document/scope.js";

export interface ScalarMonitorOptions {
  readonly probes: Readonly<Record<string, Formula | readonly [Formula, Formula]>>;
  readonly exact?: readonly ExactScalar[];
  readonly stages: number;
  /** The names of the scalars, if there are several. */
  readonly names?: readonly string[];
  /** Where the norms go in the summary. */
  readonly under?: Key;
}

export function scalarMonitor(problem: ScalarProblem, options: ScalarMonitorOptions, scope: Scope): Monitor {
  const { probes, exact, stages, names, under = [] } = options;
  const { isSteady } = scope;
  return combine([
    { columns: [], measure: () => [], results: () => ({ probes: {} }) },
    ...Object.entries(probes).map(([name, place]) => probeMonitor(problem, name, [place].flat(), names, scope)),
    normMonitor({ key: [...under, "errors"], count: exact ? stages : 0, isSteady }, (state) => [
      scalarErrors(findStep(state, problem), ...(exact ?? [])),
    ]),
    normMonitor({ key: [...under, "estimates"], count: stages - 1, isSteady }, (state) => [
      stageGaps(findStep(state, problem)),
    ]),
  ]);
}

function probeMonitor(
  problem: ScalarProblem,
  name: string,
  [x, y]: Formula[],
  names: readonly string[] | undefined,
  scope: Scope,
): Monitor {
  const key = ["probes", name];
  if (!y && !problem.mesh.isInterval) throw scope.document.error(key, "must be a point, as in [0.5, 0.5].");
  const point = [scope.number(x), y ? scope.number(y) : 0] as const;
  const read = scope.document.blame(key, () => scalarProbe(problem, point));
  const columns = names?.map((species) => [...key, "values", species]) ?? [[...key, "value"]];
  return {
    columns,
    goals: [[columns[0], probeGoal(point, "value")]],
    measure: (state) => read(findStep(state, problem)),
    results(history) {
      const finals = columns.map((column) => history.final(column));
      const values = names && Object.fromEntries(names.map((species, c) => [species, finals[c]]));
      return { probes: { [name]: { point, value: finals[0], ...(values && { values }) } } };
    },
  };
}
