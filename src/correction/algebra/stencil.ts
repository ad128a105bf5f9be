/**
 * The weights with which values at the nodes give a derivative (0 for the value) of their interpolating polynomial at
 * a point. Each is that derivative of a Lagrange polynomial, built up one linear factor at a time.
 */
export function stencilWeights(nodes: readonly number[], at: number, derivative: number): number[] {
  const weights: number[] = [];
  const derivatives: number[] = [];
  for (let j = 0; j < nodes.length; j++) {
    for (let m = 0; m <= derivative; m++) derivatives[m] = m === 0 ? 1 : 0;
    for (let i = 0; i < nodes.length; i++) {
      for (let m = derivative; m >= 0 && i !== j; m--) {
        const lower = m > 0 ? m * derivatives[m - 1] : 0;
        derivatives[m] = ((at - nodes[i]) * derivatives[m] + lower) / (nodes[j] - nodes[i]);
      }
    }
    weights.push(derivatives[derivative]);
  }
  return weights;
}

/** The same for `count` nodes that are one apart. */
export function evenWeights(first: number, count: number, at: number, derivative: number): number[] {
  const nodes: number[] = [];
  for (let i = 0; i < count; i++) nodes.push(first + i);
  return stencilWeights(nodes, at, derivative);
}
