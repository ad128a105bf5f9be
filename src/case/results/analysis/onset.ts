import { findOnset } from "../../../analysis/stability/onset.js";
import type { Step } from "../../../correction/algebra/step.js";
import { solve } from "../../../correction/steady/steady.js";
import type { FiniteElementProblem } from "../../../equations/problem.js";
import { SolverError } from "../../../errors.js";
import { suggest } from "../../../suggest.js";
import type { CommonSpec } from "../../document/common.js";
import { descendants } from "../../document/key.js";
import type { Scope } from "../../document/scope.js";
import type { Context, Model } from "../../equations/equation.js";
import type { State } from "../monitor.js";
import type { StabilityResult } from "../summary.js";

/** The case's model, with another value of one constant. */
export type Pose = (constant: string, value: number) => Promise<Model>;
/** Takes the case's own steady state, whose mesh may be a later one. */
export type OnsetSearch = (model: Model, state: State) => Promise<NonNullable<StabilityResult["onset"]>>;

const KEY = ["analysis", "stability", "onset"];

/** Checks `analysis.stability.onset`, and returns what carries it out. */
export function prepareOnset(spec: CommonSpec, { scope, tolerance }: Context, pose: Pose): OnsetSearch | undefined {
  const stability = spec.analysis?.stability;
  if (typeof stability !== "object" || !stability.onset) return undefined;
  const { document } = scope;
  const { constant, between } = stability.onset;
  if (!scope.isSteady) throw document.error(KEY, "this needs a steady case. Remove it, or [time].");
  if (!scope.isConstant(constant)) {
    const advice = suggest(constant, Object.keys(spec.constants)) || " Define it there, and use it in the case.";
    throw document.error([...KEY, "constant"], `[constants] has no "${constant}".${advice}`);
  }
  const [low, high] = between.map((end) => scope.number(end));
  if (!(low < high)) throw document.error([...KEY, "between"], "must give the lesser value first, as in [40, 60].");
  const changesMesh = shapesMesh(constant, spec, scope);
  if (changesMesh && spec.adapt)
    throw document.error(
      KEY,
      `${constant} changes the mesh, so the adapted one cannot serve. Remove this, or [adapt].`,
    );

  return async (own, state) => {
    const solved = new Map<number, Step<FiniteElementProblem>>();
    const steadyAt = async (value: number): Promise<Step<FiniteElementProblem>> => {
      const posed = await pose(constant, value);
      const model = (changesMesh ? posed.prelude?.().model : posed.on?.(own.mesh)) ?? posed;
      const [nearest] = [...solved].sort(([a], [b]) => Math.abs(a - value) - Math.abs(b - value));
      const stage = (nearest?.[1] ?? state[0]).stages.at(-1);
      const guess = changesMesh ? undefined : (stage?.unknowns ?? stage)?.values;
      try {
        const step = solve(...model.members[0], { tolerance, guess }) as Step<FiniteElementProblem>;
        solved.set(value, step);
        return step;
      } catch (error) {
        if (!(error instanceof SolverError)) throw error;
        throw new SolverError(`With ${constant} = ${value}: ${error.message}`, error.residuals);
      }
    };
    try {
      return { constant, ...(await findOnset(steadyAt, [low, high])) };
    } catch (error) {
      throw error instanceof SolverError
        ? new SolverError(document.describe(KEY, error.message), error.residuals)
        : error;
    }
  };
}

/** Whether a constant, or one that depends on it, is named where the domain and its mesh are described. */
function shapesMesh(constant: string, { constants }: CommonSpec, { document }: Scope): boolean {
  const changed = new Set([constant]);
  const namesOne = (source: unknown): boolean =>
    typeof source === "string" && source.split(/[^\p{L}\p{N}_]+/u).some((word) => changed.has(word));
  // The loop reaches the names that it adds.
  for (const _ of changed) {
    for (const [name, { source }] of Object.entries(constants)) if (namesOne(source)) changed.add(name);
  }
  const { mesh, stream } = document.data;
  return [...descendants({ mesh, stream })].some(([, value]) => namesOne(value));
}
