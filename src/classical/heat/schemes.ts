import type { Scheme } from "../../correction/algebra/scheme.js";
import { term, type Terms } from "../../correction/algebra/term.js";
import { type Blend, blendInProblem, type Trajectory } from "../../correction/algebra/trajectory.js";
import type { Form } from "../../fem/forms/form.js";
import { addScaled } from "../../linalg/vector.js";
import { formOf } from "../core/form.js";
import type { GridProblem } from "../core/grid-problem.js";
import { incrementOf } from "../ode/stepping.js";
import type { Rod } from "./rod.js";

/** @internal */
export interface HeatSetup {
  readonly rod: Rod;
  /** βΔt/h² */
  readonly alpha: number;
  readonly timeAt: (level: number) => number;
  /** Δt·f */
  readonly source?: Form;
  readonly solves?: number;
}

/**
 * @internal Stage 0 is Crank–Nicolson with L. The later stages solve, from v⁰ = uⁿ,
 *
 *     vˢ⁺¹ − (α/2)Lvˢ⁺¹ = uⁿ + (α/2)Huⁿ + Δt·f(tₙ + Δt/2) + (α/2)(H − L)vˢ
 *
 * That is the chord iteration on H with the matrix of L, so one stage does it to convergence. A fixed number of solves
 * takes a stage for each, and all of them start from the last one's uⁿ.
 */
export function heatScheme(
  problem: GridProblem,
  { rod, alpha, timeAt, source, solves }: HeatSetup,
): Scheme<GridProblem> {
  const difference = (order: 2 | 4): Form =>
    formOf(problem, {
      residual: (u, r, level) => rod.difference(u, r, order, timeAt(level)),
      jacobian: rod.matrix,
      isLinear: true,
    });
  const r = new Float64Array(problem.size);
  const L = difference(2);
  const H: Form = {
    ...difference(4),
    addRemainder(y, weight, _, v) {
      rod.difference(v, r, 4);
      addScaled(y, weight, r);
      rod.difference(v, r, 2);
      addScaled(y, -weight, r);
    },
  };
  const increment = incrementOf(problem);
  const step = (implicit: Form, next: Blend, explicit: Form, previous: Blend): Terms => [
    increment({ next, previous }),
    term(implicit, next, -alpha / 2),
    term(explicit, previous, -alpha / 2),
    source ? term(source, { samples: [], time: next.time - 1 / 2 }, -1) : [],
  ];
  function corrector(_: GridProblem, u: Trajectory, before: Trajectory, s: number): Terms {
    if (solves === undefined) return step(H, u.next, H, u.previous);
    const previous = blendInProblem(problem, u.previous, solves);
    const lagged = s === 1 ? { ...previous, time: u.next.time } : before.next;
    return [step(L, u.next, H, previous), term(H, lagged, -alpha / 2), term(L, lagged, alpha / 2)];
  }
  return { name: "heat", corrections: solves ?? 1, low: (_, u) => step(L, u.next, L, u.previous), corrector };
}
