// The library: all of `defcor/browser`, and what needs Node's files and threads.
import { checked } from "./arguments/rule.js";
import type { Summary } from "./case/results/summary.js";
import { RUN_CASE } from "./library/cases.js";
import type { RunCaseOptions } from "./node/runs/run-case.js";

import { useDefaultThreads } from "./node/threads/threads.js";

useDefaultThreads();

export * from "./browser.js";

export * from "./node/library.js";
export type { RunCaseOptions };

/** Runs a case file or a built-in case into a run folder, as `defcor run` does. Its code is loaded by the first call. */
export async function runCase(pathOrName: string, options: RunCaseOptions = {}): Promise<Summary> {
  const raw = (await import("./node/runs/run-case.js")).runCase;
  return checked("runCase", raw, RUN_CASE)(pathOrName, options);
}
