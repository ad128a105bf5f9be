// The one place where defcor runs a user's file. Its paths come from the command line, never from a case or a folder.
import { collectSchemes, type SchemeModule } from "../../case/own-schemes/collect.js";
import type { OwnSchemes } from "../../case/own-schemes/definition.js";
import { thrownText } from "../../case/own-schemes/shape.js";
import { InputError } from "../../errors.js";
import { suggest } from "../../suggest.js";
import { packageRoot } from "../package.js";
import type { SchemeFile } from "./scheme-files.js";

/** The library as an entry of the command's bundle, so that the file shares the solver's classes and state. */
const LIBRARY = new URL("dist/cli/index.js", packageRoot).href.replaceAll("'", "%27");
const LIBRARY_IMPORT = /(\b(?:from|import)\s*\(?\s*["'])defcor(?:\/browser)?(?=["'])/g;

export async function loadSchemes(files: readonly SchemeFile[] = []): Promise<OwnSchemes> {
  const modules: SchemeModule[] = [];
  for (const file of files) modules.push(await importFile(file));
  return collectSchemes(modules);
}

/**
 * A data URL is an ES module whatever package.json says, and can resolve no relative import and no package. So the
 * file runs in the same way wherever it lies, and its hash covers all of its code.
 */
async function importFile({ path, bytes, hash }: SchemeFile): Promise<SchemeModule> {
  const text = new TextDecoder().decode(bytes);
  const label = `loaded-${hash.slice(0, 16)}`;
  const source = `${text.replaceAll(LIBRARY_IMPORT, (_, start) => start + LIBRARY)}\n//# sourceURL=${label}`;
  const at = (line?: number | string): string => (line ? `${path}, line ${line}` : path);
  const lineOf = (error: unknown): string | undefined =>
    error instanceof Error ? new RegExp(`${label}:(\\d+)`).exec(error.stack ?? "")?.[1] : undefined;

  let exports: SchemeModule["exports"];
  try {
    exports = await import(`data:text/javascript;base64,${Buffer.from(source).toString("base64")}`);
  } catch (error) {
    const { line = lineOf(error), cause } = await loadFault(error, text);
    throw new InputError(`${at(line)}: ${cause}`);
  }
  if (Object.keys(exports).length === 0)
    throw new InputError(`${path}: it exports nothing. Write "export" before each scheme.`);
  return { exports, placeOf: (error) => at(lineOf(error)) };
}

async function loadFault(error: unknown, text: string): Promise<{ line?: number | string; cause: string }> {
  const message = thrownText(error);
  const lineWith = (word: string): number => text.split("\n").findIndex((line) => line.includes(word)) + 1;

  const specifier = /^Failed to resolve module specifier "(.*?)" from "data:/.exec(message)?.[1];
  if (specifier !== undefined) {
    const remedy = `A loaded file may import only "defcor" and Node's own modules. Put the rest into the file itself.`;
    return { line: lineWith(specifier), cause: `it imports "${specifier}". ${remedy}` };
  }
  const name = message.includes(LIBRARY) ? /export named '(.*)'/.exec(message)?.[1] : undefined;
  if (name !== undefined) {
    const advice = suggest(name, Object.keys(await import(LIBRARY))) || " See docs/library.md for what it does.";
    return { line: lineWith(name), cause: `defcor does not export "${name}".${advice}` };
  }
  const line = error instanceof SyntaxError ? syntaxErrorLine(text) : undefined;
  if (line) return { line, cause: `syntax error: ${message} Write the file in plain JavaScript, as an ES module.` };
  const remedy = /^(module|exports|require) is not defined/.test(message)
    ? "Write it as an ES module, with import and export."
    : "Correct the file.";
  return { cause: `it failed while loading: ${message} ${remedy}` };
}

/** A failed import does not tell the line, but Node's syntax check does. */
function syntaxErrorLine(input: string): string | undefined {
  // Loaded here, because every run imports this file.
  const { spawnSync } = process.getBuiltinModule("node:child_process");
  const { stderr } = spawnSync(process.execPath, ["--input-type=module", "--check"], { input, encoding: "utf8" });
  return /^\[stdin\]:(\d+)/m.exec(stderr ?? "")?.[1];
}
