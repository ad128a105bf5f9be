import { InputError } from "../../errors.js";
import { equals, type Expression } from "../../expression/expression.js";
import { scalarMatrix } from "../../fem/forms/compile.js";
import { cellData } from "../../fem/forms/data.js";
import type { Form } from "../../fem/forms/form.js";
import { assembleBlock } from "../../fem/forms/stored.js";
import { fieldValues, type Layout } from "../../fem/layout.js";
import { rowFactorisation } from "../../fem/sparsity.js";
import { periodicLeaders } from "../../fem/topology.js";
import { ReusedLu } from "../../linalg/lu/reused-lu.js";
import { subspaceWithout } from "../../linalg/subspace.js";
import type { Csr } from "../../linalg/csr.js";
import { rowMatrix } from "../../linalg/matrix.js";
import { Arena, type Binary, functionsOf, kernelOn } from "../../linalg/workspace.js";
import { lazy } from "../../memo.js";
import { binary } from "./gradients.wasm.js";
import { flowIntegrand } from "./weak-form.js";

/** The number of rows, then where the row starts, the columns and the values are. */
type MatrixAt = readonly [rows: number, rowStart: number, columns: number, values: number];

interface GradientKernel {
  testGradient(...call: [...MatrixAt, u: number, G: number]): void;
  addGradientLoad(...call: [...MatrixAt, weight: number, G: number, y: number]): void;
}

/** A matrix in a kernel's memory, with room for a vector x and its image y. */
interface Resident {
  readonly kernel: GradientKernel;
  readonly at: MatrixAt;
  readonly x: Float64Array;
  readonly y: Float64Array;
}

function resident(source: Csr, size: number): Resident {
  const { memory, arrays } = new Arena().allocate({
    rowStart: [Int32Array, source.rowStart.length],
    columns: [Int32Array, source.columns.length],
    values: [Float64Array, source.values.length],
    x: [Float64Array, size],
    y: [Float64Array, size],
  });
  const { rowStart, columns, values, x, y } = arrays;
  for (const name of ["rowStart", "columns", "values"] as const) arrays[name].set(source[name]);
  const at = [source.rowCount, rowStart.byteOffset, columns.byteOffset, values.byteOffset] as const;
  return { kernel: functionsOf(kernelOn(binary as Binary<GradientKernel>, memory)), at, x, y };
}

/** (αG, ∇v), where G is the L² projection of ∇u onto the pressure space. Its matrix is dense, and is never formed. */
export function largeScaleForm(layout: Layout, periodicPairs: Int32Array, alpha: Expression): Form {
  if (layout.mesh.isAxisymmetric)
    throw new InputError(
      'The large scales of "sav-ddc" and "sav-bdf" are not available with physics.axisymmetric. Choose another scheme.',
    );
  const add = lazy(() => largeScaleProduct(layout, periodicPairs, alpha));
  return { kind: "matrix", add: (...call) => add()(...call) };
}

function largeScaleProduct(layout: Layout, periodicPairs: Int32Array, alpha: Expression): Form["add"] {
  const [velocity, pressure] = layout.fields;
  const { space } = pressure;
  const n = space.nodeCount;
  const gradientMatrix = (factor: Expression): Resident =>
    resident(
      assembleBlock(layout, { integrand: flowIntegrand("factor * q * div(u)", { factor }) }, pressure, velocity),
      Math.max(velocity.end, 4 * n),
    );
  const plain = gradientMatrix(cellData(1));
  const weighted = equals(alpha, 1) ? plain : gradientMatrix(alpha);
  const free = subspaceWithout(n, [], periodicLeaders(space, periodicPairs));
  const mass = new ReusedLu(rowFactorisation(space, free), "double");
  mass.factorise(rowMatrix(scalarMatrix(space, "u * v")));
  return (residual, weight, u) => {
    plain.x.set(fieldValues(velocity, u));
    plain.kernel.testGradient(...plain.at, plain.x.byteOffset, plain.y.byteOffset);
    const { kernel, at, x: G, y } = weighted;
    for (let i = 0; i < 4 * n; i += n) mass.solve(plain.y.subarray(i, i + n), G.subarray(i, i + n));
    y.set(fieldValues(velocity, residual));
    kernel.addGradientLoad(...at, weight, G.byteOffset, y.byteOffset);
    residual.set(fieldValues(velocity, y));
  };
}
