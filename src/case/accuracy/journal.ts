import type { Frame } from "../start.js";

/** What a search has found so far. A resumed search takes its decisions again, and reads here what it need not solve. */
export interface Journal {
  /** The outcome of each trial, and the indicators of each mesh, by what determines them. They are plain JSON. */
  readonly entries: Readonly<Record<string, unknown>>;
  /** The fields from which the next trial starts. */
  readonly start?: Frame;
}

export interface JournalStore {
  readonly kept?: Journal;
  save(journal: Journal): void;
}
