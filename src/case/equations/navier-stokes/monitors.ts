import { probeGoal } from "../../../adapt/goals.js";
import { errorNorms, type ExactFlow, stageGaps } from "../../../analysis/norms.js";
import { probe } from "../../../analysis/probes.js";
import type { Flow } from "../../../equations/navier-stokes/flow.js";
import { locate } from "../../../fem/locate.js";
import type { Scope } from "../../document/scope.js";
import type { History } from "../../results/history.js";
import { combine, findStep, type Monitor, normMonitor } from "../../results/monitor.js";
import type { ProbeResult } from "../../results/summary.js";
import { probeAtRest } from "./motion/monitors.js";
import type { FlowSpec } from "./schema.js";

/** Each probe reads the first of the flows in which it lies. */
export function probeMonitor(spec: FlowSpec["probes"], flows: readonly Flow[], scope: Scope): Monitor {
  const probes = Object.entries(spec).map(([name, [x, y]]) => {
    const key = ["probes", name];
    const point = [scope.number(x), scope.number(y)] as const;
    const columns = [["velocity", "0"], ["velocity", "1"], ["pressure"]].map((rest) => [...key, ...rest]);
    const flow = flows.find(({ mesh }) => locate(mesh, point)) ?? flows[0];
    return {
      name,
      point,
      columns,
      flow,
      read: scope.document.blame(key, () => (flow.frame ? probeAtRest(flow, flow.frame, point) : probe(flow, point))),
    };
  });

  const summarise = ({ point, columns }: (typeof probes)[number], history: History): ProbeResult => {
    const [u, v, pressure] = columns.map((column) => history.final(column));
    return { point, velocity: [u, v], pressure };
  };

  return {
    columns: probes.flatMap(({ columns }) => columns),
    goals: probes.flatMap(({ columns, point }) =>
      (["u", "v", "pressure"] as const).map((quantity, i) => [columns[i], probeGoal(point, quantity)] as const),
    ),
    measure: (state) =>
      probes
        .map(({ read, flow }) => read(findStep(state, flow)))
        .flatMap(({ velocity, pressure }) => [...velocity, pressure]),
    results: (history) => ({ probes: Object.fromEntries(probes.map((one) => [one.name, summarise(one, history)])) }),
  };
}

/** The errors, if there are exact solutions, and the gaps between the stages, over all the flows. */
export function flowNormMonitor(
  flows: readonly Flow[],
  exact: readonly ExactFlow[] | undefined,
  stages: number,
  isSteady: boolean,
): Monitor {
  const hasPressure = exact?.every(({ pressure }) => pressure);
  return combine([
    normMonitor({ key: ["errors"], count: exact ? stages : 0, hasPressure, isSteady }, (state) =>
      (exact ?? []).map((solution, i) => errorNorms(findStep(state, flows[i]), solution)),
    ),
    normMonitor({ key: ["estimates"], count: stages - 1, isSteady }, (state) =>
      flows.map((flow) => stageGaps(findStep(state, flow))),
    ),
  ]);
}
