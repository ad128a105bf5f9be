import { InputError } from "../../errors.js";

/** The text of a user's file, in UTF-8 or UTF-16, without a byte-order mark and with every line ending in "\n". */
export function decodeText(bytes: Uint8Array, fileName: string): string {
  const utf8 = toUtf8(bytes, fileName);
  const text = decodeUtf8(utf8);
  if (text !== undefined) return text.replaceAll(/\r\n?/g, "\n");

  // Guessing a code page would silently change names.
  const lenient = new TextDecoder().decode(utf8);
  const line = lenient.slice(0, lenient.indexOf("\uFFFD")).split(/\r\n?|\n/).length;
  throw new InputError(`${fileName}, line ${line}: The text is not in UTF-8. Save the file as UTF-8.`);
}

/** Drops a byte-order mark and converts UTF-16. Other bytes stay as they are, because they may be binary data. */
export function toUtf8(bytes: Uint8Array, fileName: string): Uint8Array {
  const [a, b, c, d] = bytes;
  if (a === 0xef && b === 0xbb && c === 0xbf) return bytes.subarray(3);

  // Without a mark, UTF-16 shows in the zero halves of the ASCII characters with which every format starts.
  const isLittle = (a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0);
  const isBig = (a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0);
  const isUtf32 = (isLittle && c === 0 && d === 0) || (a === 0 && b === 0 && c === 0xfe && d === 0xff);
  if (isUtf32) throw new InputError(`${fileName}: The text is in UTF-32. Save the file as UTF-8.`);
  if (!isLittle && !isBig) return bytes;
  try {
    const text = new TextDecoder(isLittle ? "utf-16le" : "utf-16be", { fatal: true }).decode(bytes);
    return new TextEncoder().encode(text);
  } catch {
    throw new InputError(`${fileName}: The UTF-16 text is damaged or truncated. Save the file again as UTF-8.`);
  }
}

/** Undefined if the bytes are not UTF-8. */
export function decodeUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
