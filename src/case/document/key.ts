/** The path to a value in a case or a summary. Array indices are strings too. */
export type Key = readonly string[];

export type Table = Record<string, unknown>;

const PART = String.raw`"(?:[^"\\]|\\.)*"|'[^']*'|[^."']+`;

/** The dotted form of a key. A part that an expression could not read as a word is quoted. */
export function formatKey(key: Key): string {
  return key.map((part) => (/^[\p{L}\p{N}_]+$/u.test(part) ? part : JSON.stringify(part))).join(".");
}

/** Reads a dotted key, whose parts may be quoted. Undefined if it is malformed. */
export function parseKey(text: string): Key | undefined {
  const parts = text.trim().match(new RegExp(PART, "g")) ?? [];
  if (parts.length === 0 || parts.join(".") !== text.trim()) return undefined;
  try {
    return parts.map((part) => (part[0] === '"' ? String(JSON.parse(part)) : part.replace(/^'(.*)'$/, "$1")));
  } catch {
    return undefined;
  }
}

export function startsWith(key: Key, prefix: Key): boolean {
  return prefix.every((part, i) => part === key[i]);
}

export function isTable(value: unknown): value is Table {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

/** The entries of a table or an array. Other values have none. */
export function childEntries(value: unknown): [string, unknown][] {
  return isTable(value) || Array.isArray(value) ? Object.entries(value) : [];
}

/** The value under a key. Inherited properties do not count. */
export function lookUp(root: unknown, key: Key): unknown {
  const child = (node: unknown, part: string): unknown =>
    (isTable(node) || Array.isArray(node)) && Object.prototype.propertyIsEnumerable.call(node, part)
      ? (node as Table)[part]
      : undefined;
  return key.reduce(child, root);
}

/** Every value under the root with its key, parents before their children. */
export function* descendants(root: unknown, prefix: Key = []): Generator<[Key, unknown]> {
  for (const [name, value] of childEntries(root)) {
    const key = [...prefix, name];
    yield [key, value];
    yield* descendants(value, key);
  }
}
