const DIGITS = new TextEncoder().encode("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");
const PADDING = "=".charCodeAt(0);

/** Base64 from bytes to bytes. `btoa` would need a string on the way in and another on the way out. */
export function encodeBase64(bytes: Uint8Array): Uint8Array {
  const { length } = bytes;
  const text = new Uint8Array(4 * Math.ceil(length / 3));
  for (let i = 0, j = 0; i < length; i += 3, j += 4) {
    const bits = (bytes[i] << 16) | (i + 1 < length ? bytes[i + 1] << 8 : 0) | (i + 2 < length ? bytes[i + 2] : 0);
    text[j] = DIGITS[bits >> 18];
    text[j + 1] = DIGITS[(bits >> 12) & 63];
    text[j + 2] = DIGITS[(bits >> 6) & 63];
    text[j + 3] = DIGITS[bits & 63];
  }
  return text.fill(PADDING, Math.ceil((4 * length) / 3));
}

/** Throws if the text is not base64. */
export function decodeBase64(text: string): Uint8Array<ArrayBuffer> {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return bytes;
}
