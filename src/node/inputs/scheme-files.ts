import { readFileSync } from "node:fs";
import { InputError } from "../../errors.js";
import { onFiles, statOf } from "../files.js";

const MAX_BYTES = 1_000_000;

/** A file given to `--load`. It is read once, so the same bytes are run, hashed and copied. */
export interface SchemeFile {
  readonly path: string;
  readonly bytes: Uint8Array;
  /** SHA-256, in hexadecimal. */
  readonly hash: string;
}

/** Each content once, in the order of the hashes, so that the order on the command line changes nothing. */
export function readSchemeFiles(paths: readonly string[] = []): SchemeFile[] {
  const distinct = new Map(paths.map(readSchemeFile).map((file) => [file.hash, file]));
  return [...distinct.values()].sort((a, b) => (a.hash < b.hash ? -1 : 1));
}

function readSchemeFile(path: string): SchemeFile {
  const refusal = (text: string): InputError => new InputError(`--load ${path}: ${text}`);
  const stats = statOf(path);
  if (!stats) throw refusal("there is no such file. Check the path, which is relative to the current folder.");
  if (!stats.isFile()) throw refusal("this is not a file. Name a JavaScript file that exports a scheme.");
  if (stats.size > MAX_BYTES) throw refusal(`it is past the limit of ${MAX_BYTES / 1e6} MB. Is it a mesh?`);
  const bytes = onFiles(
    () => readFileSync(path),
    (cause) => refusal(`it cannot be read, as ${cause}.`),
  );
  // An import of node:crypto would delay the second thread of every run.
  const hash = process.getBuiltinModule("node:crypto").createHash("sha256").update(bytes).digest("hex");
  return { path, bytes, hash };
}
