import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Journal } from "../../case/accuracy/journal.js";
import { firstChange } from "../../case/document/changes.js";
import { childEntries, type Table } from "../../case/document/key.js";
import { readFrame } from "../../case/start.js";
import { InputError } from "../../errors.js";
import { FILES } from "../../formats/results/run-layout.js";
import { vtuWriter } from "../../formats/results/vtu.js";
import { statOf, writeAtomically } from "../files.js";

const JOURNAL_FORMAT = 1;

/** All that the outcomes in a journal depend on. */
export interface SearchIdentity {
  readonly case: Table;
  /** The hashes of the first mesh, and of the files given to --load. */
  readonly hashes: readonly string[];
}

interface StoredJournal extends SearchIdentity, Pick<Journal, "entries"> {
  readonly format: number;
}

export function writeJournal(folder: string, identity: SearchIdentity, { entries, start }: Journal): void {
  if (start) writeAtomically(join(folder, FILES.searchStart), vtuWriter(start.space)(start.fields, 0));
  const stored: StoredJournal = { format: JOURNAL_FORMAT, ...identity, entries };
  writeAtomically(join(folder, FILES.search), JSON.stringify(stored));
}

/** Tolerances and budgets only decide which runs are made, so they may change. */
function decisive({ accuracy, ...rest }: Table): Table {
  const quantities = childEntries(accuracy).map(([name, entry]) => ({
    name,
    ...(entry as Table),
    tolerance: undefined,
  }));
  return { ...rest, budget: undefined, accuracy: quantities };
}

/** Undefined if the folder has none. */
export function readJournal(folder: string, identity: SearchIdentity): Journal | undefined {
  const [path, startPath] = [FILES.search, FILES.searchStart].map((name) => join(folder, name));
  if (!statOf(path)) return undefined;
  const refusal = (cause: string): InputError =>
    new InputError(
      `Cannot resume ${folder}: ${cause}. Start again without --resume, or name another folder with --out.`,
    );
  let stored: StoredJournal;
  let start: Journal["start"];
  try {
    stored = JSON.parse(readFileSync(path, "utf8"));
    start = statOf(startPath) && readFrame(readFileSync(startPath, "utf8"));
  } catch {
    throw refusal(`${FILES.search} or ${FILES.searchStart} is damaged`);
  }
  if (stored?.format > JOURNAL_FORMAT) throw refusal("a later version of defcor began its search");
  if (!stored?.entries || !stored.case || !Array.isArray(stored.hashes)) throw refusal(`${FILES.search} is damaged`);
  const change = firstChange(decisive(stored.case), decisive(identity.case), [
    "title",
    "description",
    "output",
    "reference",
    "start_from",
  ]);
  if (change) throw refusal(change);
  if (stored.hashes.join() !== identity.hashes.join()) throw refusal("the mesh or a loaded file has changed");
  return { entries: stored.entries, start };
}
