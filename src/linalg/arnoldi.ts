import { type Complex, type ComplexVector, complexVector, scaleComplex } from "./complex.js";
import { hessenbergEigenvalues, hessenbergEigenvector } from "./hessenberg.js";
import type { LinearMap } from "./krylov.js";
import { addScaled, combine, dot, norm, setScaled } from "./vector.js";

/** An approximate eigenvalue θ, and its unit vector x. */
export interface RitzPair {
  readonly value: Complex;
  /** ‖Ax − θx‖ */
  readonly residual: number;
  readonly vector: () => ComplexVector;
}

/** The two halves of an array, as the real and the imaginary part of one vector. */
export function halves(x: Float64Array): ComplexVector {
  return { re: x.subarray(0, x.length / 2), im: x.subarray(x.length / 2) };
}

/**
 * The decomposition AV = VH + βveᵀ, with V orthonormal: Arnoldi (1951), "The principle of minimized iterations in the
 * solution of the matrix eigenvalue problem". A complex operator acts on `halves`.
 */
export class Arnoldi {
  /** Whether the basis spans an invariant subspace, so that it cannot grow. */
  isComplete: boolean = false;
  readonly #apply: LinearMap;
  /** The real vectors for each step. A complex v is followed by iv, so that real inner products serve both cases. */
  readonly #parts: 1 | 2;
  readonly #basis: Float64Array[] = [];
  /** For each step, the weights of the basis in Av, and the length of the remainder. */
  readonly #columns: { weights: Float64Array; remainder: number }[] = [];

  constructor(apply: LinearMap, start: Float64Array, kind: "real" | "complex") {
    this.#apply = apply;
    this.#parts = kind === "real" ? 1 : 2;
    this.#append(start.slice());
  }

  get steps(): number {
    return this.#columns.length;
  }

  extendTo(steps: number): void {
    const basis = this.#basis;
    const projection = new Float64Array(basis[0].length);
    while (this.steps < steps && !this.isComplete) {
      const w = new Float64Array(projection.length);
      const weights = new Float64Array(basis.length);
      const removeFrom = (first: number): number => {
        const vectors = basis.slice(first);
        const products = innerProducts(vectors, w);
        addScaled(w, -1, combine(projection, products, vectors));
        products.forEach((value, i) => (weights[first + i] += value));
        return norm(w);
      };
      this.#apply(basis[basis.length - this.#parts], w);
      const initial = norm(w);
      // Most of w lies along the last vectors. With that part gone, one pass of Gram–Schmidt is usually enough.
      let remainder = removeFrom(Math.max(0, basis.length - 4));
      for (let pass = 0, before = Infinity; pass < 3 && remainder < 0.7 * before; pass++) {
        before = remainder;
        remainder = removeFrom(0);
      }
      this.isComplete = !(remainder > 1e-13 * initial);
      this.#columns.push({ weights, remainder });
      this.#append(w);
    }
  }

  ritzPairs(): RitzPair[] {
    const n = this.steps;
    const parts = this.#parts;
    const H = complexVector(n * n);
    this.#columns.forEach(({ weights, remainder }, j) => {
      weights.forEach((value, k) => ((k % parts === 0 ? H.re : H.im)[n * Math.floor(k / parts) + j] = value));
      if (j + 1 < n) H.re[n * (j + 1) + j] = remainder;
    });
    const beta = this.#columns[n - 1].remainder;
    return hessenbergEigenvalues(H, n).map((value) => {
      const y = hessenbergEigenvector(H, n, value);
      return { value, residual: beta * Math.hypot(y.re[n - 1], y.im[n - 1]), vector: () => this.#expand(y) };
    });
  }

  #append(v: Float64Array): void {
    setScaled(v, 1 / norm(v), v);
    this.#basis.push(v);
    if (this.#parts === 1) return;
    const turned = v.slice();
    scaleComplex(halves(turned), { re: 0, im: 1 });
    this.#basis.push(turned);
  }

  /** Vy */
  #expand({ re, im }: ComplexVector): ComplexVector {
    const sum = (weights: number[]): Float64Array =>
      combine(new Float64Array(this.#basis[0].length), weights, this.#basis.slice(0, weights.length));
    if (this.#parts === 1) return { re: sum([...re]), im: sum([...im]) };
    return halves(sum([...re].flatMap((value, i) => [value, im[i]])));
  }
}

/** Vᵀw, four vectors to a pass over w. */
function innerProducts(basis: readonly Float64Array[], w: Float64Array): number[] {
  const products: number[] = [];
  for (let j = 0; j + 4 <= basis.length; j += 4) {
    const [a, b, c, d] = basis.slice(j, j + 4);
    let wa = 0;
    let wb = 0;
    let wc = 0;
    let wd = 0;
    for (let i = 0, n = w.length; i < n; i++) {
      const value = w[i];
      wa += value * a[i];
      wb += value * b[i];
      wc += value * c[i];
      wd += value * d[i];
    }
    products.push(wa, wb, wc, wd);
  }
  return products.concat(basis.slice(products.length).map((v) => dot(v, w)));
}
