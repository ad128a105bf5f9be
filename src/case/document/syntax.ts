import { parse, TomlError } from "smol-toml";
import { InputError } from "../../errors.js";
import { withoutFortranNumbers } from "./fortran.js";
import { formatKey, isTable, lookUp, type Key, type Table } from "./key.js";

/** The content of a case file, and where in the file each key stands. */
export interface ParsedText {
  readonly data: Table;
  lineOf(key: Key): number | undefined;
}

/** Reads TOML or JSON. JSON shows in the file's name, or in an opening brace, with which TOML never starts. */
export function parseText(original: string, fileName: string): ParsedText {
  const text = withoutFortranNumbers(withWindowsPaths(withoutTitle(original)));
  const isJson = /\.json$/i.test(fileName) || text.trimStart().startsWith("{");
  return isJson ? parseJson(text, fileName) : parseToml(text, fileName);
}

/** Blanks a first line that starts like nothing in either format: no comment, bracket or assignment. */
function withoutTitle(text: string): string {
  const [first] = /\S.*/.exec(text) ?? [""];
  const key = first.includes("=") ? first.slice(0, first.indexOf("=")).trim() : undefined;
  // A title such as "Cylinder at Re = 20" has several words where a key would be.
  const isAssignment = key !== undefined && !/^[^"'.]*\s[^"'.\s]/.test(key);
  return isAssignment || /^[#[{]/.test(first) ? text : text.replace(first, "");
}

/** Escapes the backslashes of a path such as "meshes\new.msh", in which nobody means a line break. */
function withWindowsPaths(text: string): string {
  return text.replaceAll(/(\b(?:file|start_from)"?[ \t]*[=:][ \t]*")([^"\n]*)/g, (whole, key: string, path: string) => {
    const isEscaped = !path.replaceAll(/\\(?:[\\/]|u[\da-fA-F]{4}|U[\da-fA-F]{8}|$)/g, "").includes("\\");
    return isEscaped ? whole : key + path.replaceAll(/\\\\?/g, "\\\\");
  });
}

function parseToml(text: string, fileName: string): ParsedText {
  try {
    return { data: parse(text), lineOf: (key) => tomlLine(text, key) };
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const cause = error.message.split("\n")[0].replace("Invalid TOML document: ", "");
    const line = text.split("\n")[error.line - 1];
    const place = `${fileName}, line ${error.line}`;
    throw new InputError(`${place}: this is not valid TOML (${cause}):\n  ${line.slice(0, 120)}${remedy(line, cause)}`);
  }
}

/** Hints for mistakes that the parser's message does not explain. The first two come from pasted text. */
function remedy(line: string, cause: string): string {
  if (/[^\S \t]/.test(line)) return "\nThe line has a no-break or other special space. Type plain spaces.";
  if (/[“”‘’]/.test(line)) return '\nType plain quotes, ".';
  if (/escape/.test(cause)) return "\nWrite a path with / between its folders, or put it in 'single quotes'.";
  if (!/value|numeric|number/.test(cause)) return "";
  return '\nPut text and expressions in quotes, as in "1/100", and write numbers as 0.5 or 5e-1.';
}

const LONGEST_SEARCH = { lines: 500, characters: 30_000 };

/**
 * The parser keeps no positions, so it is given ever more lines until the key appears. That is slow, but it happens
 * only for a message, and it is right however the key is spelt.
 */
function tomlLine(text: string, key: Key): number | undefined {
  const lines = text.slice(0, LONGEST_SEARCH.characters).split("\n", LONGEST_SEARCH.lines);
  for (let count = 1, start = 1; count <= lines.length; count++) {
    try {
      if (lookUp(parse(lines.slice(0, count).join("\n")), key) !== undefined) return start;
      start = count + 1;
    } catch {
      // The lines end within a value.
    }
  }
  return undefined;
}

function parseJson(text: string, fileName: string): ParsedText {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    const position = jsonFault(text, cause);
    const place = position === undefined ? "" : `, line ${text.slice(0, position).split("\n").length}`;
    throw new InputError(`${fileName}${place}: this is not valid JSON (${cause.replaceAll(/\s+/g, " ")}).`);
  }
  const lines = jsonLines(text, fileName);
  return { data: isTable(data) ? data : {}, lineOf: (key) => lines.get(formatKey(key)) };
}

/** V8 gives the position of a fault, or else quotes the text on both sides of it. */
function jsonFault(text: string, message: string): number | undefined {
  const [, position] = /at position (\d+)/.exec(message) ?? [];
  if (position) return Number(position);
  const [, excerpt] = /\.\.\."([^]+)"\.\.\./.exec(message) ?? [];
  return excerpt && text.includes(excerpt) ? text.indexOf(excerpt) + excerpt.length / 2 : undefined;
}

/** Deeper than any key of a case, and shallow enough to walk by recursion. */
export const MAX_KEY_DEPTH: number = 16;

/** The line of each key in valid JSON. A repeated key is refused, because `JSON.parse` silently keeps the last. */
function jsonLines(text: string, fileName: string): Map<string, number> {
  const lines = new Map<string, number>();
  const path: (string | number)[] = [];
  let line = 1;
  for (const [token, string, colon] of text.matchAll(/("(?:[^"\\]|\\.)*")(?=\s*(:)|)|[{}[\],\n]/g)) {
    const last = path.at(-1);
    if (token === "\n") line++;
    else if (token === "{" || token === "[") path.push(token === "{" ? "" : 0);
    else if (token === "}" || token === "]") path.pop();
    else if (token === "," && typeof last === "number") path[path.length - 1] = last + 1;
    else if (colon && path.length <= MAX_KEY_DEPTH) {
      path[path.length - 1] = String(JSON.parse(string));
      const key = formatKey(path.map(String));
      if (lines.has(key)) throw new InputError(`${fileName}, line ${line}: ${key}: given twice. Keep one.`);
      lines.set(key, line);
    }
  }
  return lines;
}
