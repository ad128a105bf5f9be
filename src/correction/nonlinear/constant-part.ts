import type { WeightedForm } from "../../fem/forms/form.js";
import { clear, copy } from "../../linalg/vector.js";
import { oncePer } from "../../memo.js";
import { share } from "../../parallel/memory.js";
import type { Problem } from "../algebra/problem.js";

/** Above this many entries, a second copy of the Jacobian costs more in memory than it saves in time. */
const MOST_ENTRIES = 2_000_000;

const latest = oncePer<Problem, { terms: readonly WeightedForm[]; values?: Float64Array }>(() => ({ terms: [] }));

/** Sets a Jacobian to the sum of its constant matrices, which `add` adds. Once a sum recurs, it is kept and copied. */
export function setConstantPart(
  problem: Problem,
  terms: readonly WeightedForm[],
  jacobian: Float64Array,
  add: () => void,
): void {
  const known = latest(problem);
  const isSame =
    terms.length === known.terms.length &&
    terms.every(({ form, weight }, i) => form === known.terms[i].form && weight === known.terms[i].weight);
  if (isSame && known.values) return void copy(jacobian, known.values);
  clear(jacobian);
  add();
  known.terms = terms;
  known.values = isSame && terms.length > 0 && jacobian.length <= MOST_ENTRIES ? share(jacobian.slice()) : undefined;
}
