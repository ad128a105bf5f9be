import type { Form, Given } from "../../correction/algebra/term.js";
import type { Vector2 } from "../../fem/functions.js";
import { traceOn, type TracePoint, traceSum } from "../../fem/trace.js";
import { entryIndex } from "../../linalg/csr.js";
import type { FlowPatch } from "./patches.js";
import type { TaylorHood } from "./taylor-hood.js";

/** A 2 × 2 matrix, by rows. */
type Block = readonly [number, number, number, number];

/** The g in ∫ g·v ds at a point, and its derivative by the velocity of the point's node j. */
export interface BoundaryIntegrand<Point = TracePoint> {
  readonly linear: boolean;
  readonly value: (at: Point, x: Float64Array, time: number, given: Given) => Vector2;
  readonly derivative?: (at: Point, x: Float64Array, j: number, given: Given) => Block;
}

export function boundaryForm(spaces: TaylorHood, edges: Iterable<number>, integrand: BoundaryIntegrand): Form {
  return traceForm(spaces, traceOn(spaces.velocity, edges), integrand);
}

export function traceForm<Point extends TracePoint>(
  spaces: TaylorHood,
  points: readonly Point[],
  integrand: BoundaryIntegrand<Point>,
): Form {
  const { linear, value, derivative } = integrand;
  return {
    linear,
    add(residual, weight, x, time, given = []) {
      for (const at of points) {
        const [gx, gy] = value(at, x, time, given);
        at.nodes.forEach((node, i) => {
          residual[2 * node] += weight * at.ds * at.phi[i] * gx;
          residual[2 * node + 1] += weight * at.ds * at.phi[i] * gy;
        });
      }
    },
    addJacobian:
      derivative &&
      ((jacobian, weight, x, _time, given = []) => {
        const pattern = spaces.pattern();
        for (const at of points) {
          at.nodes.forEach((column, j) => {
            const block = derivative(at, x, j, given);
            at.nodes.forEach((row, i) => {
              for (let k = 0; k < 4; k++) {
                jacobian[entryIndex(pattern, 2 * row + (k >> 1), 2 * column + (k & 1))] +=
                  weight * at.ds * at.phi[i] * block[k];
              }
            });
          });
        }
      }),
  };
}

export function velocityAt({ nodes, phi }: TracePoint, x: Float64Array): Vector2 {
  return [traceSum(nodes, phi, x, 0, 2), traceSum(nodes, phi, x, 1, 2)];
}

/**
 * ∫ (∇u)ᵀn·v ds, which turns ∂u/∂n into the physical strain rate, so that a curved slip wall is free of shear. Since
 * ∇·u = 0, the integrand is ∂u/∂s turned by a right angle.
 */
export const transposedGradient: BoundaryIntegrand = {
  linear: true,
  value: ({ nodes, slope }, x) => [-traceSum(nodes, slope, x, 1, 2), traceSum(nodes, slope, x, 0, 2)],
  derivative: ({ slope }, _x, j) => [0, -slope[j], slope[j], 0],
};

/**
 * −½ ∫ min(u·n, 0) u·v ds, which cancels the energy that convection brings in: Braack and Mucha (2014), "Directional
 * do-nothing condition for the Navier–Stokes equations".
 */
export const backflow: BoundaryIntegrand = {
  linear: false,
  value(at, x) {
    const [u, v] = velocityAt(at, x);
    const inward = Math.max(0, -u * at.nx - v * at.ny);
    return [(inward * u) / 2, (inward * v) / 2];
  },
  derivative(at, x, j) {
    const { nx, ny } = at;
    const [u, v] = velocityAt(at, x);
    const normal = u * nx + v * ny;
    const c = normal < 0 ? -at.phi[j] / 2 : 0;
    return [c * (normal + u * nx), c * u * ny, c * v * nx, c * (normal + v * ny)];
  },
};

/** ∫ g·v ds on each patch with a traction g. */
export function tractionForms(spaces: TaylorHood, patches: readonly FlowPatch[]): Form[] {
  return patches.flatMap(({ traction, edges }) =>
    traction ? [boundaryForm(spaces, edges, { linear: false, value: ({ x, y }, _u, t) => traction(x, y, t) })] : [],
  );
}
