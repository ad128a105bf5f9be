import type { Plan } from "../plan.js";
import {
  boundaryOffsets,
  cellErrors,
  type Comparison,
  domainErrors,
  type Errors,
  geometryErrors,
  required,
  solverErrorsInTime,
  type Source,
  steadySolverErrors,
  viscosityErrors,
} from "./sources.js";
import type { Target } from "./targets.js";
import type { Outcome, Settings, Trials } from "./trials.js";
import { type Breakdown, errorOf } from "./verdict.js";

/** A run that could be reported, with all its errors but that of the step. */
export interface Round {
  readonly settings: Settings;
  readonly outcome: Outcome;
  /** One for each target. */
  readonly breakdowns: readonly Breakdown[];
  /** The same at three degrees, the lowest first. */
  readonly ladder: readonly { readonly settings: Settings; readonly outcome: Outcome }[];
  /** Of each edge from the true boundary. */
  readonly offsets: Float64Array;
  readonly seconds: number;
}

export interface RoundSetup {
  readonly trials: Trials;
  /** That of the case as it is given. */
  readonly plan: Plan;
  readonly targets: readonly Target[];
  readonly degrees: readonly number[];
  readonly isFromFile: boolean;
}

/** A source with less than this share of every tolerance is not measured again on a finer mesh. */
const NEGLIGIBLE = 0.02;

/** The trial that would be reported comes last, so that it need not be run again. */
export async function measureRound(
  { trials, plan, targets, degrees, isFromFile }: RoundSetup,
  settings: Settings,
  before?: Round,
): Promise<Round> {
  const { model, setup, context } = plan;
  const earlierRuns = trials.runs.length;
  const rungs = degrees.map((degree) =>
    degree === settings.degree ? settings : { ...settings, degree, isGiven: undefined },
  );
  const from = (first: number): Comparison => ({ trials, bases: rungs.slice(first, first + 2), count: targets.length });
  const errors: Partial<Record<Source, Errors>> = {};
  const measure = async (source: Source, find: () => Promise<Errors>, isKept: boolean = false): Promise<void> => {
    const earlier = before?.breakdowns.flatMap((breakdown) => breakdown[source] ?? []) ?? [];
    const isSmall = before?.breakdowns.every(
      (one, i) => errorOf(one, source) <= NEGLIGIBLE * (targets[i].tolerance ?? Infinity),
    );
    errors[source] = earlier.length > 0 && (isKept || isSmall) ? earlier : await find();
  };

  const offsets = boundaryOffsets(settings.mesh, isFromFile);
  // Refinement does not bring the boundary of a mesh file any nearer to its curve.
  await measure("geometry", () => geometryErrors(from(0), offsets), isFromFile);
  const { stream } = model;
  if (stream)
    await measure("domain", () => domainErrors(from(0), stream), !settings.isGiven && settings.mesh !== model.mesh);
  if (context.time) await measure("solver", () => solverErrorsInTime(from(0)));
  const addsViscosity = [setup.scheme, setup.scalarScheme].some(
    (scheme) => scheme?.name === "auto" || (scheme?.artificialViscosity ?? scheme?.filterWidth) !== undefined,
  );
  const none: Errors = targets.map(() => ({ error: 0, isConverging: true }));
  const isDamped = async (): Promise<boolean> =>
    context.time !== undefined || (await trials.outcome(rungs[1], "the mesh")).isDamped !== false;
  await measure("viscosity", async () => (addsViscosity && (await isDamped()) ? viscosityErrors(from(1)) : none));

  for (const rung of rungs) if (rung !== settings) await trials.outcome(rung, "the mesh");
  const outcome = required(await trials.outcome(settings, "the mesh"));
  const ladder: Round["ladder"][number][] = [];
  for (const rung of rungs) ladder.push({ settings: rung, outcome: await trials.outcome(rung, "the mesh") });
  errors.cells = cellErrors(
    ladder.map((rung) => rung.outcome),
    outcome,
  );
  if (context.time) errors.settling = outcome.readings.map(({ settling }) => ({ error: settling, isConverging: true }));
  else errors.solver = steadySolverErrors(outcome, settings.solverTolerance);
  return {
    settings,
    outcome,
    breakdowns: targets.map((_, i) =>
      Object.fromEntries(Object.entries(errors).map(([source, own]) => [source, own[i]])),
    ),
    ladder,
    offsets,
    seconds: trials.runs.slice(earlierRuns).reduce((sum, run) => sum + run.seconds, 0),
  };
}
