import { requireWhole } from "../../arguments.js";
import { InputError } from "../../errors.js";
import { differenceFormula } from "./differences.js";
import { type ExactFormula, exactFormula } from "./exact-formula.js";
import { rational, type RationalLike } from "./rational.js";

export interface QuadratureFormulaOptions {
  /** Distinct. They may lie outside the interval. */
  readonly nodes: readonly RationalLike[];
  readonly from: RationalLike;
  readonly to: RationalLike;
}

/** The interpolatory rule for an integral, in exact fractions. */
export function quadratureFormula({ nodes, from, to }: QuadratureFormulaOptions): ExactFormula {
  const length = rational(to).minus(rational(from));
  return exactFormula(nodes.map(rational), rational(from), (k) => length.power(k + 1).over(rational(k + 1)));
}

/** The Newton–Cotes rule on [0, n], whose nodes are 0..n (closed), 1..n − 1 (open) or ½..n − ½ (midpoint). */
export function newtonCotesFormula(n: number, kind: "closed" | "open" | "midpoint" = "closed"): ExactFormula {
  const [first, length] = choose({ closed: [0, n + 1], open: [1, n - 1], midpoint: [0.5, n] }, kind);
  requireWhole("number of intervals", n, kind === "open" ? 2 : 1);
  return quadratureFormula({ nodes: Array.from({ length }, (_, r) => first + r), from: 0, to: n });
}

export type MultistepFamily = "adams-bashforth" | "adams-moulton" | "nystrom" | "milne-simpson" | "bdf";

/** Beyond this the backward differentiation formulas are not zero-stable. */
const LONGEST_BDF = 6;

/**
 * The formula on `count` nodes for the step from 0 to h, newest node first. With S = Σ weights[r]·y′(nodes[r]·h), Adams'
 * formulas are y(h) = y(0) + h·S, and those of Nyström and Milne–Simpson are y(h) = y(−h) + h·S. BDF, whose order is
 * count − 1, is h·y′(h) = Σ weights[r]·y(nodes[r]·h).
 */
export function multistepFormula(family: MultistepFamily, count: number): ExactFormula {
  const [newest, from] = choose(
    { "adams-bashforth": [0, 0], "adams-moulton": [1, 0], nystrom: [0, -1], "milne-simpson": [1, -1], bdf: [1] },
    family,
  );
  requireWhole("number of nodes", count, 1);
  const nodes = Array.from({ length: count }, (_, r) => newest - r);
  if (family !== "bdf") return quadratureFormula({ nodes, from, to: 1 });
  if (count > LONGEST_BDF + 1) {
    throw new InputError(`BDF on ${count} nodes is not zero-stable. Use at most ${LONGEST_BDF + 1}.`);
  }
  return differenceFormula({ nodes, derivative: 1, at: 1 });
}

function choose<Name extends string>(choices: Record<Name, number[]>, name: Name): number[] {
  if (Object.hasOwn(choices, name)) return choices[name];
  throw new InputError(`There is no formula called "${name}". Choose from ${Object.keys(choices).join(", ")}.`);
}
