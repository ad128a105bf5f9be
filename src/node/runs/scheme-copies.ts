import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { statOf, writeAtomically } from "../files.js";
import type { SchemeFile } from "../inputs/scheme-files.js";

/** The name of a run folder's copy of a loaded file. They are numbered from 1. */
export const schemeCopy = (number: number | string): string => `scheme-${number}.js`;

export function schemeCopies(folder: string, count: number): string[] {
  return Array.from({ length: count }, (_, i) => join(folder, schemeCopy(i + 1)));
}

/** Makes the folder's copies equal to the files. */
export function storeSchemeFiles(
  folder: string,
  files: readonly SchemeFile[],
  write: (path: string, content: Uint8Array) => void = writeAtomically,
): void {
  for (const [i, path] of schemeCopies(folder, files.length).entries()) {
    const { bytes } = files[i];
    if (!statOf(path) || !readFileSync(path).equals(bytes)) write(path, bytes);
  }
}

/** Removes the copies that an earlier run has left beyond the first `count`. */
export function removeStaleCopies(folder: string, count: number): void {
  for (let number = count + 1; statOf(join(folder, schemeCopy(number))); number++)
    rmSync(join(folder, schemeCopy(number)));
}
