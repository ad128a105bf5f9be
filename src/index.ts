// The library: all of `defcor/browser`, and what needs Node's files and threads.
import type { Summary } from "./case/results/summary.js";
import type { RunCaseOptions } from "./node/runs/run-case.js";

import { useDefaultThreads } from "./node/threads/threads.js";

useDefaultThreads();

export * from "./browser.js";

export { loadMesh } from "./node/inputs/load-mesh.js";
export { loadOutline } from "./node/inputs/load-outline.js";
export { saveMesh } from "./node/inputs/save-mesh.js";
export { setThreads } from "./node/threads/threads.js";
export type { RunCaseOptions };

/** Runs a case file or a built-in case into a run folder, as `defcor run` does. Its code is loaded by the first call. */
export async function runCase(pathOrName: string, options: RunCaseOptions = {}): Promise<Summary> {
  return (await import("./node/runs/run-case.js")).runCase(pathOrName, options);
}
