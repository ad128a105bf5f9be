import { InputError } from "../../errors.js";
import { type Numbers, type Scanner, truncated } from "./scanner.js";

/** Reads binary numbers at a scanner's position: 32-bit integers, doubles, and counts of 4 or 8 bytes. */
export class BinaryNumbers implements Numbers {
  private readonly scanner: Scanner;
  private readonly view: DataView;
  private readonly isLittleEndian: boolean;
  private readonly countSize: number;

  constructor(scanner: Scanner, isLittleEndian: boolean, countSize: number) {
    const { buffer, byteOffset, byteLength } = scanner.bytes;
    this.scanner = scanner;
    this.view = new DataView(buffer, byteOffset, byteLength);
    this.isLittleEndian = isLittleEndian;
    this.countSize = countSize;
    scanner.isBinary = true;
  }

  integer(): number {
    return this.view.getInt32(this.take(4), this.isLittleEndian);
  }

  count(): number {
    const { view, isLittleEndian } = this;
    const at = this.take(this.countSize);
    const first = view.getUint32(at, isLittleEndian);
    if (this.countSize === 4) return first;
    const second = view.getUint32(at + 4, isLittleEndian);
    const value = isLittleEndian ? first + 2 ** 32 * second : second + 2 ** 32 * first;
    if (value > Number.MAX_SAFE_INTEGER) throw damaged(value);
    return value;
  }

  real(): number {
    const value = this.view.getFloat64(this.take(8), this.isLittleEndian);
    if (!Number.isFinite(value)) throw damaged(value);
    return value;
  }

  private take(size: number): number {
    const { scanner } = this;
    scanner.start = scanner.position;
    scanner.position += size;
    if (scanner.position > scanner.bytes.length) throw truncated("a number");
    return scanner.start;
  }
}

function damaged(value: number): InputError {
  return new InputError(`The binary data is damaged: it holds the value ${value}. Copy or export the file again.`);
}
