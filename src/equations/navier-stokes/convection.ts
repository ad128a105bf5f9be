import type { Form } from "../../correction/algebra/term.js";
import { CellValues } from "../../fem/cell-values.js";
import { couplingOf } from "../../fem/coupling.js";
import { triangleRule } from "../../fem/quadrature.js";
import { type Binary, workspace } from "../../linalg/workspace.js";
import { binary } from "./convection.wasm.js";
import type { TaylorHood } from "./taylor-hood.js";

interface ConvectionKernel {
  configure(cells: number, functions: number, points: number, ...arrays: number[]): void;
  addConvection(weight: number, u: number, y: number): void;
  addJacobian(u: number, scatter: number, blocks: number): void;
}

/**
 * (u·∇u, v) + ½((∇·u) u, v). Where v vanishes on the boundary this is the usual skew-symmetric form; unlike that one,
 * it is also consistent at an open outflow.
 */
export function convectionForm(spaces: TaylorHood): Form {
  const { velocity, size } = spaces;
  const { cellCount } = velocity.mesh;
  const { pattern, scatter } = couplingOf(velocity);
  const values = new CellValues(velocity, triangleRule(3 * velocity.element.degree - 1));
  const { size: n, pointCount, table, inverse } = values;
  const { kernel, arrays } = workspace(binary as Binary<ConvectionKernel>, {
    // The kernel takes cells and functions in threes. Those past the end are zero.
    nodes: [Int32Array, n * (cellCount + 2)],
    trials: [Float64Array, 3 * n * pointCount],
    tests: [Float64Array, (n + 2) * pointCount],
    geometry: [Float64Array, 4 * pointCount * (cellCount + 2)],
    scratch: [Float64Array, 6 * (n + 2 + 4 * pointCount)],
    entries: [Int32Array, scatter.length],
    blocks: [Float64Array, 4 * pattern.columns.length],
    x: [Float64Array, size],
    y: [Float64Array, size],
  });
  const { nodes, trials, tests, geometry, scratch, entries, blocks, x, y } = arrays;
  nodes.set(velocity.cellNodes);
  entries.set(scatter);
  for (let q = 0, k = 0; q < pointCount; q++) {
    for (let i = 0; i < n; i++, k++) {
      trials.set([table.value[k], table.dXi[k], table.dEta[k]], 3 * k);
      tests[(i - (i % 3)) * pointCount + 3 * q + (i % 3)] = table.value[k];
    }
  }
  for (let cell = 0, k = 0; cell < cellCount; cell++) {
    const { weight } = values.setCell(cell);
    for (let q = 0; q < pointCount; q++) {
      geometry[k++] = weight[q] * inverse[4 * q];
      geometry[k++] = weight[q] * inverse[4 * q + 2];
      geometry[k++] = weight[q] * inverse[4 * q + 1];
      geometry[k++] = weight[q] * inverse[4 * q + 3];
    }
  }
  kernel.configure(
    cellCount,
    n,
    pointCount,
    ...[nodes, trials, tests, geometry, scratch].map((array) => array.byteOffset),
  );

  return {
    linear: false,
    add(residual, weight, u) {
      x.set(u);
      y.set(residual);
      kernel.addConvection(weight, x.byteOffset, y.byteOffset);
      residual.set(y);
    },
    addJacobian(jacobian, weight, u) {
      x.set(u);
      kernel.addJacobian(x.byteOffset, entries.byteOffset, blocks.fill(0).byteOffset);
      const { rowCount, rowStart } = pattern;
      const fullStart = spaces.pattern().rowStart;
      for (let row = 0; row < 2 * rowCount; row++) {
        let at = fullStart[row];
        for (let k = rowStart[row >> 1]; k < rowStart[(row >> 1) + 1]; k++) {
          jacobian[at++] += weight * blocks[4 * k + (row & 1)];
          jacobian[at++] += weight * blocks[4 * k + 2 + (row & 1)];
        }
      }
    },
  };
}
