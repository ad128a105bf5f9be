import { fluxGoal } from "../../../adapt/goals.js";
import { selectStage } from "../../../analysis/fields.js";
import { fluxProfile } from "../../../analysis/flux-profile.js";
import { fluxGauge, scalarWalls } from "../../../analysis/fluxes.js";
import type { Solution } from "../../../correction/algebra/step.js";
import type { FiniteElementProblem } from "../../../equations/problem.js";
import { partLabel } from "../../../mesh/boundaries.js";
import type { Key } from "../../document/key.js";
import { findStep, type Monitor, peaks, type State } from "../../results/monitor.js";
import type { Context } from "../equation.js";

const HEADER = ["piece", "s", "x", "y", "nx", "ny", "ds", "value", "flux"] as const;

/** The flux of one field through each boundary. `under` is where the summary has the scalar's results. */
export function fluxMonitor(
  problem: FiniteElementProblem,
  field: number,
  under: Key,
  { statisticsFrom }: Context,
): Monitor {
  const { carrier } = problem;
  const walls = scalarWalls(problem, field).parts.map((part) => {
    const name = partLabel(part);
    return { part, name, key: [...under, "fluxes", name], read: fluxGauge(problem, field, part) };
  });
  const solutionIn = (state: State): [Solution, number, Float64Array?] => {
    const step = findStep(state, problem);
    return [selectStage(step), step.time, carrier && selectStage(findStep(state, carrier)).values];
  };
  return {
    columns: walls.map(({ key }) => key),
    goals: carrier ? [] : walls.map(({ key, name }) => [key, fluxGoal(name, field)]),
    measure: (state) => walls.map(({ read }) => read(...solutionIn(state))),
    results(history) {
      const measured = walls.filter(({ key }) => history.has(key));
      if (measured.length === 0) return {};
      const fluxes = Object.fromEntries(
        measured.map(({ name, key }) => [name, peaks(history.since(key, statisticsFrom))]),
      );
      return under.reduceRight<object>((inner, name) => ({ [name]: inner }), { fluxes });
    },
    fluxTables: (state) =>
      walls.map(({ name, part }) => {
        const rows = fluxProfile(problem, field, part, solutionIn(state)).map((point) =>
          HEADER.map((key) => point[key]),
        );
        return [name, { header: HEADER, rows }];
      }),
  };
}
