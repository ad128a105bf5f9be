import { forceGoal, probeGoal } from "../../../adapt/goals.js";
import { checkForce, forceOn } from "../../../analysis/forces.js";
import { errorNorms, type ExactFlow, stageGaps } from "../../../analysis/norms.js";
import { probe } from "../../../analysis/probes.js";
import type { Series } from "../../../analysis/series.js";
import type { Flow } from "../../../equations/navier-stokes/flow.js";
import type { FiniteElementProblem } from "../../../equations/problem.js";
import type { Vector2 } from "../../../fem/functions.js";
import { locate } from "../../../fem/locate.js";
import { positive } from "../../document/ranges.js";
import type { Scope } from "../../document/scope.js";
import type { History } from "../../results/history.js";
import { combine, findStep, type Monitor, normMonitor, peaks } from "../../results/monitor.js";
import type { ForceResult, ProbeResult } from "../../results/summary.js";
import type { Context } from "../equation.js";
import type { FlowSpec } from "./schema.js";

export function forceMonitor(
  spec: FlowSpec["forces"],
  bodyOf: (name: string) => { flow: FiniteElementProblem; boundary: string },
  { scope, statisticsFrom }: Context,
): Monitor {
  const bodies = Object.entries(spec).map(([name, { method = "residual", direction, ...reference }]) => {
    const { flow, boundary } = scope.document.blame(["forces", name], () => bodyOf(name));
    scope.document.blame(["forces", name], () => checkForce(flow, boundary, method));
    const [speed, length] = (["reference_speed", "reference_length"] as const).map((key) => {
      const given = reference[key];
      if (!given) throw scope.document.error(["forces", name, key], "missing. Give a finite number or an expression.");
      return scope.number(given, positive);
    });
    const [dx, dy] = direction?.map((part) => scope.number(part)) ?? [1, 0];
    if (dx === 0 && dy === 0)
      throw scope.document.error(
        ["forces", name, "direction"],
        "it has no length. Give the direction of the drag, as in [1, 0].",
      );
    // A force's products with these are the coefficients of drag and lift.
    const factor = 2 / (speed * speed * length * Math.hypot(dx, dy));
    const axes: Vector2[] = [
      [factor * dx, factor * dy],
      [-factor * dy, factor * dx],
    ];
    return { name, flow, boundary, method, speed, length, axes };
  });

  const summarise = ({ name, method, speed, length }: (typeof bodies)[number], history: History): ForceResult => {
    const series = (quantity: string): Series => history.since(["forces", name, quantity], statisticsFrom);
    const [drag, lift, x, y] = ["drag", "lift", "x", "y"].map((quantity) => peaks(series(quantity)));
    return {
      method,
      referenceSpeed: speed,
      referenceLength: length,
      drag,
      lift,
      x,
      y,
      period: undefined,
      strouhal: undefined,
    };
  };

  return {
    columns: bodies.flatMap(({ name }) => ["drag", "lift", "x", "y"].map((quantity) => ["forces", name, quantity])),
    timeScale: Math.max(0, ...bodies.map(({ speed, length }) => length / speed)) || undefined,
    goals: bodies.flatMap(({ name, boundary, method, axes }) =>
      (method === "residual" ? ["drag", "lift"] : []).map(
        (quantity, i) => [["forces", name, quantity], forceGoal(boundary, axes[i])] as const,
      ),
    ),
    measure: (state) =>
      bodies.flatMap(({ flow, boundary, method, axes }) => {
        const { x, y } = forceOn(findStep(state, flow), boundary, { method });
        return [...axes.map(([ax, ay]) => ax * x + ay * y), x, y];
      }),
    results: (history) => ({ forces: Object.fromEntries(bodies.map((body) => [body.name, summarise(body, history)])) }),
  };
}

/** Each probe reads the first of the flows in which it lies. */
export function probeMonitor(spec: FlowSpec["probes"], flows: readonly Flow[], scope: Scope): Monitor {
  const probes = Object.entries(spec).map(([name, [x, y]]) => {
    const key = ["probes", name];
    const point = [scope.number(x), scope.number(y)] as const;
    const columns = [["velocity", "0"], ["velocity", "1"], ["pressure"]].map((rest) => [...key, ...rest]);
    const flow = flows.find(({ mesh }) => locate(mesh, point)) ?? flows[0];
    return { name, point, columns, flow, read: scope.document.blame(key, () => probe(flow, point)) };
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
