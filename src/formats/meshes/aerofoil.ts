// The orders in which aerofoil files list their points.
import { boundsOf, distance, type Point } from "../../mesh/geometry/curve.js";
import type { Refusal, Row } from "./point-table.js";

/** The points in order round the outline. `headings` are the lines above them. */
export function inOrder(rows: readonly Row[], headings: readonly string[], refusal: Refusal): Point[] {
  const listed = rows.map(({ point }) => point);
  const separator = listed.findIndex(([x, y]) => x === 999 && y === 999);
  if (separator > 0 && isUnit(listed.slice(0, separator))) {
    throw refusal(rows[separator].line, "A second element starts here. Give each element a file of its own.");
  }
  const points =
    fromOpenVsp(listed, headings, refusal) ?? fromLednicer(rows, refusal) ?? fromSurfaces(listed) ?? listed;
  if (!isCutShort(points)) return points;
  throw refusal(
    rows[rows.length - 1].line,
    "The file seems truncated: the aerofoil does not return to its trailing edge. Copy it again or, if a straight " +
      "side is meant to close it, repeat the first point at the end.",
  );
}

/** Two surfaces that start at the same end. */
function joined(points: readonly Point[], count: number): Point[] {
  return [...points.slice(0, count).reverse(), ...points.slice(count)];
}

function isUnit(points: readonly Point[]): boolean {
  return points.every(([x, y]) => Math.abs(x) <= 1.5 && Math.abs(y) <= 1.5);
}

/** OpenVSP heads its file with a flag and the counts, and lists only the upper surface of a symmetric section. */
function fromOpenVsp(points: readonly Point[], headings: readonly string[], refusal: Refusal): Point[] | undefined {
  const at = headings.findIndex((text) => /^\s*[01]\s+Sym/i.test(text));
  if (at < 0) return undefined;
  const [isSymmetric, upper, lower] = headings
    .slice(at)
    .filter((text) => text.trim() !== "")
    .map((text) => Number.parseInt(text, 10));
  const count = isSymmetric && points.length === upper ? upper : upper + (lower ?? 0);
  if (count !== points.length || !(upper > 0) || (!isSymmetric && !(lower > 0))) {
    throw refusal(at + 2, `The header announces ${count} points, but ${points.length} follow. Is the file truncated?`);
  }
  return joined(count === upper ? [...points, ...points.map(([x, y]): Point => [x, 0 - y])] : points, upper);
}

/** Lednicer's format counts the points of each surface, then lists both from the leading edge to the trailing edge. */
function fromLednicer([head, ...rows]: readonly Row[], refusal: Refusal): Point[] | undefined {
  const [upper, lower] = head.point;
  if (!head.point.every((count) => Number.isInteger(count) && count >= 0)) return undefined;
  const points = rows.map(({ point }) => point);
  const isCounted = upper + lower === points.length;
  if (Math.min(upper, lower) < 2) {
    const isOneWay = points.every(([x], i) => i === 0 || x > points[i - 1][0]);
    if (!isCounted || points.length < 5 || !(isUnit(points) || (isOneWay && points[points.length - 1][0] === 100))) {
      return undefined;
    }
    throw refusal(head.line, `This line counts ${upper} + ${lower} points, so a surface is missing. List both.`);
  }
  if (isCounted && distance(points[0], points[upper]) < 0.05 * distance(...boundsOf(points))) {
    return joined(points, upper);
  }
  // Otherwise these may be the coordinates of a first point, unless all the others lie along a unit chord.
  if (Math.min(upper, lower) < 5 || !isUnit(points)) return undefined;
  throw refusal(
    head.line,
    isCounted
      ? "The two surfaces that this line counts do not both start at the leading edge. Correct the counts or the order."
      : `This line announces ${upper} + ${lower} points, but ${points.length} follow. Is the file truncated?`,
  );
}

/** Without counts, two surfaces show in one jump back along the chord, and in ends that lie together. */
function fromSurfaces(points: readonly Point[]): Point[] | undefined {
  const [low, high] = boundsOf(points);
  const chord = high[0] - low[0];
  const jumps = [...points.keys()].filter((i) => i > 0 && Math.abs(points[i][0] - points[i - 1][0]) > 0.8 * chord);
  const [count] = jumps;
  if (jumps.length !== 1 || count < 4 || points.length - count < 4) return undefined;
  const isNear = (i: number, j: number): boolean => distance(points[i], points[j]) < 0.1 * chord;
  if (!isNear(0, count) || !isNear(count - 1, points.length - 1)) return undefined;
  return joined(points, count);
}

/** Whether an aerofoil of unit chord starts at its trailing edge and ends more than a step from it. */
function isCutShort(points: readonly Point[]): boolean {
  const [first, last] = [points[0], points[points.length - 1]];
  const [low, high] = boundsOf(points);
  const isAerofoil = Math.abs(first[0] - 1) < 0.01 && high[0] < 1.01 && low[0] > -0.01 && high[1] - low[1] < 0.4;
  const isSampled = points.every((point, i) => i === 0 || distance(points[i - 1], point) < 0.25);
  // A file may give its trailing edge once, and so end as far from it as the other surface's first station.
  const step = first[0] - (points.find(([x]) => x < first[0]) ?? first)[0];
  return isAerofoil && isSampled && first[0] - last[0] > Math.max(0.02, 1.25 * step);
}
