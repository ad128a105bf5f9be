import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../errors.js";
import { readPvd } from "../../formats/results/pvd.js";
import { FILES, FRAME_PATH, type Manifest } from "../../formats/results/run-layout.js";
import { PARTIAL_SUFFIX, statOf } from "../files.js";
import { isLockFile, lockFolder } from "./lock.js";

/** Undefined if the folder has none that can be read. */
export function manifestOf(folder: string, name: string = FILES.manifest): Manifest | undefined {
  try {
    const manifest: Manifest = JSON.parse(readFileSync(join(folder, name), "utf8"));
    return Number.isInteger(manifest.format) ? manifest : undefined;
  } catch {
    return undefined;
  }
}

export interface FolderKind {
  readonly kind: "run" | "study";
  readonly manifest: string;
  readonly format: number;
}

/** A crash can leave a file empty, filled with zeros, or without its end. */
function isCutShort(manifest: string): boolean {
  return statOf(manifest)?.isFile() === true && /^(\{[^}]*)?[\s\0]*$/.test(readFileSync(manifest, "utf8"));
}

/** Locks a folder that is new, empty or marked by the given manifest, and returns what releases it. */
export function claimFolder(path: string, { kind, manifest, format }: FolderKind, mayBlock: boolean): () => void {
  mkdirSync(path, { recursive: true });
  const found = manifestOf(path, manifest)?.format;
  if (
    found === undefined &&
    !isCutShort(join(path, manifest)) &&
    readdirSync(path).some((name) => !isLockFile(name) && name !== manifest + PARTIAL_SUFFIX)
  ) {
    throw new InputError(`${path} holds files and is not a ${kind} folder. Name a new or empty folder with --out.`);
  }
  if ((found ?? 0) > format)
    throw new InputError(`${path} was written by a later version of defcor. Name another folder with --out.`);
  return lockFolder(path, mayBlock);
}

/** The field files that runs have left, by rising step. Those that were never finished have no step. */
export function framesIn(folder: string): { file: string; step: number }[] {
  const fields = join(folder, FILES.fields);
  const files = statOf(fields)?.isDirectory() ? readdirSync(fields).map((name) => `${FILES.fields}/${name}`) : [];
  return files
    .filter((file) => FRAME_PATH.test(file.replace(PARTIAL_SUFFIX, "")))
    .map((file) => ({ file, step: FRAME_PATH.test(file) ? Number(/\d+/.exec(file)?.[0]) : Infinity }))
    .sort((a, b) => a.step - b.step || 0);
}

/** The last field file of a run folder. Any other path is returned as it is. */
export function lastFrameOf(path: string): string {
  try {
    return join(path, readPvd(readFileSync(join(path, FILES.index), "utf8")).at(-1)?.file ?? "");
  } catch {
    return path;
  }
}
