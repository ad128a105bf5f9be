/** The closing quotes are optional, so that an unterminated string is scanned only once. */
const SKIPPED = String.raw`"""(?:[^"\\]|\\[^]|"(?!""))*"{0,5}|'''[^]*?(?:'{3,5}|$)|"(?:[^"\\\n]|\\.)*"?|'[^'\n]*'?|#.*`;
/** The lookahead distinguishes a value from a bare key such as 2d3. */
const NUMBER = String.raw`(?<![\w.+-])[+-]?(?:\d+(?:\.\d*)?|\.\d+)[dD][+-]?\d+(?=[ \t]*(?:[,\]}#\n]|$))`;
const TOKEN = new RegExp(`${SKIPPED}|(${NUMBER})`, "g");

/** Rewrites each bare number in Fortran's notation, such as 1.0D-03, in that of TOML and JSON. */
export function withoutFortranNumbers(text: string): string {
  return text.replaceAll(TOKEN, (token: string, number: string | undefined) => {
    const value = Number(number?.replace(/d/i, "e"));
    return Number.isFinite(value) ? value.toExponential() : token;
  });
}
