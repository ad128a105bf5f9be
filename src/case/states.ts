import type { AdaptedStep } from "../adapt/adapt.js";
import { needsEqualSteps } from "../correction/algebra/scheme.js";
import { checkSteady, solveTogether } from "../correction/steady/steady.js";
import { type LoopState, type MarchOptions, type Precomputed, TimeLoop } from "../correction/time/time-loop.js";
import type { FiniteElementProblem } from "../equations/problem.js";
import type { Context, Model } from "./equations/equation.js";
import type { State } from "./results/monitor.js";

/** A state, with the model whose problems it solves. */
export interface Solved {
  readonly model: Model;
  readonly state: State;
  /** In a time-dependent run: the data for a checkpoint, valid until the next state is requested. */
  readonly save?: () => LoopState;
  readonly adapted?: AdaptedStep<FiniteElementProblem>;
}

/** Validates a time-dependent case and creates its time loop. Nothing is solved until a step is requested. */
export function createTimeLoop(
  { members }: Model,
  context: Context,
  time: MarchOptions,
  precomputed?: Precomputed,
): TimeLoop {
  const { document } = context.scope;
  for (const [problem, scheme] of members) {
    const { name, fewestSteps = 1 } = scheme;
    if (time.steps < fewestSteps) throw document.error(["time", "steps"], `${name} needs at least ${fewestSteps}.`);
    if (time.stepTolerance && document.blame(["scheme"], () => needsEqualSteps(problem, scheme, time.end / time.steps)))
      throw document.error(["time", "tolerance"], `${name} needs equal steps. Remove this, and give time.steps.`);
  }
  return document.blame(
    ["boundary"],
    () => new TimeLoop(members, { ...time, tolerance: context.tolerance }, precomputed),
  );
}

export function* marchedStates(model: Model, loop: TimeLoop): Iterable<Solved> {
  for (const state of loop.steps()) yield { model, state, save: () => loop.save(state[0].index) };
}

/** Validates a steady case at once, and solves it when its state is requested. */
export function steadyStates(model: Model, { tolerance, scope: { document } }: Context): Iterable<Solved> {
  const { members } = model;
  for (const [problem, scheme] of members) document.blame(["boundary"], () => checkSteady(problem, scheme));
  return (function* () {
    yield { model, state: solveTogether(members, { tolerance }) };
  })();
}
