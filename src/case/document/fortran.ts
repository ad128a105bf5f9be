/** The closing quotes are optional, so that an open string is passed once and not again from each quote in it. */
const SKIPPED = String.raw`"""(?:[^"\\]|\\[^]|"(?!""))*"{0,5}|'''[^]*?(?:'{3,5}|$)|"(?:[^"\\\n]|\\.)*"?|'[^'\n]*'?|#.*`;
/** What follows it tells a value from a bare key such as 2d3. */
const NUMBER = String.raw`(?<![\w.+-])[+-]?(?:\d+(?:\.\d*)?|\.\d+)[dD][+-]?\d+(?=[ \t]*(?:[,\]}#\n]|$))`;
const TOKEN = new RegExp(`${SKIPPED}|(${NUMBER})`, "g");

/** TOML or JSON text with each bare number in Fortran's form, such as 1.0D-03, written as both formats know it. */
export function withoutFortranNumbers(text: string): string {
  return text.replaceAll(TOKEN, (token: string, number: string | undefined) => {
    const value = Number(number?.replace(/d/i, "e"));
    return Number.isFinite(value) ? value.toExponential() : token;
  });
}
