export type Point = readonly [number, number];

/** A smooth curve, for parameters from 0 to 1. */
export interface Curve {
  readonly at: (t: number) => Point;
  readonly isStraight: boolean;
  /** The parameters of the data that it passes through, ascending. No detail hides between them. */
  readonly knots: readonly number[];
}

export const DEGREE: number = Math.PI / 180;

export function distance([x0, y0]: Point, [x1, y1]: Point): number {
  return Math.hypot(x1 - x0, y1 - y0);
}

/** The angle in [−π, π] by which the path a, b, c turns left at b. */
export function turn(a: Point, b: Point, c: Point): number {
  const [ux, uy, vx, vy] = [b[0] - a[0], b[1] - a[1], c[0] - b[0], c[1] - b[1]];
  return Math.atan2(ux * vy - uy * vx, ux * vx + uy * vy);
}

/** The area of a polygon, negative if it runs clockwise. */
export function signedArea(points: readonly Point[]): number {
  const [x0, y0] = points[0];
  return points.reduce((area, [x, y], i) => {
    const next = points[(i + 1) % points.length];
    return area + ((x - x0) * (next[1] - y0) - (y - y0) * (next[0] - x0)) / 2;
  }, 0);
}

/** The least x and y of some points, then the greatest. */
export function boundsOf(points: readonly Point[]): [Point, Point] {
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) {
    [left, bottom, right, top] = [Math.min(left, x), Math.min(bottom, y), Math.max(right, x), Math.max(top, y)];
  }
  return [
    [left, bottom],
    [right, top],
  ];
}

/** Measured from the nearer end, so that the line from b to a has the same points to the last bit. */
export function line(a: Point, b: Point): Curve {
  const from = (p: Point, q: Point, t: number): Point => [p[0] + t * (q[0] - p[0]), p[1] + t * (q[1] - p[1])];
  const middle: Point = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
  return { at: (t) => (t < 0.5 ? from(a, b, t) : t > 0.5 ? from(b, a, 1 - t) : middle), isStraight: true, knots: [] };
}

export function smoothCurve(at: (t: number) => Point, knots: readonly number[] = []): Curve {
  return { at, isStraight: false, knots };
}

/** The part of a curve between two parameters. It runs backwards if the first is the greater. */
export function portion({ at, isStraight, knots }: Curve, from: number, to: number): Curve {
  if (isStraight) return line(at(from), at(to));
  const inside = knots.map((t) => (t - from) / (to - from)).filter((t) => t > 0 && t < 1);
  return smoothCurve((t) => at((1 - t) * from + t * to), from < to ? inside : inside.reverse());
}

/** The parameter, between `from` and `to`, of the point that is as far from p as from q. */
export function parameterBetween({ at }: Curve, from: number, to: number, p: Point, q: Point): number {
  const [dx, dy, middleX, middleY] = [q[0] - p[0], q[1] - p[1], (p[0] + q[0]) / 2, (p[1] + q[1]) / 2];
  const side = (t: number): number => {
    const [x, y] = at(t);
    return (x - middleX) * dx + (y - middleY) * dy;
  };
  return side(from) < side(to) ? rootOf(side, from, to) : rootOf(side, to, from);
}

/** The parameter, between `from` and `to`, of the point at a given distance from the point at `from`. */
export function parameterAtDistance({ at }: Curve, from: number, to: number, radius: number): number {
  const centre = at(from);
  return rootOf((t) => distance(centre, at(t)) - radius, from, to);
}

/** The number of ascending values that are at most `value`. */
export function rank(values: ArrayLike<number>, value: number): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Bisection, from arguments at which f is negative and positive. */
export function rootOf(f: (t: number) => number, negative: number, positive: number): number {
  while (Math.abs(positive - negative) > Number.EPSILON) {
    const middle = (negative + positive) / 2;
    if (f(middle) < 0) negative = middle;
    else positive = middle;
  }
  return (negative + positive) / 2;
}
