// Reads the frames that `vtuWriter` writes. For the files of other programs there is `readAnyFrame`.
import { InputError } from "../../errors.js";
import type { Placement } from "../../mesh/placement.js";
import { decodeBase64 } from "../text/base64.js";
import type { VtuField, VtuGrid } from "./vtu.js";
import { attributeOf } from "../text/xml.js";

export interface VtuFrame {
  /** The text of the points and cells. Frames on one mesh have the same, so it need be decoded only once. */
  readonly geometry: string;
  readonly fields: readonly VtuField[];
  /** If the bodies move: how the run's mesh was moved to give these points. */
  readonly placement?: Placement;
}

interface DataArray {
  readonly name: string;
  readonly components: number;
  readonly buffer: ArrayBuffer;
}

/** What comes before the geometry, the geometry, and the rest. Undefined if the file has no such parts. */
export function splitVtu(text: string): [string, string, string] | undefined {
  const [start, end] = [text.indexOf("<Piece "), text.indexOf("<PointData>")];
  return start >= 0 && end > start ? [text.slice(0, start), text.slice(start, end), text.slice(end)] : undefined;
}

export function readVtu(text: string): VtuFrame {
  const parts = splitVtu(text);
  if (!parts || !text.trimEnd().endsWith("</VTKFile>")) throw new InputError("it ends too early");
  const fields = parts[2].split("<CellData>").flatMap((section, i) =>
    dataArrays(section).map(({ name, components, buffer }): VtuField => {
      const values = new Float64Array(buffer);
      if (!values.every(Number.isFinite)) throw new InputError(`the field "${name}" is not finite`);
      return components === 1
        ? { name, components, values, isByCell: i > 0 }
        : { name, components: 2, values: withoutZ(values) };
    }),
  );
  const stored = dataArrays(parts[0]).find(({ name, buffer }) => name === "Placement" && buffer.byteLength === 32);
  const [cos, sin, x, y] = stored ? new Float64Array(stored.buffer) : [];
  return { geometry: parts[1], fields, placement: stored && { cos, sin, shift: [x, y] } };
}

export function readVtuGrid(geometry: string): VtuGrid {
  const arrays = dataArrays(geometry);
  if (arrays.length !== 4) throw new InputError("its points or cells are missing");
  const points = withoutZ(new Float64Array(arrays[0].buffer));
  const cellNodes = new Int32Array(arrays[1].buffer);
  const degree = [3, 6, 10, 15].indexOf(cellNodes.length / arrays[3].buffer.byteLength) + 1;
  const isSound = points.every(Number.isFinite) && cellNodes.every((node) => node >= 0 && 2 * node < points.length);
  if (degree === 0 || !isSound) throw new InputError("its cells do not fit its points");
  return { degree, points, cellNodes };
}

function dataArrays(text: string): DataArray[] {
  const pieces = text.split("<DataArray").slice(1);
  return pieces.map((piece) => {
    const tag = piece.slice(0, piece.indexOf(">"));
    const name = attributeOf(tag, "Name") ?? "points";
    const width = { Float64: 8, Int32: 4, UInt8: 1 }[attributeOf(tag, "type") ?? ""] ?? NaN;
    try {
      const { buffer } = decodeBase64(piece.slice(tag.length + 1, piece.indexOf("</DataArray>")));
      const [length] = new Uint32Array(buffer, 0, 1);
      if (length === buffer.byteLength - 4 && length % width === 0) {
        return { name, components: Number(attributeOf(tag, "NumberOfComponents") ?? 1), buffer: buffer.slice(4) };
      }
    } catch {
      // Refused below, like an array of the wrong length.
    }
    throw new InputError(`the array "${name}" cannot be decoded`);
  });
}

function withoutZ(triples: Float64Array): Float64Array {
  const pairs = new Float64Array(2 * Math.floor(triples.length / 3));
  for (let i = 0, j = 0; i < pairs.length; i += 2, j += 3) {
    pairs[i] = triples[j];
    pairs[i + 1] = triples[j + 1];
  }
  return pairs;
}
