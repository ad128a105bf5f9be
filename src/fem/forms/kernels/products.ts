// Products with stored matrices. `rowStart` and `columns` are a CSR pattern over nodes. Where the field is a vector, a
// node's two components are one SIMD pair, so each entry is read once for both.
// A gradient matrix has a pair in each entry, such as ((∂ₓφⱼ, ψᵢ), (∂ᵧφⱼ, ψᵢ)).
// A symmetric matrix is stored as the lower triangle L with A = L + Lᵀ, which halves what must be read.

function multiplyAdd(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** y += weight·A u, where each entry of A is a block of one or two rows and columns. */
export function addBlockProduct(
  rows: usize,
  rowStart: usize,
  columns: usize,
  values: usize,
  height: usize,
  width: usize,
  weight: f64,
  u: usize,
  y: usize,
): void {
  const size = height * width * 8;
  for (let i: usize = 0; i < rows; i++) {
    const first = load<usize>(rowStart + 4 * i);
    const end = columns + 4 * load<usize>(rowStart + 4 * i, 4);
    for (let c: usize = 0; c < height; c++, y += 8) {
      let entry = values + size * first + width * c * 8;
      let column = columns + 4 * first;
      let sum: f64 = 0;
      if (width === 1) {
        for (; column < end; column += 4, entry += size)
          sum += load<f64>(entry) * load<f64>(u + 8 * load<usize>(column));
      } else {
        let pair = f64x2.splat(0);
        for (; column < end; column += 4, entry += size)
          pair = multiplyAdd(pair, v128.load(entry), v128.load(u + 16 * load<usize>(column)));
        sum = f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
      }
      store<f64>(y, load<f64>(y) + weight * sum);
    }
  }
}

/** y += weight·A u, for a symmetric matrix A on both components. */
export function addSymmetricProduct(
  rows: usize,
  rowStart: usize,
  columns: usize,
  lower: usize,
  weight: f64,
  u: usize,
  y: usize,
): void {
  const factor = f64x2.splat(weight);
  for (let i: usize = 0, column = columns; i < rows; i++) {
    const own = f64x2.mul(factor, v128.load(u + 16 * i));
    let sum = f64x2.splat(0);
    for (const end = columns + 4 * load<usize>(rowStart + 4 * i, 4); column < end; column += 4, lower += 8) {
      const node = load<usize>(column) * 16;
      const entry = v128.load64_splat(lower);
      sum = multiplyAdd(sum, entry, v128.load(u + node));
      v128.store(y + node, multiplyAdd(v128.load(y + node), entry, own));
    }
    v128.store(y + 16 * i, multiplyAdd(v128.load(y + 16 * i), factor, sum));
  }
}

/** uᵀA u, for the same. */
export function symmetricEnergy(rows: usize, rowStart: usize, columns: usize, lower: usize, u: usize): f64 {
  let total = f64x2.splat(0);
  for (let i: usize = 0, column = columns; i < rows; i++) {
    let sum = f64x2.splat(0);
    for (const end = columns + 4 * load<usize>(rowStart + 4 * i, 4); column < end; column += 4, lower += 8) {
      sum = multiplyAdd(sum, v128.load64_splat(lower), v128.load(u + 16 * load<usize>(column)));
    }
    total = multiplyAdd(total, sum, v128.load(u + 16 * i));
  }
  return 2 * (f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1));
}

/** y += weight·(p, ∇·v) and q += weight·(∇·u, ψ), in one pass over the gradient matrix. */
export function addSaddleProducts(
  rows: usize,
  rowStart: usize,
  columns: usize,
  gradient: usize,
  weight: f64,
  u: usize,
  p: usize,
  y: usize,
  q: usize,
): void {
  let k: usize = 0;
  for (let i: usize = 0; i < rows; i++) {
    const pressure = f64x2.splat(weight * load<f64>(p + 8 * i));
    let sum = f64x2.splat(0);
    for (const end = load<usize>(rowStart + 4 * i, 4); k < end; k++) {
      const node = load<usize>(columns + 4 * k) * 16;
      const entry = v128.load(gradient + 16 * k);
      sum = multiplyAdd(sum, entry, v128.load(u + node));
      v128.store(y + node, multiplyAdd(v128.load(y + node), entry, pressure));
    }
    store<f64>(q + 8 * i, load<f64>(q + 8 * i) + weight * (f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1)));
  }
}

/** G = (∇u, ψ), as four vectors one after the other: ∂ₓu, ∂ₓv, ∂ᵧu and ∂ᵧv. */
export function testGradient(rows: usize, rowStart: usize, columns: usize, gradient: usize, u: usize, G: usize): void {
  let k: usize = 0;
  for (let i: usize = 0; i < rows; i++) {
    let dx = f64x2.splat(0);
    let dy = dx;
    for (const end = load<usize>(rowStart + 4 * i, 4); k < end; k++) {
      const velocity = v128.load(u + 16 * load<usize>(columns + 4 * k));
      dx = multiplyAdd(dx, v128.load64_splat(gradient + 16 * k), velocity);
      dy = multiplyAdd(dy, v128.load64_splat(gradient + 16 * k, 8), velocity);
    }
    store<f64>(G + 8 * i, f64x2.extract_lane(dx, 0));
    store<f64>(G + 8 * (i + rows), f64x2.extract_lane(dx, 1));
    store<f64>(G + 8 * (i + 2 * rows), f64x2.extract_lane(dy, 0));
    store<f64>(G + 8 * (i + 3 * rows), f64x2.extract_lane(dy, 1));
  }
}

/** y += weight·(G, ∇v), the transpose of `testGradient`. */
export function addGradientLoad(
  rows: usize,
  rowStart: usize,
  columns: usize,
  gradient: usize,
  weight: f64,
  G: usize,
  y: usize,
): void {
  let k: usize = 0;
  for (let i: usize = 0; i < rows; i++) {
    const dx = f64x2(weight * load<f64>(G + 8 * i), weight * load<f64>(G + 8 * (i + rows)));
    const dy = f64x2(weight * load<f64>(G + 8 * (i + 2 * rows)), weight * load<f64>(G + 8 * (i + 3 * rows)));
    for (const end = load<usize>(rowStart + 4 * i, 4); k < end; k++) {
      const at = y + 16 * load<usize>(columns + 4 * k);
      const sum = multiplyAdd(v128.load(at), v128.load64_splat(gradient + 16 * k), dx);
      v128.store(at, multiplyAdd(sum, v128.load64_splat(gradient + 16 * k, 8), dy));
    }
  }
}
