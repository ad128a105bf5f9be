import { addScaled, combine, dot, norm, setScaled } from "../../linalg/vector.js";

/**
 * Anderson (1965), "Iterative procedures for nonlinear integral equations". Given the latest input x of a map and its
 * image, the function returns the next input: the mixture of recent images whose residuals cancel best. Only the first
 * `judged` values count in a residual.
 */
export function anderson(depth: number, judged: number): (x: Float64Array, image: Float64Array) => Float64Array {
  const history: { image: Float64Array; residual: Float64Array }[] = [];
  return (x, image) => {
    const residual = combine(new Float64Array(judged), [1, -1], [image, x]);
    const next = image.slice();
    // Gram–Schmidt on the changes of the residual, with the changes of the image carried along.
    const basis: typeof history = [];
    for (const old of history) {
      const change = {
        residual: combine(new Float64Array(judged), [1, -1], [residual, old.residual]),
        image: combine(new Float64Array(x.length), [1, -1], [image, old.image]),
      };
      const before = norm(change.residual);
      for (const unit of basis) {
        const share = dot(unit.residual, change.residual);
        for (const part of ["residual", "image"] as const) addScaled(change[part], -share, unit[part]);
      }
      const length = norm(change.residual);
      if (!(length > 1e-6 * before)) continue;
      for (const part of Object.values(change)) setScaled(part, 1 / length, part);
      basis.push(change);
      addScaled(next, -dot(change.residual, residual), change.image);
    }
    history.unshift({ image, residual });
    history.splice(depth);
    return next;
  };
}
