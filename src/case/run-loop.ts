import type { Work } from "../correction/algebra/step.js";
import { totalWork } from "../correction/nonlinear/solvers.js";
import type { Lead } from "../correction/time/stages.js";
import type { Checkpoint } from "../formats/results/checkpoint.js";
import { AdaptLog } from "./adaptivity.js";
import type { Plan } from "./plan.js";
import { History } from "./results/history.js";
import { merged, type State } from "./results/monitor.js";
import { recordStep, type StepRecord } from "./results/record.js";
import type { Reference } from "./results/reference.js";
import { type AnalysisResults, type Results, type Summary, SUMMARY_FORMAT } from "./results/summary.js";
import type { Solved } from "./states.js";

export interface RunOptions {
  /** The leading stages, as another thread computes them. */
  readonly leads?: readonly Lead[];
  readonly resumption?: Resumption;
}

/** A checkpoint, and the series up to its step. */
export interface Resumption extends Pick<Checkpoint, "index" | "schedule" | "problems" | "work" | "seconds"> {
  readonly times: readonly number[];
  readonly columns: readonly (readonly number[])[];
}

/** What the summary needs beside the plan. */
export interface Reporting {
  readonly version: string;
  /** When the work began, by `performance.now`. */
  readonly start: number;
  readonly references: readonly Reference[];
  readonly analyse?: (model: Plan["model"], state: State) => AnalysisResults;
  readonly adapt?: { readonly goal?: string; readonly tolerance?: number };
}

/** Solves, pausing after each step, and returns the summary. */
export function* runLoop(
  plan: Plan,
  { version, start, references, analyse, adapt }: Reporting,
  { leads, resumption: from }: RunOptions = {},
): Generator<StepRecord, Summary> {
  const { model, setup, context } = plan;
  const log = new AdaptLog();
  let history = new History(model.monitor.columns);
  from?.times.forEach((t, row) =>
    history.add(
      t,
      from.columns.map((column) => column[row]),
    ),
  );
  let last: Solved = { model, state: [] };
  const spent = (): { work: Work; seconds: number } => ({
    work: {
      ...totalWork([...last.state, ...(from ? [from] : [])].map(({ work }) => work)),
      corrections: last.state[0].work.corrections,
    },
    seconds: Math.round(performance.now() - start + 1000 * (from?.seconds ?? 0)) / 1000,
  });
  for (last of plan.states({ leads, from })) {
    const { adapted, save } = last;
    const record = recordStep(last, plan.isFrame(last.state[0]));
    // Only the last mesh counts in the results.
    if (adapted) history = new History(model.monitor.columns);
    history.add(last.state[0].time, record.values);
    yield adapted
      ? { ...record, values: [...record.values, ...log.add(adapted, last.model.monitor.results(history))] }
      : { ...record, state: save && (() => ({ ...save(), ...spent() })) };
  }
  const { monitor, mesh, unknowns, boundaries } = last.model;
  const measured: Results = merged(
    { ...plan.results },
    { ...monitor.results(history), ...(analyse && { analysis: analyse(last.model, last.state) }) },
  );
  const results = { ...measured, adapt: adapt && log.finish(adapt.goal, adapt.tolerance, measured) };
  const reference = references.map((entry) => entry.compare(results, history));
  const { work: solver, seconds } = spent();
  const steps = setup.time ? last.state[0].index : 0;
  const final = { ...setup, triangles: mesh.cellCount, unknowns, boundaries, steps, notes: [...context.scope.notes] };
  return { format: SUMMARY_FORMAT, version, ...final, seconds, solver, ...results, reference };
}
