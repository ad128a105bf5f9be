// A trial is one of the runs of a search: the case, solved with some settings.
import { addSurplus, type SurplusSums } from "../../adapt/surplus.js";
import { selectStage } from "../../analysis/fields.js";
import type { FiniteElementProblem } from "../../equations/problem.js";
import { SolverError } from "../../errors.js";
import type { Vector2 } from "../../fem/functions.js";
import { fieldValues } from "../../fem/layout.js";
import { interpolateBetween } from "../../fem/space.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { CommonSpec } from "../document/common.js";
import { Formula } from "../document/schema.js";
import type { Variation } from "../document/variation.js";
import type { Context, Model } from "../equations/equation.js";
import { type Plan, planRun } from "../plan.js";
import type { Prelude } from "../prelude.js";
import type { History } from "../results/history.js";
import type { State } from "../results/monitor.js";
import type { Results, SearchRun, Summary } from "../results/summary.js";
import { type Reporting, runLoop } from "../run-loop.js";
import type { Runner, Simulation } from "../simulation.js";
import { type Frame, startFrom } from "../start.js";
import type { JournalStore } from "./journal.js";
import { loosenedTime, scaledTime, type StepLengths, stepLengths } from "./steps.js";
import { type Reading, takeReading, type Target } from "./targets.js";

/** The case whose error is sought. */
export interface Subject {
  readonly spec: CommonSpec;
  readonly context: Context;
  readonly targets: readonly Target[];
  readonly reporting: Reporting;
  /** The case's model, with its prelude still to be run. */
  readonly model: Model;
  pose(context: Context): Promise<Model>;
  readonly simulate: (plan: Plan, run: Simulation["run"], trial: NonNullable<Simulation["trial"]>) => Simulation;
}

export interface Settings {
  readonly mesh: Mesh;
  readonly degree: number;
  /** Factors on the case's steps, and on the viscosity that its scheme adds. */
  readonly step: number;
  readonly viscosity: number;
  readonly solverTolerance?: number;
  readonly farForce?: Vector2;
  /** Set for the case exactly as it is given, with its own start and its own choice of steps. */
  readonly isGiven?: boolean;
}

export interface Outcome {
  /** One for each target. There are none if the solver failed. */
  readonly readings: readonly Reading[];
  readonly run: SearchRun;
  readonly failure?: string;
  readonly isDamped?: boolean;
  /** On all the bodies of a stream. */
  readonly force?: Vector2;
  /** Those of the probes. */
  readonly points?: Readonly<Record<string, Vector2>>;
  readonly lengths?: StepLengths;
  readonly surplus?: SurplusSums;
}

/** A trial as it was solved. */
export interface Solved {
  readonly model: Model;
  readonly context: Context;
  readonly state: State;
  readonly summary: Summary;
}

const SAMPLED_STEPS = 8;
/** A run until settled goes on until a longer one would move no target by more than this share of its tolerance. */
const SETTLING_SHARE = 0.03;

const NO_FRAMES = { frames: new Formula(0) };

export class Trials {
  /** Those that have been used, in their order. */
  readonly runs: SearchRun[] = [];
  /** Spent before the search was resumed. */
  earlierSeconds: number = 0;
  /** The steps of the pilot, once it has run. */
  pilot?: StepLengths;
  readonly #subject: Subject;
  readonly #runner: Runner;
  readonly #store?: JournalStore;
  readonly #entries: Map<string, unknown>;
  readonly #used: Set<string> = new Set();
  /** The latest trials, by their keys. */
  readonly #solved: Map<string, Solved> = new Map();
  #given!: { readonly prelude: Prelude; readonly context: Context; readonly plan: Plan };
  #time: Context["time"];
  #start?: Frame;
  #latest?: string;

  constructor(subject: Subject, runner: Runner, store?: JournalStore) {
    this.#subject = subject;
    this.#runner = runner;
    this.#store = store;
    this.#entries = new Map(Object.entries(store?.kept?.entries ?? {}));
    this.#start = store?.kept?.start;
  }

  /** Runs the case's prelude, with its outer boundary so many times as far as by default. */
  async begin(distance: number, isLoose: boolean): Promise<Plan> {
    const { spec, context: base } = this.#subject;
    const isFirst = distance === (base.scope.variation.distance ?? 1);
    const context = isFirst ? base : { ...base, scope: base.scope.varied({ ...base.scope.variation, distance }) };
    const began = performance.now();
    const model = isFirst ? this.#subject.model : await this.#subject.pose(context);
    const prelude = model.prelude?.() ?? { model };
    const plan = planRun(spec, context, prelude);
    const { time } = plan.context;
    this.#given = { prelude, context, plan };
    this.#time = time && isLoose ? loosenedTime(time) : time;
    this.#start ??= firstFrame(prelude);
    if (model.prelude) this.runs.push(describeRun("the first mesh", plan, 0, began));
    return plan;
  }

  /** A result that is kept in the journal. */
  async recall<T>(what: string, settings: Settings, compute: () => Promise<T>): Promise<T> {
    const key = `${what} ${keyOf(settings)}`;
    if (!this.#entries.has(key)) this.#entries.set(key, await compute());
    return this.#entries.get(key) as T;
  }

  async outcome(settings: Settings, purpose: string): Promise<Outcome> {
    const key = keyOf(settings);
    let isNew = false;
    const outcome = await this.recall("trial", settings, () => {
      isNew = true;
      return this.#run(settings, purpose);
    });
    if (this.#used.has(key)) return outcome;
    this.#used.add(key);
    this.runs.push(outcome.run);
    if (!isNew) this.earlierSeconds += outcome.run.seconds;
    return outcome;
  }

  /** The solution of a trial, which is solved again if only the journal knows it. */
  async solved(settings: Settings, isLatest: boolean = false): Promise<Solved> {
    const key = keyOf(settings);
    if (!this.#solved.has(key) || (isLatest && this.#latest !== key)) {
      const { run, failure } = await this.#run(settings, "the same again");
      if (failure) throw new SolverError(failure);
      this.runs.push(run);
    }
    return this.#solved.get(key) as Solved;
  }

  /** Makes a trial the one that the run folder holds. A steady one gets its frame and its analyses only now. */
  async report(settings: Settings): Promise<Summary> {
    const { model, context, state, summary } = await this.solved(settings, this.#time !== undefined);
    if (this.#time) return summary;
    const { spec, reporting, simulate } = this.#subject;
    const began = performance.now();
    const plan = planRun(spec, context, { model, answer: state });
    const trial = { key: "report", purpose: "the results" };
    const reported = await this.#runner(simulate(plan, (options) => runLoop(plan, reporting, options), trial));
    const last = this.runs.pop() as SearchRun;
    this.runs.push({ ...last, seconds: secondsSince(began - 1000 * last.seconds) });
    return reported;
  }

  async #pose(settings: Settings): Promise<{ prelude: Prelude; context: Context }> {
    const { prelude, context: given, plan } = this.#given;
    if (settings.isGiven) return { prelude, context: given };
    const { mesh, degree, step, viscosity, solverTolerance, farForce } = settings;
    const degreeShift = degree - plan.setup.scheme.degree;
    const variation: Variation = { ...given.scope.variation, mesh, degreeShift, viscosity, farForce };
    const time = this.#time && scaledTime(this.#time, step, this.pilot);
    const context: Context = {
      ...plan.context,
      scope: given.scope.varied(variation),
      time,
      tolerance: solverTolerance,
      start: this.#start && (!time || time.until) ? startFrom(this.#start) : given.start,
    };
    return { prelude: { model: await this.#subject.pose(context), results: prelude.results }, context };
  }

  async #run(settings: Settings, purpose: string): Promise<Outcome> {
    // A trial is entered only now, so that a search that ends with it can be resumed from its checkpoint.
    this.#store?.save({ entries: Object.fromEntries(this.#entries), start: this.#start });
    const { spec, targets, reporting, simulate } = this.#subject;
    const began = performance.now();
    const { prelude, context } = await this.#pose(settings);
    const mayBeLast = this.#time && settings.degree === this.#given.plan.setup.scheme.degree;
    const plan = planRun(mayBeLast ? spec : { ...spec, output: NO_FRAMES }, context, prelude);
    const until = this.#time?.until !== undefined;
    const read = (results: Results, history: History): Reading[] =>
      targets.map((one) => takeReading(one, results, history, until));
    const isStabilityAsked = targets.some(({ keys }) => keys.some((key) => key[1] === "stability"));
    const measured: { readings: Reading[]; lengths?: StepLengths } = { readings: [] };
    const isPilot = this.pilot === undefined;
    const own: Reporting = {
      ...reporting,
      ...(!isStabilityAsked && { stabilityOf: undefined, searchOnset: undefined }),
      start: began,
      isSettled: (results, history) =>
        read(results, history).every(
          ({ settling, flaw }, i) => flaw || settling <= SETTLING_SHARE * (targets[i].tolerance ?? Infinity),
        ),
      onResults(results, history) {
        measured.readings = read(results, history);
        if (isPilot) measured.lengths = stepLengths(history.times);
      },
    };

    let state: State = [];
    let surplus: SurplusSums = [];
    const observed: Plan = {
      ...plan,
      *states(precomputed) {
        for (const solved of plan.states(precomputed)) {
          ({ state } = solved);
          const { index, dt } = state[0];
          if (index % SAMPLED_STEPS === 0 || surplus.length === 0)
            addSurplus(surplus, layoutsAndValues(state), dt || 1);
          const { save } = solved;
          yield { ...solved, save: save && (() => ({ ...save(), surplus })) };
        }
      },
    };
    const run: Simulation["run"] = (options) => {
      surplus = options?.resumption?.surplus ?? [];
      return runLoop(observed, own, options);
    };
    const key = keyOf(settings);
    this.#latest = key;
    try {
      const summary = await this.#runner(simulate(plan, run, { key, purpose }));
      this.#keep(key, settings, { model: prelude.model, context, state, summary });
      return {
        ...measured,
        run: {
          ...describeRun(purpose, plan, summary.steps, began),
          seconds: summary.seconds,
          values: Object.fromEntries(targets.map(({ name }, i) => [name, measured.readings[i].value])),
        },
        isDamped: summary.stabilisation?.dampedCells !== 0,
        force: totalForce(plan.model, summary),
        points: Object.fromEntries(Object.entries(summary.probes ?? {}).map(([name, { point }]) => [name, point])),
        surplus,
      };
    } catch (error) {
      if (!(error instanceof SolverError)) throw error;
      return { readings: [], run: describeRun(`${purpose}, which failed`, plan, 0, began), failure: error.message };
    }
  }

  #keep(key: string, { degree, mesh, farForce }: Settings, solved: Solved): void {
    const { model, state } = solved;
    for (const [old, one] of this.#solved)
      if (one.model.mesh.vertices !== mesh.vertices || this.#time) this.#solved.delete(old);
    this.#solved.set(key, solved);
    // A low degree may end in another state, such as a steady flow in place of a weak oscillation.
    if (this.#start && (farForce || degree < this.#given.plan.setup.scheme.degree - 1)) return;
    if (!this.#time || this.#time.until)
      this.#start = { space: model.space, fields: model.fields(state).filter(({ name }) => !/_stage\d+$/.test(name)) };
  }
}

const secondsSince = (began: number): number => Math.round(performance.now() - began) / 1000;

function describeRun(purpose: string, { setup }: Plan, steps: number, began: number): SearchRun {
  const { scheme, triangles, unknowns } = setup;
  return { purpose, degree: scheme.degree, triangles, unknowns, steps, seconds: secondsSince(began) };
}

function keyOf({ mesh, ...rest }: Settings): string {
  const sums = [mesh.vertices, mesh.midpoints].map((points) => points?.reduce((sum, x, i) => sum + x * Math.sin(i), 0));
  const { degree, step, viscosity, solverTolerance, farForce, isGiven } = rest;
  return JSON.stringify([mesh.cellCount, sums, degree, step, viscosity, solverTolerance, farForce, isGiven]);
}

function layoutsAndValues(state: State): Parameters<typeof addSurplus>[1] {
  return state.map((step) => [(step.problem as FiniteElementProblem).layout, selectStage(step).values]);
}

/** The prelude's solution, or else the start that it has made for a flow. */
function firstFrame({ model, answer }: Prelude): Frame | undefined {
  if (answer) return { space: model.space, fields: model.fields(answer) };
  const { flow } = model;
  const values = flow?.velocitySpace === model.space ? flow.discretisation.initial() : undefined;
  if (!flow || !values || model.members.length > 1) return undefined;
  const { space } = model;
  const [velocity, ...scalars] = flow.layout.fields.filter(({ isMultiplier }) => !isMultiplier);
  const fields = scalars.map((field) => ({
    name: "scalar",
    components: 1 as const,
    values: interpolateBetween(field.space, fieldValues(field, values), space),
  }));
  return { space, fields: [{ name: "velocity", components: 2, values: fieldValues(velocity, values) }, ...fields] };
}

function totalForce({ stream }: Model, { forces = {} }: Results): Vector2 | undefined {
  const along = (axis: "x" | "y"): number =>
    (stream?.bodies ?? []).reduce((sum, name) => sum + (forces[name][axis].mean ?? forces[name][axis].final), 0);
  return stream && [along("x"), along("y")];
}
