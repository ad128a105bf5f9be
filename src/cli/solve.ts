import { existsSync } from "node:fs";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { prepare, type Simulation } from "../case/simulation.js";
import type { Summary } from "../case/results/summary.js";
import type { CaseFile } from "../node/inputs/case-file.js";
import { hostOf } from "../node/inputs/host.js";
import type { Leader } from "../node/threads/leader.js";
import { RunFolder } from "../node/runs/run-folder.js";
import { counted, significant } from "./format.js";
import { catchInterruptions, Interrupted } from "./interruption.js";
import { Progress } from "./progress.js";
import { setupReport, summaryReport } from "./report.js";
import { print, tell } from "./terminal.js";

export interface SolveOptions {
  readonly out?: string;
  readonly resume?: boolean;
  readonly json?: boolean;
}

const CHECKPOINT_MS = 60_000;
/** Signals are seen only when the event loop gets a turn. */
const LISTEN_MS = 20;

/** Checks a case, and only then touches its run folder and solves. */
export async function solveCase(source: CaseFile, { out, resume, json }: SolveOptions, leader?: Leader): Promise<void> {
  const simulation = await prepare(source.document, hostOf(source));
  const path = out ?? join("runs", source.name);
  // It may be reading files of the folder.
  if (existsSync(path)) await leader?.prepared();
  const folder = new RunFolder(path, source, simulation, resume);
  try {
    tell(setupReport(source.name, simulation.setup));
    for (const note of [...simulation.setup.notes, ...folder.notes]) tell(`Note: ${note}`);
    if (resume)
      tell(folder.resumption ? `Going on after step ${folder.resumption.index}.` : "Starting from the beginning.");
    const summary = await solveInto(folder, simulation, leader);
    tell("");
    print(json ? JSON.stringify(summary, null, 2) : summaryReport(summary, folder.path));
  } finally {
    folder.release();
  }
}

async function solveInto(folder: RunFolder, simulation: Simulation, leader?: Leader): Promise<Summary> {
  const { setup, leading, columns, checkpointEvery } = simulation;
  const { resumption } = folder;
  const progress = new Progress(setup.steps, process.stderr);
  // A steady solve has nothing to save, so a signal may simply end it.
  const { signal, letGo } = setup.time ? catchInterruptions() : {};
  const records = simulation.run({ resumption, leads: leading && leader?.start(leading, resumption) });
  const total = setup.time?.tolerance ? "" : ` of ${setup.steps}`;
  let isLast = !setup.time;
  let [written, savedAt, listenedAt] = [resumption?.index ?? 0, performance.now(), 0];
  try {
    if (leader) leading?.prepareRest();
    for (;;) {
      if (leading && !isLast) await leader?.readyFor(written + 1);
      const next = records.next();
      if (next.done) return folder.finish(next.value);
      const { index, time, space } = next.value;
      folder.add(next.value);
      written = index;
      isLast = !setup.time || time === setup.time.end;
      if (columns.includes("adapt.estimate")) tell(`Mesh ${index}: ${counted(space.mesh.cellCount, "triangle")}`);
      progress.update(
        setup.time ? Math.round(time / setup.time.dt) : index,
        `step ${index}${total}, t = ${significant(time, 4)}`,
      );

      if (performance.now() - listenedAt > LISTEN_MS) listenedAt = await setImmediate(performance.now());
      const isDue = checkpointEvery ? index % checkpointEvery === 0 : performance.now() - savedAt > CHECKPOINT_MS;
      if (!isDue && !signal?.aborted && !isLast) continue;
      folder.checkpoint(next.value);
      savedAt = performance.now();
      if (signal?.aborted && !isLast)
        throw new Interrupted(signal.reason, "Add --resume to the same command to go on.");
    }
  } catch (error) {
    folder.leave(error instanceof Interrupted ? "stopped" : "failed", error);
    progress.close();
    if (written > 0) tell(`Stopped after ${counted(written, "step")}. The results so far are in ${folder.path}`);
    throw error;
  } finally {
    letGo?.();
    progress.close();
  }
}
