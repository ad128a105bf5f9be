export function dot(x: Float64Array, y: Float64Array): number {
  // Two sums halve the chain of dependent additions.
  const n = x.length;
  let even = n % 2 === 1 ? x[n - 1] * y[n - 1] : 0;
  let odd = 0;
  for (let i = 1; i < n; i += 2) {
    even += x[i - 1] * y[i - 1];
    odd += x[i] * y[i];
  }
  return even + odd;
}

export function norm(x: Float64Array): number {
  return Math.sqrt(dot(x, x));
}

/** The largest magnitude in x[start..end), or NaN if there is one. */
export function maxNorm(x: Float64Array, start: number = 0, end: number = x.length): number {
  let largest = 0;
  for (let i = start; i < end; i++) {
    const magnitude = Math.abs(x[i]);
    if (!(magnitude <= largest)) {
      if (Number.isNaN(magnitude)) return NaN;
      largest = magnitude;
    }
  }
  return largest;
}

/** The largest difference between x and y in their first `count` values. */
export function maxDistance(x: Float64Array, y: Float64Array, count: number): number {
  let largest = 0;
  for (let i = 0; i < count; i++) {
    const distance = Math.abs(x[i] - y[i]);
    if (distance > largest) largest = distance;
  }
  return largest;
}

/** y += a·x */
export function addScaled(y: Float64Array, a: number, x: Float64Array): void {
  for (let i = 0, n = y.length; i < n; i++) y[i] += a * x[i];
}

/** y = a·x */
export function setScaled(y: Float64Array, a: number, x: Float64Array): void {
  for (let i = 0, n = y.length; i < n; i++) y[i] = a * x[i];
}

/** y = Σ weights[j]·vectors[j], up to four vectors to a pass. y must not be among them. */
export function combine(y: Float64Array, weights: readonly number[], vectors: readonly Float64Array[]): Float64Array {
  const count = vectors.length;
  if (count === 0) return y.fill(0);
  const first = Math.min(count, 4);
  if (first === 1) setScaled(y, weights[0], vectors[0]);
  else if (first === 2) setPair(y, weights[0], vectors[0], weights[1], vectors[1]);
  else
    setFour(
      y,
      weights[0],
      vectors[0],
      weights[1],
      vectors[1],
      weights[2],
      vectors[2],
      weights[3] ?? 0,
      vectors[3] ?? vectors[2],
    );
  for (let j = first; j < count; j += 3) {
    if (j + 1 === count) addScaled(y, weights[j], vectors[j]);
    else
      setFour(
        y,
        1,
        y,
        weights[j],
        vectors[j],
        weights[j + 1],
        vectors[j + 1],
        weights[j + 2] ?? 0,
        vectors[j + 2] ?? y,
      );
  }
  return y;
}

type Vector = Float64Array;

function setPair(y: Vector, a: number, u: Vector, b: number, v: Vector): void {
  for (let i = 0, n = y.length; i < n; i++) y[i] = a * u[i] + b * v[i];
}

function setFour(
  y: Vector,
  a: number,
  u: Vector,
  b: number,
  v: Vector,
  c: number,
  w: Vector,
  d: number,
  z: Vector,
): void {
  for (let i = 0, n = y.length; i < n; i++) y[i] = a * u[i] + b * v[i] + (c * w[i] + d * z[i]);
}

/** Turns counts, stored from index 1 on, into start offsets. */
export function accumulate(counts: Int32Array): Int32Array {
  for (let i = 1; i < counts.length; i++) counts[i] += counts[i - 1];
  return counts;
}
