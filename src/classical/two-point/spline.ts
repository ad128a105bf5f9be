import { BandLu } from "../../linalg/lu/band.js";
import { requireNodes } from "../core/windows.js";

/** @internal Replaces values at the nodes 0, 1, …, N by the slopes of their interpolant. */
export type Differentiate = (values: Float64Array) => void;

/**
 * @internal The interpolating spline S = Σ c_r·B(r, p) of odd degree p = 2m + 1, with no knot at the m nodes next to
 * each end. Its slope is Σ p(c_r − c_(r−1))/(t_(r+p) − t_r)·B(r, p − 1): de Boor (1978), "A practical guide to splines".
 */
export function splineSlopes(p: number, N: number): Differentiate {
  requireNodes(p + 1, N);
  const half = (p + 1) / 2;
  const t = new Float64Array(N + p + 2).map((_, j) => (j <= p ? 0 : j > N ? N : j - half));
  const rowStart = new Int32Array(N + 2).map((_, i) => i * (p + 1));
  const columns = new Int32Array(rowStart[N + 1]);
  const values = new Float64Array(columns.length);
  const slopeWeights = new Float64Array(columns.length);
  for (let i = 0; i <= N; i++) {
    const span = Math.max(p, Math.min(N, i + half));
    const at = rowStart[i];
    for (let j = 0; j <= p; j++) columns[at + j] = span - p + j;
    // The B-splines that do not vanish at node i are raised in place, from degree q − 1 to degree q.
    values[at] = 1;
    for (let q = 1; q <= p; q++) {
      let carried = 0;
      for (let j = 0; j < q; j++) {
        const r = span - q + 1 + j;
        const share = values[at + j] / (t[r + q] - t[r]);
        if (q === p) slopeWeights[at + j + 1] = p * share;
        values[at + j] = carried + (t[r + q] - i) * share;
        carried = (i - t[r]) * share;
      }
      values[at + q] = carried;
    }
  }
  const collocation = { rowCount: N + 1, rowStart, columns, values };
  const lu = new BandLu(collocation);
  lu.factorise(collocation);
  const c = new Float64Array(N + 1);
  return (v) => {
    lu.solve(v, c);
    for (let i = 0; i <= N; i++) {
      let sum = 0;
      for (let k = rowStart[i] + 1; k < rowStart[i + 1]; k++)
        sum += slopeWeights[k] * (c[columns[k]] - c[columns[k] - 1]);
      v[i] = sum;
    }
  };
}
