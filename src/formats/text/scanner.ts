import { InputError } from "../../errors.js";
import { decodeUtf8 } from "./text.js";

const [LF, CR, SPACE, HASH, PLUS, MINUS, POINT, ZERO] = Array.from("\n\r #+-.0", (c) => c.charCodeAt(0));
/** The powers of ten that a double holds exactly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, i) => Number(`1e${i}`));
const DECIMAL = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/;
const LONGEST_TOKEN = 400;

/** A source of numbers, text or binary. Every call consumes input or throws, so no count in a file can cause a hang. */
export interface Numbers {
  integer(): number;
  /** A whole number that is not negative. */
  count(): number;
  /** A finite number. */
  real(): number;
}

/**
 * Reads the tokens of a file straight from its bytes. A "#" before a token starts a comment to the end of the line.
 *
 * Its errors, and those of the readers built on it, do not say where they arose: the caller asks `place` for that.
 */
export class Scanner implements Numbers {
  readonly bytes: Uint8Array;
  /** The next byte to be read. */
  position = 0;
  /** Where the latest token began. */
  start = 0;
  /** Set on meeting binary data, after which line numbers mean nothing. */
  isBinary = false;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  /** The place of the latest token. Lines are counted only on demand, to keep that out of the reading loops. */
  place(): string {
    if (this.isBinary) return `byte ${this.start}`;
    const { bytes } = this;
    const end = Math.min(this.start, bytes.length - 1);
    let line = 1;
    const before = bytes.subarray(0, Math.max(0, end));
    for (let i = before.indexOf(LF); i >= 0; i = before.indexOf(LF, i + 1)) line++;
    for (let i = before.indexOf(CR); i >= 0; i = before.indexOf(CR, i + 1)) if (bytes[i + 1] !== LF) line++;
    return `line ${line}`;
  }

  /** Steps over one token, and says whether there was one. */
  advance(): boolean {
    const { bytes } = this;
    let i = this.skipBlanks();
    while (i < bytes.length && bytes[i] > SPACE) i++;
    this.position = i;
    return i > this.start;
  }

  /** The next token, or "" at the end of the file. */
  word(): string {
    this.advance();
    return this.token();
  }

  /** The latest token. */
  token(): string {
    let text = "";
    const end = Math.min(this.position, this.start + LONGEST_TOKEN);
    for (let i = this.start; i < end; i++) text += String.fromCharCode(this.bytes[i]);
    return text;
  }

  /** Moves to the next token, and counts it and those after it on its line, up to a limit. */
  tokensOnLine(limit: number): number {
    const { bytes } = this;
    let count = 0;
    for (let i = this.skipBlanks(); i < bytes.length && count < limit;) {
      const byte = bytes[i];
      if (byte === LF || byte === CR || byte === HASH) break;
      if (byte <= SPACE) i++;
      else for (count++; i < bytes.length && bytes[i] > SPACE;) i++;
    }
    return count;
  }

  /** The rest of the line, trimmed. Reading goes on after its line break. */
  restOfLine(): string {
    const { bytes, position } = this;
    const end = this.endOfLine(position);
    this.position = Math.min(bytes.length, end + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1));
    const text = decodeUtf8(bytes.subarray(position, end));
    if (text === undefined) throw new InputError("The text is not in UTF-8. Save the file as UTF-8.");
    return text.trim();
  }

  /** Moves past the next occurrence of an ASCII marker, through text or binary data, and says whether there was one. */
  skipPast(marker: string): boolean {
    const { bytes } = this;
    const wanted = new TextEncoder().encode(marker);
    for (let at = bytes.indexOf(wanted[0], this.position); at >= 0; at = bytes.indexOf(wanted[0], at + 1)) {
      if (!wanted.every((byte, k) => bytes[at + k] === byte)) continue;
      this.position = at + wanted.length;
      return true;
    }
    return false;
  }

  integer(): number {
    const { bytes } = this;
    let i = this.skipBlanks();
    const isNegative = bytes[i] === MINUS;
    if (isNegative || bytes[i] === PLUS) i++;
    const firstDigit = i;
    let value = 0;
    for (; i < bytes.length && isDigit(bytes[i]); i++) value = 10 * value + (bytes[i] - ZERO);
    if (i === firstDigit || bytes[i] > SPACE || value > Number.MAX_SAFE_INTEGER) {
      this.advance();
      throw this.unexpected("a whole number");
    }
    this.position = i;
    return isNegative ? 0 - value : value;
  }

  count(): number {
    const value = this.integer();
    if (value < 0) throw this.unexpected("a number that is not negative");
    return value;
  }

  /** A correctly rounded decimal, with E or Fortran's D before the exponent. */
  real(): number {
    const { bytes } = this;
    let i = this.skipBlanks();
    const sign = bytes[i] === MINUS ? -1 : 1;
    if (sign < 0) i++;
    let mantissa = 0;
    let digits = 0;
    let decimals = 0;
    for (; isDigit(bytes[i]); i++, digits++) mantissa = 10 * mantissa + (bytes[i] - ZERO);
    if (bytes[i] === POINT) {
      for (i++; isDigit(bytes[i]); i++, decimals++) mantissa = 10 * mantissa + (bytes[i] - ZERO);
    }
    // The quotient of two exact doubles is correctly rounded. All else goes the slow way, through a string.
    const isExact = mantissa <= Number.MAX_SAFE_INTEGER && decimals < POWERS_OF_TEN.length;
    if (isExact && digits + decimals > 0 && bytes[i] <= SPACE) {
      this.position = i;
      return (sign * mantissa) / POWERS_OF_TEN[decimals];
    }

    const text = this.word().replace(/[dDE]/, "e");
    const value = text.length < LONGEST_TOKEN && DECIMAL.test(text) ? Number(text) : NaN;
    if (!Number.isFinite(value)) throw this.unexpected("a finite number");
    return value;
  }

  /** The error for a latest token that is not the one wanted. */
  unexpected(wanted: string): InputError {
    if (this.position >= this.bytes.length) return truncated(wanted);
    const remedy = this.remedy("Check this place and the count that heads its section, or export the mesh again.");
    const shown = this.token()
      .slice(0, 40)
      .replaceAll(/[^ -~]/g, "?");
    return new InputError(`Expected ${wanted}, but found "${shown}". ${remedy}`);
  }

  /** Advice on the line from the latest token on, if it shows a slip that is hard to see. */
  remedy(otherwise: string): string {
    const { bytes, start } = this;
    const line = decodeUtf8(bytes.subarray(start, Math.min(this.endOfLine(start), start + LONGEST_TOKEN))) ?? "";
    if (/[^\S \t]/.test(line)) return "The line has a no-break or other special space. Type plain spaces.";
    return /^[^#]*\d,/.test(line) ? "Write decimals with a point, and put spaces between numbers." : otherwise;
  }

  /** Moves to the start of the next token, or to the end of the file. */
  private skipBlanks(): number {
    const { bytes } = this;
    let i = this.position;
    while (i < bytes.length) {
      if (bytes[i] <= SPACE) i++;
      else if (bytes[i] === HASH) i = this.endOfLine(i);
      else break;
    }
    return (this.start = this.position = i);
  }

  private endOfLine(from: number): number {
    const { bytes } = this;
    let i = from;
    while (i < bytes.length && bytes[i] !== LF && bytes[i] !== CR) i++;
    return i;
  }
}

export function truncated(wanted: string): InputError {
  return new InputError(`The file is truncated: it ends where ${wanted} should follow. Copy or export it again.`);
}

function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}
