import { closeSync, fsyncSync, openSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../errors.js";
import { type Checkpoint, readCheckpoint, writeCheckpoint } from "../../formats/results/checkpoint.js";
import { FILES } from "../../formats/results/run-layout.js";
import { onFiles, PARTIAL_SUFFIX, statOf } from "../files.js";
import { sha256 } from "../hash.js";

/** The newest first. */
export const CHECKPOINTS: readonly string[] = ["checkpoint.bin", "checkpoint.previous.bin"];

function flush(path: string, flags: string, pieces: readonly Uint8Array[] = []): void {
  const file = openSync(path, flags);
  try {
    for (const piece of pieces) writeFileSync(file, piece);
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
}

/** At every moment the folder holds a whole checkpoint, and the rows of the series that it follows. */
export function saveCheckpoint(folder: string, checkpoint: Checkpoint): void {
  const [newest, previous] = CHECKPOINTS.map((name) => join(folder, name));
  try {
    flush(join(folder, FILES.series), "r+");
    flush(newest + PARTIAL_SUFFIX, "w", writeCheckpoint(checkpoint, sha256));
    if (statOf(newest)) renameSync(newest, previous);
    renameSync(newest + PARTIAL_SUFFIX, newest);
  } finally {
    rmSync(newest + PARTIAL_SUFFIX, { force: true });
  }
}

export interface Found<T> {
  readonly result: T;
  /** Newer checkpoints that could not be used, and why. */
  readonly passedOver: readonly { readonly path: string; readonly message: string }[];
}

/** The newest checkpoint that is whole and that `complete` accepts. Undefined if the folder has none at all. */
export function findCheckpoint<T>(folder: string, complete: (checkpoint: Checkpoint) => T): Found<T> | undefined {
  const passedOver: { path: string; message: string }[] = [];
  for (const path of CHECKPOINTS.map((name) => join(folder, name)).filter(statOf)) {
    try {
      const bytes = onFiles(
        () => readFileSync(path),
        (cause) => new InputError(cause),
      );
      return { result: complete(readCheckpoint(bytes, sha256)), passedOver };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      passedOver.push({ path, message: `${path} cannot be used: ${error.message}.` });
    }
  }
  if (passedOver.length === 0) return undefined;
  const messages = passedOver.map(({ message }) => message);
  throw new InputError(`${messages.join(" ")} Restore the folder from a copy, or start again without --resume.`);
}
