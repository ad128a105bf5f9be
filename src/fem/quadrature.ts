/** Points and weights: one coordinate per point on [0, 1], two on the triangle (0, 0), (1, 0), (0, 1). */
export interface Rule {
  readonly points: Float64Array;
  readonly weights: Float64Array;
}

/** The Gauss–Legendre rule on [0, 1], exact to degree 2n − 1. */
export function gaussRule(n: number): Rule {
  const rule = { points: new Float64Array(n), weights: new Float64Array(n) };
  for (let i = 0; i < n; i++) {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (n + 0.5));
    let slope = 1;
    // From this guess, Newton's method has reached rounding level well before its eighth step.
    for (let step = 0; step < 8; step++) {
      let below = 1;
      let value = x;
      for (let m = 2; m <= n; m++) [below, value] = [value, ((2 * m - 1) * x * value - (m - 1) * below) / m];
      slope = (n * (below - x * value)) / (1 - x * x);
      x -= value / slope;
    }
    rule.points[i] = (1 + x) / 2;
    rule.weights[i] = 1 / ((1 - x * x) * slope * slope);
  }
  return rule;
}

/** A weight, and the barycentric coordinates of the centroid (none), of (a, a, ·) or of (a, b, ·). */
type Orbit = readonly [weight: number, a?: number, b?: number];

/**
 * To degree 8: Dunavant (1985), "High degree efficient symmetrical Gaussian quadrature rules for the triangle". Those
 * of degree 10 and 11 are solutions of the same moment equations, with all points inside.
 */
const SYMMETRIC_RULES: readonly (readonly [degree: number, ...Orbit[]])[] = [
  [2, [1 / 3, 1 / 6]],
  [
    5,
    [9 / 40],
    [(155 - Math.sqrt(15)) / 1200, (6 - Math.sqrt(15)) / 21],
    [(155 + Math.sqrt(15)) / 1200, (6 + Math.sqrt(15)) / 21],
  ],
  [
    6,
    [0.11678627572637937, 0.24928674517091043],
    [0.05084490637020682, 0.06308901449150223],
    [0.08285107561837357, 0.05314504984481695, 0.3103524510337844],
  ],
  [
    8,
    [0.14431560767778717],
    [0.09509163426728462, 0.4592925882927232],
    [0.10321737053471824, 0.1705693077517602],
    [0.03245849762319808, 0.05054722831703098],
    [0.027230314174434993, 0.008394777409957605, 0.2631128296346381],
  ],
  [
    10,
    [0.08174332914628597],
    [0.013352968813149567, 0.03205537321694351],
    [0.04595796360474473, 0.14216110105656438],
    [0.025297757707288385, 0.02836766533993844, 0.1637017337371825],
    [0.06390490639642404, 0.14813288578382056, 0.32181299528883545],
    [0.03418464816295943, 0.02961988948872977, 0.36914678182781097],
  ],
  [
    11,
    [0.0866464737119916],
    [0.01749187594110727, 0.4953778898473073],
    [0.07114943891892085, 0.20912851276019268],
    [0.009847681747717812, 0.02766038701974006],
    [0.06813467117137383, 0.4386800529865064],
    [0.038374863042672666, 0.09960562492702807],
    [0.009177488351610657, 0.004880850473829993, 0.1463795694043915],
    [0.040548833952161197, 0.0455737750264715, 0.2847577255558018],
  ],
];

function orbitPoints([, a, b]: Orbit): number[] {
  if (a === undefined) return [1 / 3, 1 / 3];
  if (b === undefined) return [a, a, a, 1 - 2 * a, 1 - 2 * a, a];
  const c = 1 - a - b;
  return [a, b, b, a, a, c, c, a, b, c, c, b];
}

/** A rule with positive weights that is exact to the given degree. */
export function triangleRule(degree: number): Rule {
  const points: number[] = [];
  const weights: number[] = [];
  const [, ...orbits] = SYMMETRIC_RULES.find(([exact]) => exact >= degree) ?? [degree];
  for (const orbit of orbits) {
    points.push(...orbitPoints(orbit));
    while (2 * weights.length < points.length) weights.push(orbit[0] / 2);
  }
  if (orbits.length === 0) {
    // A square collapsed onto the triangle; its Jacobian raises the degree in one direction.
    const outer = gaussRule(Math.ceil((degree + 2) / 2));
    const inner = gaussRule(Math.ceil((degree + 1) / 2));
    outer.points.forEach((s, i) =>
      inner.points.forEach((r, j) => {
        points.push(s, (1 - s) * r);
        weights.push((1 - s) * outer.weights[i] * inner.weights[j]);
      }),
    );
  }
  return { points: Float64Array.from(points), weights: Float64Array.from(weights) };
}
