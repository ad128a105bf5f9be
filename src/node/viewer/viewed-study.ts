import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "../../errors.js";
import type { PageStudy } from "../../formats/results/viewer-page.js";
import { parseColumn } from "../../study/columns.js";
import { plotsOf } from "../../study/plots.js";
import { STUDY_FILE } from "../../study/polar/case.js";
import { isPolar, polarPlotsOf } from "../../study/polar/presentation.js";
import { setText, STUDY_FORMAT } from "../../study/results.js";
import { sortedMembers } from "../../study/varied-values.js";
import { statOf } from "../files.js";
import { manifestOf } from "../runs/run-contents.js";
import { STUDY_MANIFEST, type StudyResults } from "../studies/study-folder.js";
import type { ViewedRun } from "./viewed-run.js";

export interface ViewedStudy {
  readonly runs: readonly ViewedRun[];
  readonly study: PageStudy;
}

const MEMBER_FOLDER = /^runs\/\w[\w.-]*$/;

export const isStudyFolder = (path: string): boolean => manifestOf(path, STUDY_MANIFEST) !== undefined;

/** The members of a study that have a run folder, in the order of their values, and its plots. */
export function viewedStudy(path: string): ViewedStudy {
  const file = join(path, "study.json");
  const { members, plots } = statOf(file) ? reported(path, file) : unreported(path);
  const present = members.filter(({ folder }) => MEMBER_FOLDER.test(folder) && manifestOf(join(path, folder)));
  if (present.length === 0)
    throw new InputError(`The study ${path} holds no run folder. Run its command again, then view it.`);
  return {
    runs: present.map(({ name, folder }) => ({ name, folder: resolve(path, folder) })),
    study: { members: present.map(({ folder }) => folder), plots },
  };
}

interface Contents {
  readonly members: readonly { readonly name: string; readonly folder: string }[];
  readonly plots: PageStudy["plots"];
}

function reported(path: string, file: string): Contents {
  try {
    const { format, runs, series, columns: names = [] }: StudyResults = JSON.parse(readFileSync(file, "utf8"));
    if (format > STUDY_FORMAT) throw new InputError(`${file} was written by a newer defcor. Update this one.`);
    const columns = names.map(parseColumn);
    return {
      members: sortedMembers(runs).map(({ set, folder }) => ({
        name: setText(set).replaceAll(/(?<=^|, )constants\./g, ""),
        folder,
      })),
      plots:
        statOf(join(path, STUDY_FILE)) && isPolar(runs)
          ? polarPlotsOf(runs, columns)
          : plotsOf(runs, series, () => new Map(), columns),
    };
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${file} is damaged. Run the study's command again: it keeps the finished members.`);
  }
}

/** A study writes its results when it ends. Until then, its members are known only by their folders. */
function unreported(path: string): Contents {
  const names = statOf(join(path, "runs"))?.isDirectory() ? readdirSync(join(path, "runs")) : [];
  names.sort(new Intl.Collator("en", { numeric: true }).compare);
  return { members: names.map((name) => ({ name, folder: `runs/${name}` })), plots: [] };
}
