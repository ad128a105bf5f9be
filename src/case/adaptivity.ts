import { adapt, type AdaptedStep } from "../adapt/adapt.js";
import type { Scheme } from "../correction/algebra/scheme.js";
import type { FiniteElementProblem } from "../equations/problem.js";
import { SolverError } from "../errors.js";
import { MAX_UNKNOWNS } from "../fem/limits.js";
import type { Mesh } from "../mesh/mesh.js";
import { suggest } from "../suggest.js";
import type { CommonSpec } from "./document/common.js";
import { formatKey, isTable, type Key, lookUp, parseKey } from "./document/key.js";
import { positive, whole } from "./document/ranges.js";
import type { Context, Model } from "./equations/equation.js";
import type { AdaptResult, Results } from "./results/summary.js";
import type { Solved } from "./states.js";

type AdaptSpec = NonNullable<CommonSpec["adapt"]>;

export const ADAPT_COLUMNS: readonly Key[] = ["triangles", "unknowns", "estimate"].map((name) => ["adapt", name]);

/** Validates [adapt] at once, and returns a lazy sequence of the solutions on successive meshes. */
export function adaptedStates(
  spec: AdaptSpec,
  first: Model,
  { scope, time, tolerance: solverTolerance }: Context,
): Iterable<Solved> {
  const { document } = scope;
  const { on } = first;
  if (time) throw document.error(["adapt"], "only a steady case can be adapted. Remove this, or [time].");
  if (!on)
    throw document.error(
      ["adapt"],
      "only a flow by itself or with buoyancy, convection–diffusion or a weak form can be adapted. Remove this.",
    );
  const goals = new Map(first.monitor.goals?.map(([key, goal]) => [formatKey(key), goal]));
  const goal = spec.goal === undefined ? undefined : goals.get(formatKey(parseKey(spec.goal) ?? []));
  if (spec.goal !== undefined && !goal) {
    const choices =
      goals.size > 0
        ? ` Choose from ${[...goals.keys()].join(", ")}.`
        : " Add a probe, an integral, or forces by the residual method.";
    throw document.error(
      ["adapt", "goal"],
      `the case has no result "${spec.goal}".${suggest(spec.goal, goals.keys()) || choices}`,
    );
  }
  if (spec.marking === "equal" && !spec.tolerance)
    throw document.error(["adapt", "tolerance"], 'missing. The marking "equal" needs it.');

  const models = new WeakMap<object, Model>();
  const pose = (mesh: Mesh): FiniteElementProblem => {
    const model = mesh === first.mesh ? first : on(mesh);
    models.set(model.members[0][0], model);
    return model.members[0][0] as FiniteElementProblem;
  };
  const steps = adapt(pose, first.members[0][1] as Scheme<FiniteElementProblem>, {
    mesh: first.mesh,
    goal,
    tolerance: scope.optionalNumber(spec.tolerance, positive),
    maxUnknowns: scope.optionalNumber(spec.max_unknowns, whole(1, MAX_UNKNOWNS / (goal ? 6 : 2))),
    maxMeshes: scope.optionalNumber(spec.max_meshes, whole(1, 1000)),
    marking: spec.marking,
    solverTolerance,
  });
  return (function* () {
    for (const step of untilFailure(steps))
      yield { model: models.get(step.problem) ?? first, state: [step], adapted: step };
  })();
}

/** Each step is held back until the next mesh is solved, so that it can stand as the last if that fails. */
export function* untilFailure<P>(steps: Iterable<AdaptedStep<P>>): Generator<AdaptedStep<P>> {
  let held: AdaptedStep<P> | undefined;
  try {
    for (const step of steps) {
      if (held) yield held;
      held = step;
    }
  } catch (error) {
    if (!held || !(error instanceof SolverError)) throw error;
    const obstacle = `Mesh ${held.index + 1} could not be solved, so the results are those of mesh ${held.index}. ${error.message}`;
    held = { ...held, stop: "meshes", obstacle };
  }
  if (held) yield held;
}

/** Collects what the summary says about the meshes. */
export class AdaptLog {
  readonly #meshes: AdaptResult["meshes"][number][] = [];
  #stop: AdaptResult["stop"] = "meshes";
  #obstacle: string | undefined;

  /** Returns the values of `ADAPT_COLUMNS`. */
  add({ problem, estimate, value, stop, obstacle }: AdaptedStep<FiniteElementProblem>, { errors }: Results): number[] {
    this.#meshes.push({
      triangles: problem.mesh.cellCount,
      unknowns: problem.size,
      estimate,
      value,
      error: errors?.at(-1),
    });
    this.#stop = stop ?? this.#stop;
    this.#obstacle = obstacle;
    return [problem.mesh.cellCount, problem.size, estimate];
  }

  /** Also puts the estimate beside the goal's value in the results. */
  finish(goal: string | undefined, tolerance: number | undefined, results: Results): AdaptResult {
    const { estimate } = this.#meshes[this.#meshes.length - 1];
    const key = parseKey(goal ?? "") ?? [];
    const place = lookUp(results, key.slice(0, key[0] === "forces" || key[0] === "scalar" ? 3 : 2));
    if (goal && isTable(place)) place.estimatedError = estimate;
    return {
      goal,
      tolerance,
      estimate,
      converged: this.#stop === "tolerance",
      stop: this.#stop,
      obstacle: this.#obstacle,
      meshes: this.#meshes,
    };
  }
}
