const [LF, SPACE, ZERO] = Array.from("\n 0", (c) => c.charCodeAt(0));
/** No number is written with more characters than this. */
const LONGEST_NUMBER = 32;

/** Writes many lines of numbers into bytes, which is far cheaper than joining a string for each. */
export class LineWriter {
  #bytes: Uint8Array = new Uint8Array(1024);
  #length: number = 0;

  /** A whole number from 0 to 2³¹ − 1. */
  count(value: number): this {
    const bytes = this.#withRoom();
    let end = this.#length + 1;
    for (let power = 10; power <= value; power *= 10) end++;
    for (let at = end - 1, rest = value; at >= this.#length; at--, rest = (rest / 10) | 0)
      bytes[at] = ZERO + (rest % 10);
    return this.#endAt(end);
  }

  /** The shortest decimal that reads back as the same number. */
  real(value: number): this {
    const bytes = this.#withRoom();
    const text = Object.is(value, -0) ? "-0" : `${value}`;
    for (let i = 0; i < text.length; i++) bytes[this.#length + i] = text.charCodeAt(i);
    return this.#endAt(this.#length + text.length);
  }

  /** The line must have a number. */
  endLine(): void {
    this.#bytes[this.#length - 1] = LF;
  }

  /** Without the last line break. */
  text(): string {
    return new TextDecoder().decode(this.#bytes.subarray(0, this.#length - 1));
  }

  #endAt(end: number): this {
    this.#bytes[end] = SPACE;
    this.#length = end + 1;
    return this;
  }

  #withRoom(): Uint8Array {
    if (this.#length + LONGEST_NUMBER > this.#bytes.length) {
      const larger = new Uint8Array(4 * this.#bytes.length);
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    return this.#bytes;
  }
}
