import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Journal } from "../../case/accuracy/journal.js";
import { firstChange } from "../../case/document/changes.js";
import { childEntries, type Table } from "../../case/document/key.js";
import type { Simulation } from "../../case/simulation.js";
import { readFrame } from "../../case/start.js";
import { InputError } from "../../errors.js";
import { FILES } from "../../formats/results/run-layout.js";
import { vtuWriter } from "../../formats/results/vtu.js";
import { statOf, writeAtomically } from "../files.js";
import { meshHash, sha256 } from "../hash.js";
import type { CaseFile } from "../inputs/case-file.js";
import type { SchemeFile } from "../inputs/scheme-files.js";

const JOURNAL_FORMAT = 1;

/** All that the outcomes in a journal depend on. */
export interface SearchIdentity {
  readonly case: Table;
  /** Of the first mesh, the fields of `start_from`, and the files given to --load. */
  readonly hashes: Readonly<Record<"mesh" | "start" | "loaded", string>>;
}

const CHANGES: SearchIdentity["hashes"] = {
  mesh: "its first mesh has changed, as that of a stream does with the least tolerance",
  start: "it began from other fields. Every run of a search needs the same start_from or --from",
  loaded: "the files given to --load have changed",
};

export function searchIdentity(
  { inputs }: CaseFile,
  { resolved, mesh }: Simulation,
  loaded: readonly SchemeFile[],
): SearchIdentity {
  const start = inputs.find(({ key }) => key[0] === "start_from");
  return {
    case: resolved,
    hashes: {
      mesh: meshHash(mesh),
      start: start ? sha256([readFileSync(start.path)]).toString("hex") : "",
      loaded: loaded.map(({ hash }) => hash).join(),
    },
  };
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
function decisive({ accuracy, mesh, ...rest }: Table): Table {
  // A mesh file is known by its hash, since the folder's own case names a copy.
  const isFile = (mesh as Table | undefined)?.file !== undefined;
  const quantities = childEntries(accuracy).map(([name, entry]) => [
    name,
    { ...(entry as Table), tolerance: undefined },
  ]);
  return { ...rest, mesh: isFile ? "a file" : mesh, budget: undefined, accuracy: Object.fromEntries(quantities) };
}

/** Without any tolerance, a search has other degrees and other steps. */
const hasTolerance = ({ accuracy }: Table): boolean =>
  childEntries(accuracy).some(([, entry]) => (entry as Table).tolerance !== undefined);

/** A journal holds the readings in this order. */
const namesOf = ({ accuracy }: Table): string => JSON.stringify(childEntries(accuracy).map(([name]) => name));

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
  if (!stored?.entries || !stored.case || !stored.hashes) throw refusal(`${FILES.search} is damaged`);
  if (namesOf(stored.case) !== namesOf(identity.case))
    throw refusal(`the entries of [accuracy] were ${namesOf(stored.case)}, and are now ${namesOf(identity.case)}`);
  const change = firstChange(decisive(stored.case), decisive(identity.case), [
    "title",
    "description",
    "output",
    "reference",
    "start_from",
  ]);
  if (change) throw refusal(change);
  if (hasTolerance(stored.case) !== hasTolerance(identity.case))
    throw refusal(`its search had ${hasTolerance(stored.case) ? "a" : "no"} tolerance`);
  for (const name of ["start", "loaded", "mesh"] as const)
    if (stored.hashes[name] !== identity.hashes[name]) throw refusal(CHANGES[name]);
  return { entries: stored.entries, start };
}
