import * as z from "zod/mini";
import type { Work } from "../correction/algebra/step.js";
import { totalWork } from "../correction/nonlinear/solvers.js";
import type { Lead } from "../correction/time/stages.js";
import type { Checkpoint } from "../formats/results/checkpoint.js";
import type { Mesh } from "../mesh/mesh.js";
import { ADAPT_COLUMNS, adaptedStates, AdaptLog } from "./adaptivity.js";
import { readContext, type Host, meshLoader } from "./context.js";
import { commonKeys } from "./document/common.js";
import type { CaseDocument } from "./document/document.js";
import { childEntries, formatKey, type Table } from "./document/key.js";
import { positive, whole } from "./document/ranges.js";
import { named, table, text, validate } from "./document/schema.js";
import { Scope } from "./document/scope.js";
import { findEquation } from "./equations/registry.js";
import { type Leading, planLeadingStages } from "./leading.js";
import { boundaryKeys, namedMesh, periodicNames } from "./mesh/boundaries.js";
import { readCaseMesh, meshSchema } from "./mesh/mesh.js";
import { prepareAnalysis } from "./results/analysis/analysis.js";
import { frameSchedule } from "./results/frames.js";
import { History } from "./results/history.js";
import { withIntegrals } from "./results/integrals.js";
import { recordStep, type StepRecord } from "./results/record.js";
import { readReferences } from "./results/reference.js";
import { withStepMonitor } from "./results/step-monitor.js";
import { type Setup, type Summary, SUMMARY_FORMAT } from "./results/summary.js";
import { createTimeLoop, marchedStates, type Solved, steadyStates } from "./states.js";

/** A case that has passed every check. */
export interface Simulation {
  readonly setup: Setup;
  /** The case with its overrides, without the references that they invalidate. */
  readonly resolved: Table;
  readonly mesh: Mesh;
  /** The names of the values in each record. */
  readonly columns: readonly string[];
  /** In steps. Without it, checkpoints go by wall time. */
  readonly checkpointEvery?: number;
  /** Present if another thread can compute the first stages. */
  readonly leading?: Leading;
  /** Solves, pausing after each step, and returns the summary. It can be run once. */
  run(options?: RunOptions): Generator<StepRecord, Summary>;
}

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

/** Checks a case and sets up its problem. Any fault is an `InputError`; nothing is solved yet. */
export async function prepare(document: CaseDocument, host: Host): Promise<Simulation> {
  const start = performance.now();
  const equation = findEquation(document);
  const spec = validate(document, equation.schema);
  const parameters = equation.parameters(spec);
  const scope = new Scope(document, {
    constants: spec.constants,
    parameters,
    isSteady: !spec.time,
    ownSchemes: host.schemes,
  });
  const context = readContext(spec, scope, host);
  const { time, statisticsFrom } = context;
  const steps = time?.steps ?? 0;
  const isFrame = frameSchedule(spec.output, context);
  const model = withStepMonitor(
    withIntegrals(await equation.model(spec, context), spec.integrals, context),
    time?.stepTolerance,
  );
  if (context.start?.used.size === 0)
    throw document.error(["start_from"], "that run has none of this case's fields. Name another.");
  const checkpointEvery = scope.optionalNumber(spec.output?.checkpoint_every, whole(1));
  const references = readReferences(spec.reference, document, scope, model.monitor);
  const analyse = spec.analysis && prepareAnalysis(spec.analysis, model, scope);
  const steady = spec.adapt ? adaptedStates(spec.adapt, model, context) : time ? [] : steadyStates(model, context);
  const leading = time && planLeadingStages(model, (precomputed) => createTimeLoop(model, context, time, precomputed));
  // A transported scalar takes part in step-size control, so the flow cannot run ahead of it.
  const canLead = !(time?.stepTolerance && model.scalarScheme);
  const adaptTolerance = scope.optionalNumber(spec.adapt?.tolerance, positive);

  const setup: Setup = {
    title: spec.title,
    equation: spec.equation,
    scheme: model.scheme,
    scalarScheme: model.scalarScheme,
    triangles: model.mesh.cellCount,
    unknowns: model.unknowns,
    boundaries: model.boundaries,
    steps,
    time: time && { end: time.end, dt: time.end / steps, tolerance: time.stepTolerance, statisticsFrom },
    notes: [...scope.notes],
  };

  function* run({ leads, resumption: from }: RunOptions = {}): Generator<StepRecord, Summary> {
    const states = time ? marchedStates(model, createTimeLoop(model, context, time, { leads, from })) : steady;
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
    for (last of states) {
      const { adapted, save } = last;
      const record = recordStep(last, isFrame(last.state[0]));
      // Only the last mesh counts in the results.
      if (adapted) history = new History(model.monitor.columns);
      history.add(last.state[0].time, record.values);
      yield adapted
        ? { ...record, values: [...record.values, ...log.add(adapted, last.model.monitor.results(history))] }
        : { ...record, state: save && (() => ({ ...save(), ...spent() })) };
    }
    const { monitor, mesh, unknowns, boundaries } = last.model;
    const measured = { ...monitor.results(history), analysis: analyse?.(last.model, last.state) };
    const results = { ...measured, adapt: spec.adapt && log.finish(spec.adapt.goal, adaptTolerance, measured) };
    const reference = references.map((entry) => entry.compare(results, history));
    const { work: solver, seconds } = spent();
    const final = { ...setup, triangles: mesh.cellCount, unknowns, boundaries, steps: time ? last.state[0].index : 0 };
    return { format: SUMMARY_FORMAT, version: host.version, ...final, seconds, solver, ...results, reference };
  }

  const columns = [...model.monitor.columns, ...(spec.adapt ? ADAPT_COLUMNS : [])].map(formatKey);
  const labels = references.map(({ label }) => label);
  const resolved = withReferences(document.data, labels);
  return { setup, resolved, mesh: model.mesh, columns, checkpointEvery, leading: canLead ? leading : undefined, run };
}

/** The mesh of a case, as a run would make it. Without an equation, the case holds only what the mesh needs. */
export async function prepareMesh(document: CaseDocument, host: Host): Promise<{ mesh: Mesh; notes: string[] }> {
  const equation = "equation" in document.data ? findEquation(document) : undefined;
  const parameters = equation?.parameters(validate(document, equation.schema)) ?? {};
  const { title, description, constants } = commonKeys;
  const keys = { title, description, constants, mesh: meshSchema };
  const spec = equation
    ? validate(document, z.object({ ...keys, boundary: named(z.object(boundaryKeys)) }))
    : validate(document, table({ ...keys, equation: z.optional(text), boundary: named(table(boundaryKeys)) }));
  const scope = new Scope(document, { constants: spec.constants, parameters, isSteady: true });
  const bare = await readCaseMesh(spec.mesh, scope, meshLoader(host), periodicNames(spec.boundary));
  return { mesh: namedMesh(bare, spec.boundary, scope), notes: [...scope.notes] };
}

function withReferences({ reference, ...rest }: Table, labels: readonly string[]): Table {
  const kept = childEntries(reference).filter(([label]) => labels.includes(label));
  return kept.length > 0 ? { ...rest, reference: Object.fromEntries(kept) } : rest;
}
