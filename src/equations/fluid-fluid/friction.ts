import type { Form, Given } from "../../fem/forms/form.js";
import type { Vector2 } from "../../fem/functions.js";
import type { Layout } from "../../fem/layout.js";
import { jacobianPattern } from "../../fem/sparsity.js";
import type { TracePoint } from "../../fem/trace.js";
import { entryIndex } from "../../linalg/csr.js";
import type { InterfacePoint } from "./interface.js";

// Friction joins two meshes whose edges need not match, so it is summed over the interface's own points.

/** The g in ∫ g·v ds at a point, and its derivative by this fluid's velocity, which is a multiple of the identity. */
interface Friction {
  readonly value: (at: InterfacePoint, x: Float64Array, given: Given) => Vector2;
  readonly slope?: (at: InterfacePoint, given: Given) => number;
}

export function frictionForm(layout: Layout, points: readonly InterfacePoint[], { value, slope }: Friction): Form {
  return {
    kind: "nonlinear",
    add(residual, weight, x, _time, given = []) {
      for (const at of points) {
        const g = value(at, x, given);
        at.nodes.forEach((node, i) =>
          g.forEach((part, c) => (residual[2 * node + c] += weight * at.ds * at.phi[i] * part)),
        );
      }
    },
    addJacobian(jacobian, weight, _x, _time, given = []) {
      const pattern = jacobianPattern(layout);
      for (const at of points) {
        const factor = weight * at.ds * (slope?.(at, given) ?? 0);
        at.nodes.forEach((row, i) =>
          at.nodes.forEach((column, j) => {
            for (const c of [0, 1])
              jacobian[entryIndex(pattern, 2 * row + c, 2 * column + c)] += factor * at.phi[i] * at.phi[j];
          }),
        );
      }
    },
  };
}

function velocityAt({ nodes, phi }: TracePoint, x: Float64Array): Vector2 {
  const along = (c: number): number => nodes.reduce((sum, node, i) => sum + phi[i] * x[2 * node + c], 0);
  return [along(0), along(1)];
}

/** [u], from this fluid's values and the other's. */
function jump(at: InterfacePoint, own: Float64Array, other: Float64Array): Vector2 {
  const [u, v] = velocityAt(at, own);
  const [U, V] = velocityAt(at.across, other);
  return [u - U, v - V];
}

/** |[u]| [u], with the values of both fluids given. */
export const exactFriction: Friction = {
  value(at, _x, [own, other]) {
    const [u, v] = jump(at, own, other);
    return [Math.hypot(u, v) * u, Math.hypot(u, v) * v];
  },
};

/** |[uⁿ]| uᵢⁿ⁺¹ − |[uⁿ]|^½ |[uⁿ⁻¹]|^½ uⱼⁿ, with both fluids given at level n and then at level n − 1. */
export const averagedFriction: Friction = {
  value(at, x, [own, other, ownBefore, otherBefore]) {
    const now = Math.hypot(...jump(at, own, other));
    const mean = Math.sqrt(now * Math.hypot(...jump(at, ownBefore, otherBefore)));
    const [u, v] = velocityAt(at, x);
    const [U, V] = velocityAt(at.across, other);
    return [now * u - mean * U, now * v - mean * V];
  },
  slope: (at, [own, other]) => Math.hypot(...jump(at, own, other)),
};
