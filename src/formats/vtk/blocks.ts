// The binary arrays of a VTU file: raw or in base64, whole or in compressed blocks.
import { Unzlib } from "fflate/browser";
import { binaryValues, damaged, type NumberType } from "./grid.js";

/** Gives the next so many bytes. */
export type Take = (length: number) => Uint8Array;

export interface Layout {
  readonly header: NumberType;
  readonly isLittleEndian: boolean;
  readonly isCompressed: boolean;
}

/** No stream of zlib unpacks to more than this many times its size. */
const GREATEST_RATIO = 1032;
/** Unpacking is watched after each slice of this size, so a block that lies about its size is stopped early. */
const SLICE = 1 << 14;

const SEXTETS = new Int8Array(256).fill(-1);
Array.from("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/").forEach((digit, value) => {
  SEXTETS[digit.charCodeAt(0)] = value;
});

const tooShort = (): Error => damaged("An array is shorter than declared");

export function rawBytes(bytes: Uint8Array): Take {
  let at = 0;
  return (length) => {
    if (!(length >= 0 && at + length <= bytes.length)) throw tooShort();
    return bytes.subarray(at, (at += length));
  };
}

/** Writers differ in whether they pad the header before the data follows. */
export function base64Bytes(text: Uint8Array): Take {
  let [at, bits, held] = [0, 0, 0];
  return (length) => {
    if (!(length >= 0 && length <= text.length - at)) throw tooShort();
    const bytes = new Uint8Array(length);
    for (let i = 0; i < length; at++) {
      if (at >= text.length) throw tooShort();
      const sextet = SEXTETS[text[at]];
      if (sextet >= 0) {
        bits = (bits << 6) | sextet;
        held += 6;
        if (held >= 8) bytes[i++] = bits >> (held -= 8);
      } else if (text[at] === 0x3d) held = 0;
      else if (text[at] > 0x20) throw damaged("An array is not in base64");
    }
    return bytes;
  };
}

/** The bytes of an array, whose size the caller knows from the grid's counts. */
export function readBlocks(take: Take, size: number, { header, isLittleEndian, isCompressed }: Layout): Uint8Array {
  const counts = (count: number): Float64Array => binaryValues(take(count * header.width), header, isLittleEndian);
  const wrongSize = (): Error => damaged("An array has the wrong size");
  if (!isCompressed) {
    if (counts(1)[0] !== size) throw wrongSize();
    return take(size);
  }
  const [blockCount, blockSize, lastSize] = counts(3);
  if (size === 0) return new Uint8Array();
  if (lastSize > blockSize || (blockCount - 1) * blockSize + (lastSize || blockSize) !== size) throw wrongSize();
  const packedSizes = counts(blockCount);
  const packed = take(packedSizes.reduce((sum, length) => sum + length, 0));
  if (size > GREATEST_RATIO * packed.length) throw wrongSize();
  const [bytes, next] = [new Uint8Array(size), rawBytes(packed)];
  packedSizes.forEach((length, i) => inflate(next(length), bytes.subarray(i * blockSize, (i + 1) * blockSize)));
  return bytes;
}

function inflate(packed: Uint8Array, into: Uint8Array): void {
  let length = 0;
  try {
    const stream = new Unzlib((chunk) => {
      into.set(chunk, length);
      length += chunk.length;
    });
    for (let at = 0, end = 0; at < packed.length; at = end) {
      // The last slice must hold all of the checksum.
      end = at + SLICE + 4 < packed.length ? at + SLICE : packed.length;
      stream.push(packed.subarray(at, end), end === packed.length);
    }
  } catch {
    length = NaN;
  }
  const checksum = packed.subarray(-4).reduce((sum, byte) => 256 * sum + byte, 0);
  if (length !== into.length || checksum !== adler32(into)) throw damaged("An array cannot be unpacked");
}

function adler32(bytes: Uint8Array): number {
  let [a, b] = [1, 0];
  for (let i = 0; i < bytes.length; i++) {
    a = (a + bytes[i]) % 65521;
    b = (b + a) % 65521;
  }
  return 65536 * b + a;
}
