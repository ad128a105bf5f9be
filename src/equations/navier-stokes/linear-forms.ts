import type { Form } from "../../correction/algebra/term.js";
import { couplingOf } from "../../fem/coupling.js";
import { derivativeMatrix, massMatrix } from "../../fem/matrices.js";
import { symbolicFactorisationOn } from "../../fem/ordering.js";
import { periodicLeaders } from "../../fem/topology.js";
import { type Csr, lowerHalf, zeroMatrix } from "../../linalg/csr.js";
import { ReusedLu } from "../../linalg/reused-lu.js";
import { subspaceWithout } from "../../linalg/subspace.js";
import { combine } from "../../linalg/vector.js";
import { type Binary, workspace } from "../../linalg/workspace.js";
import { oncePer } from "../../memo.js";
import type { Enclosures } from "./enclosure.js";
import { binary } from "./products.wasm.js";
import type { TaylorHood } from "./taylor-hood.js";

/** The number of rows, then where the row starts, the columns and the values are. */
type MatrixAt = readonly [rows: number, rowStart: number, columns: number, values: number];

interface ProductKernel {
  addScalarProduct(...call: [...MatrixAt, weight: number, u: number, y: number]): void;
  scalarEnergy(...call: [...MatrixAt, u: number]): number;
  addSaddleProducts(...call: [...MatrixAt, weight: number, u: number, p: number, y: number, q: number]): void;
  testGradient(...call: [...MatrixAt, u: number, G: number]): void;
  addGradientLoad(...call: [...MatrixAt, weight: number, G: number, y: number]): void;
}

/** A matrix in a kernel's memory, with room for a vector x, its image y and the four components of a gradient G. */
interface Resident {
  readonly kernel: ProductKernel;
  readonly at: MatrixAt;
  readonly matrix: Csr;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly G: Float64Array;
}

function resident({ size, pressure }: TaylorHood, source: Csr): Resident {
  const { kernel, arrays } = workspace(binary as Binary<ProductKernel>, {
    rowStart: [Int32Array, source.rowStart.length],
    columns: [Int32Array, source.columns.length],
    values: [Float64Array, source.values.length],
    x: [Float64Array, size],
    y: [Float64Array, size],
    G: [Float64Array, 4 * pressure.nodeCount],
  });
  const { rowStart, columns, values, x, y, G } = arrays;
  rowStart.set(source.rowStart);
  columns.set(source.columns);
  values.set(source.values);
  const at = [source.rowCount, rowStart.byteOffset, columns.byteOffset, values.byteOffset] as const;
  return { kernel, at, matrix: { rowCount: source.rowCount, rowStart, columns, values }, x, y, G };
}

/** (α∇u, ψ), with the x and the y derivative side by side in each entry. */
function gradientMatrix(spaces: TaylorHood, alpha?: Float64Array): Resident {
  const { velocity, pressure } = spaces;
  const [dx, dy] = (["dx", "dy"] as const).map((d) => derivativeMatrix(pressure, velocity, d, alpha).values);
  const values = new Float64Array(2 * dx.length);
  for (let k = 0; k < dx.length; k++) {
    values[2 * k] = dx[k];
    values[2 * k + 1] = dy[k];
  }
  return resident(spaces, { ...couplingOf(pressure, velocity).pattern, values });
}

const plainGradient = oncePer((spaces: TaylorHood) => gradientMatrix(spaces));

/** Weighted sums of scalar matrices. The stages of a run nearly always ask for the same one. */
const summer = oncePer((spaces: TaylorHood): NonNullable<Form["summable"]>["sum"] => {
  let latest: { weights: readonly number[]; parts: readonly Float64Array[]; form: Form } | undefined;
  return (weights, parts) => {
    if (
      latest?.parts.length !== parts.length ||
      latest.parts.some((part, i) => part !== parts[i] || latest?.weights[i] !== weights[i])
    ) {
      // Every system is bound again before it is next solved, so the form can be reused.
      const form = latest?.form ?? componentwiseForm(spaces, zeroMatrix(couplingOf(spaces.velocity).pattern));
      if (form.summable) combine(form.summable.values, weights, parts);
      latest = { weights, parts, form };
    }
    return latest.form;
  };
});

/** A symmetric scalar matrix, such as the mass or the stiffness matrix, applied to each velocity component. */
export function componentwiseForm(spaces: TaylorHood, scalar: Csr): Form {
  const { kernel, at, matrix, x, y } = resident(spaces, lowerHalf(scalar));
  return {
    linear: true,
    summable: { values: matrix.values, sum: summer(spaces) },
    add(residual, weight, u) {
      x.set(u);
      y.set(residual);
      kernel.addScalarProduct(...at, weight, x.byteOffset, y.byteOffset);
      residual.set(y);
    },
    energy(u) {
      x.set(u);
      return kernel.scalarEnergy(...at, x.byteOffset);
    },
    addJacobian(jacobian, weight) {
      const { rowCount, rowStart, columns, values } = matrix;
      const fullStart = spaces.pattern().rowStart;
      // Each row is filled from the left: up to its diagonal by L, and from there on by the later rows of Lᵀ.
      const filled = new Int32Array(rowCount);
      for (let i = 0; i < rowCount; i++) {
        filled[i] = rowStart[i + 1] - rowStart[i] - 1;
        for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
          const j = columns[k];
          const value = weight * values[k];
          const place = 2 * (k - rowStart[i]);
          const mirrored = 2 * filled[j]++;
          jacobian[fullStart[2 * i] + place] += value;
          jacobian[fullStart[2 * i + 1] + place + 1] += value;
          jacobian[fullStart[2 * j] + mirrored] += value;
          jacobian[fullStart[2 * j + 1] + mirrored + 1] += value;
        }
      }
    },
  };
}

/** −(p, ∇·v) − (∇·u, q), without the net flux that interpolated boundary values put into an enclosure. */
export function pressureForm(spaces: TaylorHood, enclosures: Enclosures): Form {
  const { kernel, at, matrix, x, y } = plainGradient(spaces);
  const { firstPressure } = spaces;
  const [p, q] = [x.subarray(firstPressure), y.subarray(firstPressure)];
  return {
    linear: true,
    add(residual, weight, u) {
      x.set(u);
      y.set(residual);
      kernel.addSaddleProducts(...at, -weight, x.byteOffset, p.byteOffset, y.byteOffset, q.byteOffset);
      enclosures.removeNetFlux(q);
      for (let i = 0; i < q.length; i++) q[i] += residual[firstPressure + i];
      residual.set(y);
    },
    addJacobian(jacobian, weight) {
      const { columns, values } = matrix;
      const { rowStart } = spaces.pattern();
      // The pressures end each velocity row, so those are filled from the back.
      const next = rowStart.slice(1);
      for (let k = values.length - 1; k >= 0; k--) {
        jacobian[rowStart[firstPressure] + k] -= weight * values[k];
        jacobian[--next[2 * columns[k >> 1] + (k & 1)]] -= weight * values[k];
      }
    },
  };
}

/** (αG, ∇v), where G is the L² projection of ∇u onto the pressure space. Its matrix is dense, and is never formed. */
export function largeScaleForm(spaces: TaylorHood, periodicPairs: Int32Array, alpha?: Float64Array): Form {
  const plain = plainGradient(spaces);
  const weighted = alpha ? gradientMatrix(spaces, alpha) : plain;
  const { pressure } = spaces;
  const n = pressure.nodeCount;
  const free = subspaceWithout(n, [], periodicLeaders(pressure, periodicPairs));
  const mass = new ReusedLu(symbolicFactorisationOn(pressure, free), "double");
  mass.factorise(massMatrix(pressure));
  return {
    linear: true,
    add(residual, weight, u) {
      plain.x.set(u);
      plain.kernel.testGradient(...plain.at, plain.x.byteOffset, plain.G.byteOffset);
      const { kernel, at, G, y } = weighted;
      for (let i = 0; i < 4 * n; i += n) mass.solve(plain.G.subarray(i, i + n), G.subarray(i, i + n));
      y.set(residual);
      kernel.addGradientLoad(...at, weight, G.byteOffset, y.byteOffset);
      residual.set(y);
    },
  };
}
