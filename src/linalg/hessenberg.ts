// Eigenvalues and eigenvectors of a small upper Hessenberg matrix, whose entry (i, j) is H[n·i + j]. See Golub and
// Van Loan (2013), "Matrix Computations", sections 7.5 and 7.6.
import { SolverError } from "../errors.js";
import {
  type Complex,
  type ComplexVector,
  complexVector,
  difference,
  modulus,
  product,
  quotient,
  scaleComplex,
  squareRoot,
} from "./complex.js";
import { maxNorm, norm } from "./vector.js";

const MAX_SWEEPS = 100;

const entry = ({ re, im }: ComplexVector, k: number): Complex => ({ re: re[k], im: im[k] });

/** By the QR algorithm. A real eigenvalue of a real matrix may get an imaginary part of the size of rounding. */
export function hessenbergEigenvalues(H: ComplexVector, n: number): Complex[] {
  const A = { re: H.re.slice(), im: H.im.slice() };
  const size = (i: number, j: number): number => Math.abs(A.re[n * i + j]) + Math.abs(A.im[n * i + j]);
  const floor = 1e-3 * Math.max(maxNorm(H.re), maxNorm(H.im));
  const values: Complex[] = [];
  for (let last = n - 1, sweeps = 0; last >= 0;) {
    let first = last;
    while (
      first > 0 &&
      size(first, first - 1) > Number.EPSILON * (size(first, first) + size(first - 1, first - 1) + floor)
    )
      first--;
    if (first === last) {
      values.push(entry(A, (n + 1) * last--));
      sweeps = 0;
    } else if (++sweeps > MAX_SWEEPS) {
      throw new SolverError("The QR algorithm did not converge. Check the scale of the data.");
    } else {
      const shift = wilkinsonShift(A, n, last);
      // An occasional other shift breaks the cycles of matrices such as permutations.
      const offset = sweeps % 10 === 0 ? size(last, last - 1) : 0;
      sweep(A, n, first, last, { re: shift.re + 0.75 * offset, im: shift.im + 0.5 * offset });
    }
  }
  return values;
}

/** The eigenvalue of the trailing block [a b; c d] nearer to d: d − bc / (t ± √(t² + bc)), with t = (a − d)/2. */
function wilkinsonShift(A: ComplexVector, n: number, last: number): Complex {
  const k = (n + 1) * last;
  const d = entry(A, k);
  const bc = product(entry(A, k - n), entry(A, k - 1));
  const t = product(difference(entry(A, k - n - 1), d), { re: 0.5, im: 0 });
  const square = product(t, t);
  const root = squareRoot({ re: square.re + bc.re, im: square.im + bc.im });
  const sign = t.re * root.re + t.im * root.im < 0 ? -1 : 1;
  const divisor = { re: t.re + sign * root.re, im: t.im + sign * root.im };
  return modulus(divisor) === 0 ? d : difference(d, quotient(bc, divisor));
}

/** The rotation [ā b̄; −b a] of two rows or columns. */
interface Rotation {
  readonly a: Complex;
  readonly b: Complex;
}

/** Rotates `count` pairs of entries, which lie `gap` apart, from `start` in steps of `stride`. */
function rotate(A: ComplexVector, { a, b }: Rotation, start: number, gap: number, stride: number, count: number): void {
  const { re, im } = A;
  const { re: ar, im: ai } = a;
  const { re: br, im: bi } = b;
  for (let p = start, end = start + count * stride; p < end; p += stride) {
    const xr = re[p];
    const xi = im[p];
    const yr = re[p + gap];
    const yi = im[p + gap];
    re[p] = ar * xr + ai * xi + br * yr + bi * yi;
    im[p] = ar * xi - ai * xr + br * yi - bi * yr;
    re[p + gap] = ar * yr - ai * yi - br * xr + bi * xi;
    im[p + gap] = ar * yi + ai * yr - br * xi - bi * xr;
  }
}

/** Overwrites a diagonal block with R, where A − σI = QR, and returns the rotations of Qᴴ. */
function triangularise(A: ComplexVector, n: number, first: number, last: number, shift: Complex): Rotation[] {
  const { re, im } = A;
  addToDiagonal(A, n, first, last, { re: -shift.re, im: -shift.im });
  const rotations: Rotation[] = [];
  for (let i = first; i < last; i++) {
    const k = (n + 1) * i;
    const length = Math.sqrt(re[k] ** 2 + im[k] ** 2 + re[k + n] ** 2 + im[k + n] ** 2);
    const a = length > 0 ? { re: re[k] / length, im: im[k] / length } : { re: 1, im: 0 };
    const b = length > 0 ? { re: re[k + n] / length, im: im[k + n] / length } : { re: 0, im: 0 };
    rotations.push({ a, b });
    rotate(A, { a, b }, k, n, 1, last - i + 1);
  }
  return rotations;
}

function addToDiagonal({ re, im }: ComplexVector, n: number, first: number, last: number, value: Complex): void {
  for (let i = first; i <= last; i++) {
    re[(n + 1) * i] += value.re;
    im[(n + 1) * i] += value.im;
  }
}

/** A ← RQ + σI, where A − σI = QR, on a diagonal block. */
function sweep(A: ComplexVector, n: number, first: number, last: number, shift: Complex): void {
  triangularise(A, n, first, last, shift).forEach(({ a, b }, j) => {
    const conjugate = { a: { re: a.re, im: -a.im }, b: { re: b.re, im: -b.im } };
    rotate(A, conjugate, (n + 1) * first + j, 1, n, j + 2);
  });
  addToDiagonal(A, n, first, last, shift);
}

/** The unit eigenvector of an eigenvalue θ, by two steps of inverse iteration with H − θI = QR. */
export function hessenbergEigenvector(H: ComplexVector, n: number, value: Complex): ComplexVector {
  const R = { re: H.re.slice(), im: H.im.slice() };
  const rotations = triangularise(R, n, 0, n - 1, value);
  const tiny = Number.EPSILON * (modulus(value) || 1);
  const y = complexVector(n);
  y.re.fill(1);
  for (let step = 0; step < 2; step++) {
    if (step > 0) rotations.forEach((rotation, i) => rotate(y, rotation, i, 1, 1, 1));
    for (let i = n - 1; i >= 0; i--) {
      let re = y.re[i];
      let im = y.im[i];
      for (let j = i + 1; j < n; j++) {
        re -= R.re[n * i + j] * y.re[j] - R.im[n * i + j] * y.im[j];
        im -= R.re[n * i + j] * y.im[j] + R.im[n * i + j] * y.re[j];
      }
      const pivot = entry(R, (n + 1) * i);
      const solved = quotient({ re, im }, modulus(pivot) > tiny ? pivot : { re: tiny, im: 0 });
      y.re[i] = solved.re;
      y.im[i] = solved.im;
    }
    scaleComplex(y, { re: 1 / Math.hypot(norm(y.re), norm(y.im)), im: 0 });
  }
  return y;
}
