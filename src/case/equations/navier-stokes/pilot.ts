// Steady solves by `auto` that come before a run, to find its mesh and its start.
import { solutionSizes } from "../../../adapt/wake-sizes.js";
import { wallSizes, type WallSizes } from "../../../adapt/wall-sizes.js";
import { selectStage } from "../../../analysis/fields.js";
import type { Step } from "../../../correction/algebra/step.js";
import { totalWork } from "../../../correction/nonlinear/solvers.js";
import { solve } from "../../../correction/steady/steady.js";
import type { Flow } from "../../../equations/navier-stokes/flow.js";
import { unknownsPerCell } from "../../../equations/navier-stokes/taylor-hood.js";
import type { FiniteElementProblem } from "../../../equations/problem.js";
import { auto } from "../../../equations/schemes/auto.js";
import { resolutionGauges } from "../../../equations/stabilisation/resolution.js";
import { fieldValues, transferFields } from "../../../fem/layout.js";
import type { Mesh } from "../../../mesh/mesh.js";
import type { Source } from "../../../mesh/mesher/size-field.js";
import type { Model } from "../equation.js";
import type { AutomaticMesh } from "./automatic-mesh.js";

/** The greatest speed in a flow's boundary and initial values, and the time at which the boundary has its own. */
export interface Peak {
  readonly speed: number;
  readonly time: number;
}

const SAMPLED_TIMES = 64;

export function greatestSpeed({ layout }: Flow, values: Float64Array): number {
  const u = fieldValues(layout.fields[0], values);
  let greatest = 0;
  for (let i = 0; i < u.length; i += 2) greatest = Math.max(greatest, Math.hypot(u[i], u[i + 1]));
  return greatest;
}

export function peakOfData(flow: Flow, end: number = 0): Peak {
  const { discretisation, size } = flow;
  const values = new Float64Array(size);
  let peak: Peak = { speed: 0, time: 0 };
  for (let k = 0; k <= (end > 0 ? SAMPLED_TIMES : 0); k++) {
    const time = (k * end) / SAMPLED_TIMES;
    discretisation.impose(values, time);
    const speed = greatestSpeed(flow, values);
    if (speed > peak.speed) peak = { speed, time };
  }
  return { ...peak, speed: Math.max(peak.speed, greatestSpeed(flow, discretisation.initial() ?? values)) };
}

/** The steady problem with the data of one time. */
function frozenAt(problem: FiniteElementProblem, time: number): FiniteElementProblem {
  const { discretisation } = problem;
  if (time === 0) return problem;
  return {
    ...problem,
    spatial: (u) => problem.spatial({ ...u, time }),
    discretisation: { ...discretisation, impose: (x) => discretisation.impose(x, time) },
  };
}

export type SteadyState = readonly Step<FiniteElementProblem>[];

/** Solves a model's problems by `auto`, from their solutions on another mesh if there are any. */
export function solvePilot({ members }: Model, time: number, tolerance?: number, earlier?: SteadyState): SteadyState {
  const after: Step<FiniteElementProblem>[] = [];
  members.forEach(([member], i) => {
    const problem = member as FiniteElementProblem;
    const before = earlier?.[i];
    const guess = before && transferFields(before.problem.layout, before.stages[0].values, problem.layout);
    const step = solve(frozenAt(problem, time), auto(), { tolerance, guess, after, isPilot: true });
    after.push({
      ...step,
      problem,
      work: { ...step.work, ...totalWork([step.work, ...(before ? [before.work] : [])]) },
    });
  });
  return after;
}

/** The error of each cell, in each field that is carried. */
export function cellErrors(state: SteadyState): Float64Array[] {
  const flow = selectStage(state[0]).values;
  return state.flatMap((step) =>
    resolutionGauges(step.problem).map((gauge) =>
      gauge(selectStage(step).values, 0, step.problem.carrier && flow).error.slice(),
    ),
  );
}

export interface FittedMesh {
  readonly model: Model;
  readonly state: SteadyState;
  readonly walls: WallSizes;
  /** What the solution asks for, beside the walls. */
  readonly requests: readonly Source[];
  readonly isLimited: boolean;
}

const MOST_MESHES = 4;
/** A mesh is kept if it lacks fewer cells than this fraction. */
const ENOUGH = Number(globalThis.process?.env?.AENOUGH ?? 0.5);
/** The limit on a mesh that follows the solution. Past it, a run would take longer than one waits for a first answer. */
const MOST_UNKNOWNS = 120_000;
const ROUGH_TOLERANCE = 1e-4;

/** Solves and meshes in turn, until the mesh resolves the steady flow. */
export function fitMesh(
  first: Model,
  pose: (mesh: Mesh) => Model,
  automatic: AutomaticMesh,
  peak: Peak,
  tolerance?: number,
): FittedMesh {
  let model = first;
  let state: SteadyState | undefined;
  for (let count = 1; ; count++) {
    state = solvePilot(model, peak.time, count === 1 ? ROUGH_TOLERANCE : tolerance, state);
    const flow = state[0].problem as Flow;
    const { degree } = flow.velocitySpace;
    const walls = wallSizes(
      automatic.sketch,
      flow.viscosity / (peak.speed || greatestSpeed(flow, selectStage(state[0]).values)),
      degree,
    );
    const limits = { smallest: walls.smallest, cells: MOST_UNKNOWNS / unknownsPerCell(degree) };
    const { requests, shortfall, isLimited } = solutionSizes(state[0] as Step<Flow>, cellErrors(state), limits);
    if (globalThis.process?.env?.ALOG)
      console.error(
        count,
        model.unknowns,
        shortfall.toFixed(2),
        state[0].uncorrected,
        JSON.stringify(state[0].work),
        model.monitor.measure(state).slice(0, 2).join(),
        process.cpuUsage().user / 1e6,
      );
    if ((count > 1 && shortfall < (state[0].uncorrected ? ENOUGH / 4 : ENOUGH)) || count === MOST_MESHES)
      return { model, state, walls, requests, isLimited };
    model = pose(automatic.generate([...walls.requests, ...requests], walls.layers));
  }
}
