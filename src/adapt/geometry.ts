import type { FiniteElementProblem } from "../equations/problem.js";
import { EdgeValues, zeroJet } from "../fem/cell-values.js";
import { edgeNodes } from "../fem/space.js";
import { tracePoint } from "../fem/trace.js";

/** A parabola through three points of a curve misses it by c·s(1 − s)(s − ½)². This is its mean over its value at ¼. */
const MEAN_OVER_QUARTER = 32 / 45;

/**
 * What each cell's parabolic side adds to a goal's error, where the true curve is known. A value that holds on the
 * curve, a distance d further out, differs on the side by −d ∂u/∂n. `sensitivity` is the goal's derivative by each
 * prescribed value.
 */
export function geometryErrors(
  problem: FiniteElementProblem,
  x: Float64Array,
  sensitivity: Float64Array,
): Float64Array {
  const { mesh, discretisation } = problem;
  const errors = new Float64Array(mesh.cellCount);
  const u = zeroJet();
  const fields = problem.layout.fields
    .filter(({ isMultiplier }) => !isMultiplier)
    .map((field) => ({ ...field, middle: new EdgeValues(field.space, 1) }));
  for (const { members, halfway } of mesh.curves ?? []) {
    for (const edge of members) {
      const [start, first, centre, second, end] = [0, 1, 2, 3, 4].map((k) => tracePoint(fields[0].space, edge, k / 4));
      const offsets = [
        [start, first],
        [end, second],
      ].map(([corner, quarter]) => {
        const [px, py] = halfway(corner.x, corner.y, centre.x, centre.y);
        return (px - quarter.x) * quarter.nx + (py - quarter.y) * quarter.ny;
      });
      const d = (MEAN_OVER_QUARTER * (offsets[0] + offsets[1])) / 2;
      for (const { space, components, start: offset, middle } of fields) {
        for (let c = 0; c < components; c++) {
          middle.setEdge(edge).evaluate(u, 0, x, offset + c, components);
          edgeNodes(space, edge).forEach((node, i) => {
            const k = offset + components * node + c;
            const share = i === 0 || i === space.degree ? 1 / 2 : 1;
            if (discretisation.free.unknown[k] >= 0) return;
            errors[mesh.edgeCells[2 * edge]] -= share * sensitivity[k] * d * (u.dx * centre.nx + u.dy * centre.ny);
          });
        }
      }
    }
  }
  return errors;
}
