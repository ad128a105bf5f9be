import type { Form } from "../../correction/algebra/term.js";
import { CellValues } from "../../fem/cell-values.js";
import { couplingOf } from "../../fem/coupling.js";
import { finiteScalar, type ScalarFunction } from "../../fem/functions.js";
import type { Patch } from "../../fem/patches.js";
import { triangleRule } from "../../fem/quadrature.js";
import { traceOn } from "../../fem/trace.js";
import { entryIndex, zeroMatrix } from "../../linalg/csr.js";
import type { ScalarBoundary } from "./boundary.js";
import { loadForm, matrixForm, unmixed } from "./forms.js";
import { fieldOf, type Layout } from "./layout.js";

type PatchesByScalar = readonly (readonly Patch<ScalarBoundary>[])[];

/** (f, v) + ∫ g v ds over the flux and Robin boundaries. There is no form if all of that is plainly zero. */
export function loadForms(
  layout: Layout,
  sources: readonly (ScalarFunction | number)[],
  patches: PatchesByScalar,
): Form[] {
  const { space } = layout;
  const volumes = sources.flatMap((f, c) => (f === 0 ? [] : { c, f: finiteScalar("source", f) }));
  const surfaces = patches.flatMap((own, c) =>
    own.flatMap(({ type, data, name, edges }) =>
      type === "value" || !data ? [] : { c, g: finiteScalar(`flux on "${name}"`, data), points: traceOn(space, edges) },
    ),
  );
  if (volumes.length + surfaces.length === 0) return [];
  const values = new CellValues(space, triangleRule(2 * space.degree + 2));
  const { size: n, pointCount, x, y, weight, nodes, table } = values;

  function assemble(t: number): Float64Array {
    const load = new Float64Array(layout.size);
    for (const { c, f } of volumes) {
      const own = fieldOf(layout, load, c);
      for (let cell = 0; cell < space.mesh.cellCount; cell++) {
        values.setCell(cell);
        for (let q = 0; q < pointCount; q++) {
          const share = weight[q] * f(x[q], y[q], t);
          for (let i = 0; i < n; i++) own[nodes[i]] += share * table.value[q * n + i];
        }
      }
    }
    for (const { c, g, points } of surfaces) {
      for (const at of points) {
        const share = at.ds * g(at.x, at.y, t);
        at.nodes.forEach((node, i) => (load[c * space.nodeCount + node] += share * at.phi[i]));
      }
    }
    return load;
  }
  return [loadForm(assemble)];
}

/** ∫ a u v ds on each Robin boundary. */
export function robinForms(layout: Layout, patches: PatchesByScalar, constantInTime: boolean): Form[] {
  const { space, count } = layout;
  return patches.flatMap((own, c) =>
    own.flatMap(({ coefficient, name, edges }) => {
      if (coefficient === undefined) return [];
      const a = finiteScalar(`Robin coefficient on "${name}"`, coefficient);
      return matrixForm(layout, unmixed(count, c), constantInTime || typeof coefficient === "number", (t) => {
        const matrix = zeroMatrix(couplingOf(space).pattern);
        for (const { x, y, ds, nodes, phi } of traceOn(space, edges)) {
          const share = ds * a(x, y, t);
          nodes.forEach((row, i) =>
            nodes.forEach((column, j) => (matrix.values[entryIndex(matrix, row, column)] += share * phi[i] * phi[j])),
          );
        }
        return matrix;
      });
    }),
  );
}
