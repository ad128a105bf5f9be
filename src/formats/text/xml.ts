/** Text that is safe between the double quotes of an XML attribute. */
export function escapeXml(text: string): string {
  return text
    .replaceAll(/["&<>\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replaceAll(/[\p{Cc}\uFFFE\uFFFF]/gu, "\uFFFD"); // XML cannot hold these, even escaped.
}

/** An attribute of a tag that `escapeXml` has helped to write. */
export function attributeOf(tag: string, name: string): string | undefined {
  const value = new RegExp(`\\s${name}="([^"]*)"`).exec(tag)?.[1];
  return value?.replaceAll(/&#(\d+);/g, (_, code: string) => String.fromCharCode(Number(code)));
}
