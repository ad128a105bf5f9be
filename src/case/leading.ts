import type { TimeLoop, Precomputed } from "../correction/time/time-loop.js";
import type { ChosenStep } from "../correction/time/step-control.js";
import type { Solution, Work } from "../correction/algebra/step.js";
import type { Model } from "./equations/equation.js";

/** The first stages of a run. They do not depend on the later ones, so another thread can compute them ahead. */
export interface Leading {
  /** For each of the first problems, how many of its stages. */
  readonly stages: readonly number[];
  /** How many levels it must be ahead before a step can be taken. */
  readonly ahead: number;
  /** Sets up the other stages, for a thread that waits for the first level. */
  prepareRest(): void;
  levels(from: Precomputed["from"]): Iterable<LeadingLevel>;
}

export interface LeadingLevel {
  readonly chosen: ChosenStep;
  readonly problems: readonly { readonly stages: readonly Solution[]; readonly work: Work }[];
}

/** Half of the stages or, of a flow that carries a scalar, all. With a single stage, the rest is the output. */
export function planLeadingStages(
  { members, scalarScheme }: Model,
  createLoop: (precomputed?: Precomputed) => TimeLoop,
): Leading {
  const stages = members
    .slice(0, scalarScheme ? 1 : undefined)
    .map((_, i) => Math.ceil((members[i][1].corrections + 1) / (scalarScheme || members[i][1].sharedHistory ? 1 : 2)));
  const { runs } = createLoop();
  const ahead = Math.max(...runs.map((run) => run.ahead));
  return {
    stages,
    ahead,
    prepareRest() {
      for (const [i, run] of runs.entries()) if ((stages[i] ?? 0) <= members[i][1].corrections) run.prepare();
    },
    *levels(from) {
      const loop = createLoop({ from });
      const own = loop.runs.slice(0, stages.length);
      for (const [level, chosen] of loop.indices(members[0][1].passesEnd ? ahead : 0)) {
        const problems = own.map((run, i) => ({
          stages: Array.from({ length: stages[i] }, (_, stage) => run.solution(stage, level)),
          work: run.work,
        }));
        yield { chosen, problems };
        loop.forgetPast(level, own);
      }
    },
  };
}
