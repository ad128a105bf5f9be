import { encodeBase64 } from "../text/base64.js";

/** Text, or text that is already UTF-8. */
export type Piece = string | Uint8Array;

export const VTK_TYPE = {
  line: 3,
  triangle: 5,
  quadraticEdge: 21,
  quadraticTriangle: 22,
  lagrangeTriangle: 69,
} as const;
const BYTE_ORDER = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? "LittleEndian" : "BigEndian";

/** A whole VTU file around its content. */
export function unstructuredGrid(content: readonly Piece[]): Uint8Array {
  return concatenate([
    '<?xml version="1.0" encoding="UTF-8"?>\n',
    `<VTKFile type="UnstructuredGrid" version="1.0" byte_order="${BYTE_ORDER}" header_type="UInt32">\n`,
    "<UnstructuredGrid>\n",
    ...content,
    "</UnstructuredGrid>\n</VTKFile>\n",
  ]);
}

/** Opens a <Piece> with its points and cells. An offset is where the nodes of a cell end. */
export function geometryPiece(points: Float64Array, nodes: Int32Array, offsets: Int32Array, types: Uint8Array): Piece {
  return concatenate([
    `<Piece NumberOfPoints="${points.length / 2}" NumberOfCells="${types.length}">\n<Points>\n`,
    ...dataArray('type="Float64" NumberOfComponents="3"', withZeroZ(points)),
    "</Points>\n<Cells>\n",
    ...dataArray('type="Int32" Name="connectivity"', nodes),
    ...dataArray('type="Int32" Name="offsets"', offsets),
    ...dataArray('type="UInt8" Name="types"', types),
    "</Cells>\n",
  ]);
}

/** An inline binary array is its length in bytes and then its bytes, in one run of base64. */
export function dataArray(attributes: string, { buffer, byteOffset, byteLength }: ArrayBufferView): Piece[] {
  const block = concatenate([
    new Uint8Array(Uint32Array.of(byteLength).buffer),
    new Uint8Array(buffer, byteOffset, byteLength),
  ]);
  return [`<DataArray ${attributes} format="binary">`, encodeBase64(block), "</DataArray>\n"];
}

export function withZeroZ(pairs: Float64Array): Float64Array {
  const triples = new Float64Array(1.5 * pairs.length);
  for (let i = 0, j = 0; i < pairs.length; i += 2, j += 3) {
    triples[j] = pairs[i];
    triples[j + 1] = pairs[i + 1];
  }
  return triples;
}

function concatenate(pieces: readonly Piece[]): Uint8Array {
  const encoder = new TextEncoder();
  const chunks = pieces.map((piece) => (typeof piece === "string" ? encoder.encode(piece) : piece));
  const whole = new Uint8Array(chunks.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}
