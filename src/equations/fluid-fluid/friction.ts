// Friction joins two meshes whose edges need not match, so it is summed over the interface's own points.
import type { Form, Given } from "../../fem/forms/form.js";
import type { Layout } from "../../fem/layout.js";
import { jacobianShape, type Placement } from "../../fem/sparsity.js";
import type { TracePoint } from "../../fem/trace.js";
import type { InterfacePoint } from "./interface.js";

/** The integrand of ∫ (slope·u − pull)·v ds, with one slope and two components of the pull at each point. */
interface Coefficients {
  readonly slope: Float64Array;
  readonly pull: Float64Array;
}

/** From the velocities of this fluid and of the other at the points, for each given level in turn. */
type Friction = (velocities: readonly Float64Array[]) => Coefficients;

/** |[u]| at each point. */
function jumps(own: Float64Array, other: Float64Array): Float64Array {
  return new Float64Array(own.length / 2).map((_, i) =>
    Math.sqrt((own[2 * i] - other[2 * i]) ** 2 + (own[2 * i + 1] - other[2 * i + 1]) ** 2),
  );
}

/** |[u]| [u], with the values of both fluids given. */
export const exactFriction: Friction = ([own, other]) => {
  const sizes = jumps(own, other);
  return { slope: new Float64Array(sizes.length), pull: own.map((u, k) => sizes[k >> 1] * (other[k] - u)) };
};

/** |[uⁿ]| uᵢⁿ⁺¹ − |[uⁿ]|^½ |[uⁿ⁻¹]|^½ uⱼⁿ, with both fluids given at level n and then at level n − 1. */
export const averagedFriction: Friction = ([own, other, ownBefore, otherBefore]) => {
  const now = jumps(own, other);
  const before = jumps(ownBefore, otherBefore);
  return { slope: now, pull: other.map((u, k) => Math.sqrt(now[k >> 1] * before[k >> 1]) * u) };
};

function velocitiesAt(points: readonly TracePoint[], x: Float64Array): Float64Array {
  const velocities = new Float64Array(2 * points.length);
  for (let q = 0; q < points.length; q++) {
    const { nodes, phi } = points[q];
    for (let i = 0; i < nodes.length; i++) {
      velocities[2 * q] += phi[i] * x[2 * nodes[i]];
      velocities[2 * q + 1] += phi[i] * x[2 * nodes[i] + 1];
    }
  }
  return velocities;
}

export function frictionForm(layout: Layout, points: readonly InterfacePoint[], friction: Friction): Form {
  const sides = [points, points.map(({ across }) => across)];
  const coefficients = (given: Given): Coefficients =>
    friction(given.map((level, i) => velocitiesAt(sides[i % 2], level)));
  return {
    kind: "nonlinear",
    add(residual, weight, x, _time, given = []) {
      const { slope, pull } = coefficients(given);
      const u = velocitiesAt(points, x);
      for (let k = 0; k < u.length; k++) {
        const { nodes, phi, ds } = points[k >> 1];
        const stress = weight * ds * (slope[k >> 1] * u[k] - pull[k]);
        for (let i = 0; i < nodes.length; i++) residual[2 * nodes[i] + (k & 1)] += phi[i] * stress;
      }
    },
    addJacobian(jacobian, weight, _x, _time, given = []) {
      const { startOf, place } = jacobianShape(layout);
      const [velocity] = layout.fields;
      const { cellNodes, element } = velocity.space;
      const { slope } = coefficients(given);
      points.forEach(({ cell, nodes, phi, ds }, q) => {
        const local = nodes.map((node) => cellNodes.indexOf(node, element.size * cell) - element.size * cell);
        for (const c of [0, 1]) {
          const { first, rowStride, columnStride } = place(velocity, c, velocity, c) as Placement;
          local.forEach((row, i) =>
            local.forEach(
              (column, j) =>
                (jacobian[startOf(cell) + first + rowStride * row + columnStride * column] +=
                  weight * ds * slope[q] * phi[i] * phi[j]),
            ),
          );
        }
      });
    },
  };
}
