import { InputError } from "../../errors.js";
import { boundsOf, distance, type Point } from "../../mesh/geometry/curve.js";
import { toUtf8 } from "../text/text.js";

interface Row {
  readonly line: number;
  readonly point: Point;
}

type Refusal = (line: number, text: string) => InputError;

const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][+-]?\d+)?$/i;

/**
 * The points of an outline in a coordinate file, in order along it. The file has x and y on each line, below any title
 * or header: a CSV table, or an aerofoil in the format of Selig or Lednicer.
 */
export function readOutline(bytes: Uint8Array, fileName: string): Point[] {
  const refusal: Refusal = (line, text) => new InputError(`${fileName}, line ${line}: ${text}`);
  // Only a title can be in a legacy code page, and nothing is taken from it.
  const lines = new TextDecoder().decode(toUtf8(bytes, fileName)).split(/\r\n?|\n/);
  const rows: Row[] = [];
  let headings = 0;
  let isYFirst = false;
  for (const [i, text] of lines.entries()) {
    const fields = fieldsOf(text);
    if (fields.length === 0) continue;
    if (rows.length === 0 && isHeading(fields, headings++ === 0)) {
      isYFirst = /^y\b/i.test(fields[0]) && fields.some((field) => /^x\b/i.test(field));
      continue;
    }
    const [first, second] = numbersOf(fields, (fault) => refusal(i + 1, fault));
    rows.push({ line: i + 1, point: isYFirst ? [second, first] : [first, second] });
  }
  if (rows.length < 3) {
    throw new InputError(
      `${fileName}: An outline needs three or more lines with x and y, but this has ${rows.length}.`,
    );
  }
  const points = fromLednicer(rows, refusal) ?? rows.map(({ point }) => point);
  if (isCutShort(points)) {
    throw refusal(
      rows[rows.length - 1].line,
      "The file seems truncated: the aerofoil does not return to its trailing edge. Copy it again or, if a straight " +
        "side is meant to close it, repeat the first point at the end.",
    );
  }
  return points;
}

/** A comma is a decimal mark where something else parts the columns. */
function fieldsOf(line: string): string[] {
  // A spreadsheet's errors, such as #N/A and #DIV/0!, are no comments.
  const text = line
    .replace(/#(?!N\/A|[A-Z/0]+[!?]).*/, "")
    .normalize("NFKC")
    .replaceAll("\u2212", "-");
  const unquoted = text.replaceAll(/"\s*([^\s",]*),([^\s",]+)\s*"/g, "$1.$2").replaceAll(/["']/g, "");
  const words = unquoted.split(/[\s;|]+/).filter(Boolean);
  const hasDecimalCommas = words.length > 1 && words.every((word) => NUMBER.test(word.replace(/(?<=\d),(?=\d)/, ".")));
  return words.flatMap((word) => (hasDecimalCommas ? word.replace(",", ".") : word.split(",").filter(Boolean)));
}

/**
 * Tells a title or a header from a damaged first row, which must not be skipped. A title may hold numbers, as in
 * "2412" or "Clark Y 11.7", but a line below it that holds a decimal is data.
 */
function isHeading(fields: readonly string[], isFirst: boolean): boolean {
  if (fields.length > 1 && fields.every((field) => NUMBER.test(field))) return false;
  const isDecimal = (field: string): boolean => /^[+-]?\d*\.\d/.test(field);
  return !(isFirst ? isDecimal(fields[0]) : fields.some(isDecimal));
}

function numbersOf(fields: readonly string[], refusal: (fault: string) => InputError): number[] {
  const numbers = fields.map((field) => (NUMBER.test(field) ? Number(field.replace(/d/i, "e")) : NaN));
  const stray = fields.find((_, k) => !Number.isFinite(numbers[k]));
  if (stray !== undefined) {
    throw refusal(`Expected a finite number, but found "${stray.slice(0, 40)}". Correct the line, or start it with #.`);
  }
  if (numbers.length === 2 || (numbers.length === 3 && numbers[2] === 0)) return numbers;
  throw refusal(
    numbers.length === 1
      ? "Expected x and y, but found one number. Is the file truncated?"
      : `Expected x and y, but found ${numbers.length} numbers. Keep two columns, and write decimals with a point.`,
  );
}

/** Lednicer's format counts the points of each surface, then lists both from the leading edge to the trailing edge. */
function fromLednicer([head, ...rows]: readonly Row[], refusal: Refusal): Point[] | undefined {
  const [upper, lower] = head.point;
  if (!head.point.every((count) => Number.isInteger(count) && count >= 2)) return undefined;
  const points = rows.map(({ point }) => point);
  const [low, high] = boundsOf(points);
  if (upper + lower === points.length && distance(points[0], points[upper]) < 0.05 * distance(low, high)) {
    return [...points.slice(0, upper).reverse(), ...points.slice(upper)];
  }
  // Otherwise these may be the coordinates of a first point, unless all the others lie along a unit chord.
  if (Math.min(upper, lower) < 5 || Math.max(...[...low, ...high].map(Math.abs)) > 1.5) return undefined;
  throw refusal(
    head.line,
    upper + lower === points.length
      ? "The two surfaces that this line counts do not both start at the leading edge. Correct the counts or the order."
      : `This line announces ${upper} + ${lower} points, but ${points.length} follow. Is the file truncated?`,
  );
}

/** Whether an aerofoil of unit chord starts at its trailing edge and ends far from it. */
function isCutShort(points: readonly Point[]): boolean {
  const [first, last] = [points[0], points[points.length - 1]];
  const [low, high] = boundsOf(points);
  const isAerofoil = Math.abs(first[0] - 1) < 0.01 && high[0] < 1.01 && low[0] > -0.01 && high[1] - low[1] < 0.4;
  const gap = first[0] - last[0];
  const isSampled = points.every((point, i) => i === 0 || distance(points[i - 1], point) < 0.25);
  return isAerofoil && isSampled && gap > 0.02;
}
