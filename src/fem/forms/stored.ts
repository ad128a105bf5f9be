// Linear, constant forms, as matrices that are assembled once and kept in a kernel's memory.
import { type Csr, lowerHalf } from "../../linalg/csr.js";
import { combine } from "../../linalg/vector.js";
import { type Binary, workspace } from "../../linalg/workspace.js";
import { oncePer } from "../../memo.js";
import { couplingOf } from "../coupling.js";
import type { Field, Layout } from "../layout.js";
import { type Block, blocksOf } from "./blocks.js";
import { quadratureDegree } from "./degree.js";
import { deferred, type Form, type Integral, type WeightedForm } from "./form.js";
import { matrixAssembler } from "./integrate.js";
import { nonlinearForm, requireFinite } from "./matrix-free.js";
import { binary } from "./products.wasm.js";
import { ADD_TO_JACOBIAN } from "./stored-jacobian.js";
import { UNKNOWN } from "./symbols.js";

/** The number of rows, then where the row starts, the columns and the values are. */
type MatrixAt = readonly [rows: number, rowStart: number, columns: number, values: number];

interface ProductKernel {
  addBlockProduct(...call: [...MatrixAt, height: number, width: number, weight: number, u: number, y: number]): void;
  addSymmetricProduct(...call: [...MatrixAt, weight: number, u: number, y: number]): void;
  symmetricEnergy(...call: [...MatrixAt, u: number]): number;
  addSaddleProducts(...call: [...MatrixAt, weight: number, u: number, p: number, y: number, q: number]): void;
  testGradient(...call: [...MatrixAt, u: number, G: number]): void;
  addGradientLoad(...call: [...MatrixAt, weight: number, G: number, y: number]): void;
}

/** A matrix in a kernel's memory, with room for a vector x and its image y. */
export interface Resident {
  readonly kernel: ProductKernel;
  readonly at: MatrixAt;
  readonly matrix: Csr;
  readonly x: Float64Array;
  readonly y: Float64Array;
}

export function resident(source: Csr, size: number): Resident {
  const { kernel, arrays } = workspace(binary as Binary<ProductKernel>, {
    rowStart: [Int32Array, source.rowStart.length],
    columns: [Int32Array, source.columns.length],
    values: [Float64Array, source.values.length],
    x: [Float64Array, size],
    y: [Float64Array, size],
  });
  const { rowStart, columns, values, x, y } = arrays;
  rowStart.set(source.rowStart);
  columns.set(source.columns);
  values.set(source.values);
  const at = [source.rowCount, rowStart.byteOffset, columns.byteOffset, values.byteOffset] as const;
  return { kernel, at, matrix: { rowCount: source.rowCount, rowStart, columns, values }, x, y };
}

/**
 * The matrix of an integral from one field to another, on the coupling of their spaces. Each entry is a small block, by
 * rows. The default rule is exact for a mass matrix, on curved cells too.
 */
export function assembleBlock(
  layout: Layout,
  integral: Integral,
  test: Field,
  trial: Field,
  isScalar: boolean = false,
): Csr {
  const { pattern } = couplingOf(test.space, trial.space);
  const width = isScalar ? 1 : trial.components;
  const stride = isScalar ? 1 : test.components * width;
  const values = new Float64Array(stride * pattern.columns.length);
  const own = quadratureDegree([integral.integrand], ({ field }) => layout.fields[field].space.element);
  const least = 2 * Math.max(test.space.element.degree, trial.space.element.degree);
  const degree = integral.degree ?? Math.max(own, least + (layout.mesh.midpoints || integral.edges ? 2 : 0));
  matrixAssembler([layout], { ...integral, degree }, UNKNOWN, (_test, c, _trial, d) => ({
    stride,
    shift: c * width + d,
  }))(values, 1, 0);
  requireFinite(values, integral);
  return { ...pattern, values };
}

const knownForms = oncePer<Layout, Map<string, Form>>(() => new Map());

/** The forms of a linear, constant integral. Those with constant factors are shared by all of a layout's integrals. */
export function storedForms(layout: Layout, integral: Integral): WeightedForm[] {
  // Too few entries would be filled to pay for reading a whole matrix.
  if (integral.edges) return [{ form: { ...nonlinearForm([layout], integral), kind: "matrix" }, weight: 1 }];
  return blocksOf(integral.integrand, layout).map(({ structure, key, weight, stored, integrand, ...block }) => {
    const [test, trial] = [block.test, block.trial].map((field) => layout.fields[field]);
    const build = (): Form => {
      // The default rule is exact for constant factors.
      const part = { ...integral, integrand: stored, degree: key ? undefined : integral.degree };
      const matrix = assembleBlock(layout, part, test, trial, structure === "symmetric");
      return blockForm({ layout, structure, test, trial }, structure === "symmetric" ? lowerHalf(matrix) : matrix);
    };
    const form = knownForms(layout).get(key ?? "") ?? deferred("matrix", build, { integrand });
    if (key) knownForms(layout).set(key, form);
    return { form, weight };
  });
}

interface Shape {
  readonly layout: Layout;
  readonly structure: Block["structure"];
  readonly test: Field;
  readonly trial: Field;
}

function blockForm(shape: Shape, source: Csr): Form {
  const { layout, structure, test, trial } = shape;
  const first = Math.min(test.start, trial.start);
  const end = Math.max(test.end, trial.end);
  const { kernel, at, matrix, x, y } = resident(source, end - first);
  const address = (vector: Float64Array, { start }: Field): number => vector.byteOffset + 8 * (start - first);
  const [u, p] = [trial, test].map((field) => address(x, field));
  const [v, q] = [trial, test].map((field) => address(y, field));
  const addProduct = {
    general: (weight: number) => kernel.addBlockProduct(...at, test.components, trial.components, weight, u, q),
    symmetric: (weight: number) => kernel.addSymmetricProduct(...at, weight, u, v),
    saddle: (weight: number) => kernel.addSaddleProducts(...at, weight, u, p, v, q),
  }[structure];
  return {
    kind: "matrix",
    summable: { values: matrix.values, sum: summerFor(shape, matrix) },
    add(residual, weight, values) {
      x.set(values.subarray(first, end));
      y.set(residual.subarray(first, end));
      addProduct(weight);
      residual.set(y, first);
    },
    energy:
      structure === "symmetric"
        ? (values) => {
            x.set(values.subarray(first, end));
            return kernel.symmetricEnergy(...at, u);
          }
        : undefined,
    addJacobian: (jacobian, weight) => ADD_TO_JACOBIAN[structure](layout, test, trial, matrix, jacobian, weight),
  };
}

type Summer = NonNullable<Form["summable"]>["sum"];
const summers = oncePer<Layout, Map<string, Summer>>(() => new Map());

/** Weighted sums of the blocks of one shape. The stages of a run nearly always ask for the same one. */
function summerFor(shape: Shape, pattern: Csr): Summer {
  const key = `${shape.structure} ${shape.test.start} ${shape.trial.start}`;
  let latest: { weights: readonly number[]; parts: readonly Float64Array[]; form: Form } | undefined;
  const sum: Summer = (weights, parts) => {
    if (
      latest?.parts.length !== parts.length ||
      latest.parts.some((part, i) => part !== parts[i] || latest?.weights[i] !== weights[i])
    ) {
      // Every system is bound again before it is next solved, so the form can be reused.
      const form = latest?.form ?? blockForm(shape, pattern);
      if (form.summable) combine(form.summable.values, weights, parts);
      latest = { weights, parts, form };
    }
    return latest.form;
  };
  const known = summers(shape.layout);
  if (!known.has(key)) known.set(key, sum);
  return known.get(key) ?? sum;
}
