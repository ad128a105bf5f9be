import type { Form } from "../../correction/algebra/term.js";
import { finiteVector, type VectorFunction } from "../../fem/functions.js";
import { stiffnessMatrix } from "../../fem/matrices.js";
import { cellTreeOf } from "../../fem/ordering.js";
import { zeroMatrix } from "../../linalg/csr.js";
import { dissect } from "../../linalg/dissection.js";
import { ReusedLu } from "../../linalg/reused-lu.js";
import { type SymbolicFactorisation, factoriseSymbolically } from "../../linalg/symbolic.js";
import { addScaled } from "../../linalg/vector.js";
import type { Flow } from "./flow.js";
import { componentwiseForm } from "./linear-forms.js";
import { cellValuesOf } from "./taylor-hood.js";

/**
 * The filtered velocity w of u. It is u on the boundary, unless other values are given with a time. The result is
 * overwritten by the next call.
 */
export type Filter = (u: Float64Array, onBoundary?: readonly [VectorFunction, number]) => Float64Array;

/**
 * The differential filter (w, v) + (δ²∇w, ∇v) = (u, v). The Stokes filter adds a multiplier that keeps u − w free of
 * divergence. The unknown is the small difference u − w, and the matrix is factorised once.
 */
export function differentialFilter(flow: Flow, kind: "stokes" | "helmholtz", deltaSquared: Float64Array): Filter {
  const { spaces, size, discretisation } = flow;
  const smoothing = componentwiseForm(spaces, stiffnessMatrix(spaces.velocity, deltaSquared));
  const forms: Form[] = [flow.normForms[0], smoothing, ...(kind === "stokes" ? [flow.forms.pressure] : [])];
  const [load, small, w] = [0, 1, 2].map(() => new Float64Array(size));
  const matrix = zeroMatrix(spaces.pattern());
  for (const form of forms) form.addJacobian?.(matrix.values, 1, w, 0);
  const lu = new ReusedLu(kind === "stokes" ? discretisation.symbolic() : withoutPressure(flow), "double");
  lu.factorise(matrix);

  return (u, onBoundary) => {
    smoothing.add(load.fill(0), 1, u, 0);
    w.set(u);
    if (onBoundary) {
      const [values, { points }] = [finiteVector("filtered velocity", onBoundary[0]), spaces.velocity];
      small.fill(0);
      for (const i of discretisation.constrained)
        small[i] = u[i] - values(points[i & ~1], points[i | 1], onBoundary[1])[i & 1];
      for (const form of forms) form.add(load, -1, small, 0);
      addScaled(w, -1, small);
    }
    lu.solve(load, small);
    addScaled(w, -1, small);
    return w.fill(0, spaces.firstPressure);
  };
}

function withoutPressure({ spaces, discretisation: { free } }: Flow): SymbolicFactorisation {
  const unknown = free.unknown.slice().fill(-1, spaces.firstPressure);
  const velocities = { ...free, unknown, dimension: 1 + unknown.reduce((last, z) => Math.max(last, z), -1) };
  return factoriseSymbolically(
    spaces.pattern(),
    dissect(cellTreeOf(spaces.velocity.mesh), cellValuesOf(spaces), velocities, spaces.size),
  );
}
