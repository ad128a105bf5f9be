import type { Scheme } from "../../../correction/algebra/scheme.js";
import { mix } from "../../../correction/algebra/trajectory.js";
import { InputError } from "../../../errors.js";
import type { ScalarProblem } from "../../scalar/problem.js";
import { midpointStep } from "../../schemes/galerkin.js";

/**
 * Koyaguerebo-Imé and Bourgault (2022), "Arbitrary high-order unconditionally stable methods for reaction-diffusion
 * equations with inhomogeneous boundary condition via Deferred Correction". Stage j has the order 2j + 2, and solves
 *
 *     ((uⁿ⁺¹ − uⁿ − Λ)/k, v) + A(½(uⁿ⁺¹ + uⁿ) − Γ)(v) = (f, v)
 *
 * Λ and Γ are the errors of the difference and of the mean, as 2j + 2 levels of the stage before show them. The first
 * j steps have no levels behind them, and take theirs from a run with 2j + 1 steps in each.
 */
export function midpointDc({ order = 4 }: { readonly order?: number } = {}): Scheme<ScalarProblem> {
  if (![2, 4, 6, 8, 10].includes(order)) throw new InputError(`The order is ${order}. It must be 2, 4, 6, 8 or 10.`);
  return {
    name: "midpoint-dc",
    corrections: order / 2 - 1,
    low: midpointStep,
    corrector(problem, u, before, j) {
      const m = u.level > j ? 1 : 2 * j + 1;
      const w = m > 1 ? before.substeps(m) : before;
      const window = [-m / 2, -(m + 1) / 2 - j, -(m - 1) / 2 + j] as const;
      const k = u.next.dt;
      // In a steady problem there is no step, and nothing to correct.
      if (k === 0) return midpointStep(problem, u);
      const start = w.value(-m, -m, -m);
      const end = w.next;
      const rate = mix([1, u.derivative(-1 / 2, -1, 0)], [-1 / k, end], [1 / k, start], [1, w.derivative(...window)]);
      const middle = mix([1, u.value(-1 / 2, -1, 0)], [-1 / 2, end], [-1 / 2, start], [1, w.value(...window)]);
      return [problem.mass(rate), problem.spatial(middle)];
    },
    order,
    passesEnd: true,
  };
}
