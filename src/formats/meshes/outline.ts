import { InputError } from "../../errors.js";
import type { Point } from "../../mesh/geometry/curve.js";
import { toUtf8 } from "../text/text.js";
import { inOrder } from "./aerofoil.js";
import { foreignFormat, headText } from "./foreign.js";
import { readPoints, type Refusal } from "./point-table.js";

/**
 * The points of an outline in a coordinate file, in order along it. The file has x and y on each line, below any title
 * or header: a CSV table, or an aerofoil in one of the usual layouts.
 */
export function readOutline(bytes: Uint8Array, fileName: string): Point[] {
  const refusal: Refusal = (line, text) => new InputError(`${fileName}, line ${line}: ${text}`);
  const utf8 = toUtf8(bytes, fileName);
  // Only titles and remarks can be in a legacy code page, and nothing is taken from them.
  const lines = new TextDecoder().decode(utf8).split(/\r\n?|\n/);
  try {
    const rows = readPoints(lines, refusal);
    if (rows.length >= 3) return inOrder(rows, lines.slice(0, rows[0].line - 1), refusal);
    throw new InputError(
      `${fileName}: An outline needs three or more lines with x and y, but this has ${rows.length}.`,
    );
  } catch (error) {
    const foreign = foreignFormat(headText(utf8, 4096));
    throw foreign ? new InputError(`${fileName}: ${foreign.message}`) : error;
  }
}
