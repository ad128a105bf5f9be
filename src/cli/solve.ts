import type { StepRecord } from "../case/results/record.js";
import type { Summary } from "../case/results/summary.js";
import type { Simulation } from "../case/simulation.js";
import type { CaseFile } from "../node/inputs/case-file.js";
import { loadSchemes } from "../node/inputs/load-schemes.js";
import { type OpenOptions, openRun } from "../node/runs/open-run.js";
import type { RunFolder } from "../node/runs/run-folder.js";
import { solveInto } from "../node/runs/solve-into.js";
import type { Leader } from "../node/threads/leader.js";
import { counted, significant } from "./format.js";
import { catchInterruptions, Interrupted } from "./interruption.js";
import { Progress } from "./progress.js";
import { setupReport, summaryReport } from "./report.js";
import { print, tell } from "./terminal.js";

export interface SolveOptions extends Omit<OpenOptions, "schemes"> {
  readonly json?: boolean;
}

/** Runs a case into its folder, and reports on the terminal. */
export async function solveAndReport(source: CaseFile, { json, ...options }: SolveOptions): Promise<void> {
  const { simulation, folder } = await openRun(source, { ...options, schemes: await loadSchemes(options.loaded) });
  try {
    tell(setupReport(source.name, simulation.setup));
    for (const note of [...simulation.setup.notes, ...folder.notes]) tell(`Note: ${note}`);
    if (options.resume)
      tell(folder.resumption ? `Going on after step ${folder.resumption.index}.` : "Starting from the beginning.");
    const summary = await solveWithProgress(folder, simulation, options.leader);
    tell("");
    print(json ? JSON.stringify(summary, null, 2) : summaryReport(summary, folder.path));
  } finally {
    folder.release();
  }
}

async function solveWithProgress(folder: RunFolder, simulation: Simulation, leader?: Leader): Promise<Summary> {
  const { setup, columns } = simulation;
  const progress = new Progress(setup.steps, process.stderr);
  const total = setup.time?.tolerance ? "" : ` of ${setup.steps}`;
  let written = folder.resumption?.index ?? 0;
  const onStep = ({ index, time, space }: StepRecord): void => {
    written = index;
    if (columns.includes("adapt.estimate")) tell(`Mesh ${index}: ${counted(space.mesh.cellCount, "triangle")}`);
    progress.update(
      setup.time ? Math.round(time / setup.time.dt) : index,
      `step ${index}${total}, t = ${significant(time, 4)}`,
    );
  };
  // A steady solve has nothing to save, so a signal may simply end it.
  const { signal, letGo } = setup.time ? catchInterruptions() : {};
  const interruption = (): Interrupted | undefined =>
    signal?.aborted ? new Interrupted(signal.reason, "Add --resume to the same command to go on.") : undefined;
  try {
    return await solveInto(folder, simulation, { leader, onStep, interruption });
  } catch (error) {
    progress.close();
    if (written > 0) tell(`Stopped after ${counted(written, "step")}. The results so far are in ${folder.path}`);
    throw error;
  } finally {
    letGo?.();
    progress.close();
  }
}
