import { InputError } from "../../errors.js";
import type { Factors } from "../../linalg/reused-lu.js";
import type { Subspace } from "../../linalg/subspace.js";
import type { SymbolicFactorisation } from "../../linalg/symbolic.js";
import type { Terms } from "./term.js";
import type { Blend } from "./trajectory.js";

/** What the driver needs from an equation, besides the forms that a scheme names. */
export interface Discretisation {
  /** Values from here on are multipliers, such as pressures: they have no history and no time derivative. */
  readonly firstMultiplier: number;
  readonly free: Subspace;
  /** The values that boundary conditions act on. The residual there is the boundary's reaction. */
  readonly constrained: Int32Array;
  /** The Jacobian's pattern and elimination order. */
  symbolic(): SymbolicFactorisation;
  /** Makes the LU, where another suits better than the multifrontal one. */
  readonly factors?: () => Factors;
  /** Errors below this fraction of the solution are never chased. It is 10⁻¹² by default. */
  readonly rounding?: number;
  /** The initial value, if one was given. In a steady problem it is the first guess. */
  initial(): Float64Array | undefined;
  /** Level 1, if it is known and need not be computed. */
  readonly firstLevel?: (time: number) => Float64Array;
  /** Makes x meet the boundary conditions, or throws an InputError if they admit no solution. */
  impose(x: Float64Array, time: number): void;
  /** Removes from x what the equations leave undetermined, such as the mean pressure of an enclosed flow. */
  gauge(x: Float64Array): void;
  /** From the largest primary value and the largest multiplier, the sizes below which each is rounding error. */
  readonly magnitudes: (primary: number, multiplier: number) => readonly [number, number];
}

/** An equation on a mesh. */
export interface Problem {
  /** The number of values in one stage, those fixed by boundary conditions included. */
  readonly size: number;
  /** @internal */
  readonly discretisation: Discretisation;
  /** @internal How to make the steady problem easier, and the length for its Reynolds number. */
  readonly continuation?: {
    readonly viscosity: number;
    readonly length: number;
    readonly diffusion: (alpha: number, u: Blend) => Terms;
  };
}

/** @internal Among things that each belong to a problem, the one of this problem. */
export function findMember<Member extends { readonly problem: Problem }>(
  members: readonly Member[],
  problem: Problem,
): Member {
  const found = members.find((member) => member.problem === problem);
  if (found) return found;
  throw new InputError(
    "This problem depends on another. Give both to marchTogether or to solveTogether, that one first.",
  );
}
