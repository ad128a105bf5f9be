import { appendFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../errors.js";
import { type Checkpoint, readCheckpoint, writeCheckpoint } from "../../formats/results/checkpoint.js";
import { FILES } from "../../formats/results/run-layout.js";
import { flush, onFiles, PARTIAL_SUFFIX, rename, statOf } from "../files.js";
import { sha256 } from "../hash.js";

/** The newest first. */
export const CHECKPOINTS: readonly string[] = ["checkpoint.bin", "checkpoint.previous.bin"];

/** At every moment the folder holds a whole checkpoint, and the rows of the series that it follows. */
export function saveCheckpoint(folder: string, checkpoint: Checkpoint): void {
  const [newest, previous] = CHECKPOINTS.map((name) => join(folder, name));
  try {
    flush(join(folder, FILES.series));
    writeFileSync(newest + PARTIAL_SUFFIX, "");
    for (const piece of writeCheckpoint(checkpoint, sha256)) appendFileSync(newest + PARTIAL_SUFFIX, piece);
    flush(newest + PARTIAL_SUFFIX);
    if (statOf(newest)) rename(newest, previous);
    rename(newest + PARTIAL_SUFFIX, newest);
    flush(folder);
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
