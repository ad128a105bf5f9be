import { InputError } from "../../errors.js";
import type { Scanner } from "../text/scanner.js";

export interface VtkArray {
  readonly name: string;
  readonly components: number;
  /** Decoded on demand, because a file may hold many that are of no use here. */
  values(): Float64Array;
}

/** An unstructured grid, from a file in either of VTK's formats. */
export interface VtkGrid {
  /** Such as "VTU". */
  readonly format: string;
  /** x, y and z of each point. */
  readonly points: Float64Array;
  readonly connectivity: Float64Array;
  /** Where the nodes of each cell end. */
  readonly offsets: Float64Array;
  readonly types: Float64Array;
  readonly pointData: readonly VtkArray[];
  readonly cellData: readonly VtkArray[];
}

export interface NumberType {
  readonly width: number;
  readonly get: (view: DataView, at: number, isLittleEndian: boolean) => number;
}

export const NUMBER_TYPES: ReadonlyMap<string, NumberType> = new Map<string, NumberType>([
  ["Int8", { width: 1, get: (view, at) => view.getInt8(at) }],
  ["UInt8", { width: 1, get: (view, at) => view.getUint8(at) }],
  ["Int16", { width: 2, get: (view, at, little) => view.getInt16(at, little) }],
  ["UInt16", { width: 2, get: (view, at, little) => view.getUint16(at, little) }],
  ["Int32", { width: 4, get: (view, at, little) => view.getInt32(at, little) }],
  ["UInt32", { width: 4, get: (view, at, little) => view.getUint32(at, little) }],
  ["Int64", { width: 8, get: (view, at, little) => Number(view.getBigInt64(at, little)) }],
  ["UInt64", { width: 8, get: (view, at, little) => Number(view.getBigUint64(at, little)) }],
  ["Float32", { width: 4, get: (view, at, little) => view.getFloat32(at, little) }],
  ["Float64", { width: 8, get: (view, at, little) => view.getFloat64(at, little) }],
]);

export function binaryValues(bytes: Uint8Array, { width, get }: NumberType, isLittleEndian: boolean): Float64Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const values = new Float64Array(Math.floor(bytes.length / width));
  for (let i = 0; i < values.length; i++) values[i] = get(view, i * width, isLittleEndian);
  return values;
}

export function textValues(scanner: Scanner, count: number): Float64Array {
  if (2 * count - 1 > scanner.bytes.length - scanner.position) throw damaged("An array is shorter than declared");
  const values = new Float64Array(count);
  for (let i = 0; i < count; i++) values[i] = scanner.real();
  return values;
}

export function damaged(fault: string): InputError {
  return new InputError(`${fault}: the file is damaged or truncated. Copy or export it again.`);
}

export function notUnstructured(kind: string): InputError {
  return new InputError(
    `This VTK file holds a "${kind.slice(0, 40)}". Save the whole mesh as one unstructured grid, in a .vtu file.`,
  );
}

/** The grid, if its cells fit its points. */
export function checked(grid: VtkGrid): VtkGrid {
  const { points, connectivity, offsets, types } = grid;
  if (!points.every(Number.isFinite)) throw damaged("A point is not finite");
  const isSound =
    offsets.length === types.length &&
    (offsets.at(-1) ?? 0) === connectivity.length &&
    offsets.every((end, cell) => Number.isInteger(end) && end >= (cell === 0 ? 0 : offsets[cell - 1])) &&
    connectivity.every((node) => Number.isInteger(node) && node >= 0 && 3 * node < points.length);
  if (!isSound) throw damaged("The cells do not fit the points");
  return grid;
}
