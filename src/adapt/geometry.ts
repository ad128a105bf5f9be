import type { FiniteElementProblem } from "../equations/problem.js";
import { EdgeValues, zeroJet } from "../fem/cell-values.js";
import { edgeNodes } from "../fem/space.js";
import { tracePoint } from "../fem/trace.js";
import { curveOffsets } from "../mesh/offsets.js";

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
  const offsets = curveOffsets(mesh);
  for (const { members } of mesh.curves ?? []) {
    for (const edge of members) {
      const centre = tracePoint(fields[0].space, edge, 1 / 2);
      const d = offsets[edge];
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
