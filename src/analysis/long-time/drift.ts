import { average, range } from "./signal.js";

/** A slower approach is not told from a trend. It is tried again with longer strides. */
const SLOWEST_RATIO = 0.8;
/** Allows for a slower mode that the fastest still hides. */
const SAFETY = 1.5;
/** A change that is not seen to die away is taken to go on for this many more terms. */
export const HORIZON: number = 60;
const FEWEST_SCATTERED = 6;

/** The sum of all later changes, if three successive ones shrink by a ratio q: d₁q³/(1 − q). Else infinity. */
export function geometricTail([first, second, third]: readonly number[]): number {
  const q = Math.max(second / first, third / second);
  return q <= SLOWEST_RATIO ? (SAFETY * first * q ** 3) / (1 - q) : Infinity;
}

/**
 * A bound on the distance from the last term of a sequence to its limit. It is the least of what follows from a
 * geometric approach, from a change that goes on, and from scatter without a trend.
 */
export function remainingDrift(terms: readonly number[], noise: number): number {
  const n = terms.length;
  const latest = terms.slice(n > 3 ? -3 : -2);
  if (range(latest) <= noise) return range(latest);
  let bound = (HORIZON * range(latest)) / (latest.length - 1);
  for (let stride = 1; 3 * stride < n; stride *= 2) {
    const changes = [2, 1, 0].map((age) => Math.abs(terms[n - 1 - age * stride] - terms[n - 1 - (age + 1) * stride]));
    bound = Math.min(bound, geometricTail(changes));
  }
  const half = Math.max(FEWEST_SCATTERED / 2, Math.floor(n / 6));
  if (n >= 2 * half) {
    const scatter = range(terms.slice(-2 * half));
    // A straight line moves the mean of its halves by more than half of its range.
    const trend = Math.abs(average(terms.slice(-half)) - average(terms.slice(-2 * half, -half)));
    if (trend <= scatter / 3) bound = Math.min(bound, scatter);
  }
  // The crest of a slow beat looks like a limit, but the terms have been nearer to it before.
  let nearest = Infinity;
  for (const term of terms.slice(-Math.ceil(n / 3))) {
    const distance = Math.abs(term - terms[n - 1]);
    bound = Math.max(bound, distance - nearest);
    nearest = Math.min(nearest, distance);
  }
  return bound;
}
