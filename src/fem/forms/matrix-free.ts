// Forms that are evaluated from their integrand: nonlinear ones at every use, and loads once for each time.
import { InputError } from "../../errors.js";
import { dependsOn } from "../../expression/expression.js";
import { addScaled, maxNorm } from "../../linalg/vector.js";
import { lazy } from "../../memo.js";
import type { Layout } from "../layout.js";
import { jacobianShape } from "../sparsity.js";
import type { Form, Integral } from "./form.js";
import { type Layouts, vectorPlan } from "./integrate.js";
import { matrixAssembler, type MatrixAssembler } from "./matrices.js";
import { layoutArena } from "./resident.js";
import { UNKNOWN } from "./symbols.js";

export function nonlinearForm(layouts: Layouts, integral: Integral): Form {
  const [layout] = layouts;
  const plan = lazy(() => vectorPlan(layouts, integral, layoutArena(layout)));
  const assemblers = new Map<number, MatrixAssembler>();
  const assemblerFor = (slot: number): MatrixAssembler => {
    const assemble = assemblers.get(slot) ?? matrixAssembler(layouts, integral, slot);
    assemblers.set(slot, assemble);
    return assemble;
  };
  return {
    kind: "nonlinear",
    integral,
    add: (residual, weight, u, time, given) => plan().setState(time, u, given).addIntegrals(residual, weight),
    addJacobian: (jacobian, weight, u, time, given) =>
      assemblerFor(UNKNOWN)(jacobianShape(layout), jacobian, weight, time, u, given),
    addGivenJacobian: (index, jacobian, weight, u, time, given) =>
      assemblerFor(index + 1)(jacobianShape(layout), jacobian, weight, time, u, given),
  };
}

/** Stages ask for the same loads, and those of the highest orders are up to ten steps apart. */
const KEPT_LOADS = 12;

export function loadForm(layout: Layout, integral: Integral): Form {
  const plan = lazy(() => vectorPlan([layout], integral));
  const isSteady = !dependsOn(integral.integrand, "t");
  const kept: { readonly time: number; readonly load: Float64Array }[] = [];

  function loadAt(time: number): Float64Array {
    const known = kept.find((entry) => isSteady || entry.time === time);
    if (known) return known.load;
    const load = kept.splice(KEPT_LOADS - 1)[0]?.load.fill(0) ?? new Float64Array(layout.size);
    plan().setState(time).addIntegrals(load, 1);
    requireFinite(load, integral, isSteady ? "" : ` at t = ${time}`);
    kept.unshift({ time, load });
    return load;
  }

  return { kind: "load", integral, add: (residual, weight, _u, time) => addScaled(residual, weight, loadAt(time)) };
}

export function requireFinite(values: Float64Array, { label = "A term" }: Integral, when: string = ""): void {
  if (Number.isFinite(maxNorm(values))) return;
  throw new InputError(
    `${label} is not finite somewhere in the mesh${when}. Look for a division by 0, or a root, power or logarithm of a negative number.`,
  );
}
