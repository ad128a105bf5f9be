import { stringify } from "smol-toml";
import { version } from "../../package.json";
import type { Summary } from "../../src/case/results/summary.js";
import type { RunFile } from "../../src/case/statistics-texts.js";
import { type PvdEntry, writePvd } from "../../src/formats/results/pvd.js";
import { FILES, framePath, type Manifest, RUN_FORMAT } from "../../src/formats/results/run-layout.js";
import { MemoryFiles } from "../data/files.js";
import { StoredRun } from "../data/run.js";
import type { Run } from "../model.js";
import { staleReferences } from "./cases.js";
import { dataOf } from "./edit.js";
import type { CaseWithFiles } from "./inputs.js";
import type { Job, Report } from "./worker.js";

/** Past this, every other frame is dropped. */
const MAX_FRAME_BYTES = 300e6;

export interface Session {
  /** Undefined if the case is refused, or stopped before it starts. */
  readonly run: Promise<Run | undefined>;
  /** Undefined if the run is stopped. Rejects if the case is refused or the run fails. */
  readonly finished: Promise<Summary | undefined>;
  /** The end time is 0 in a steady case. Only error bars take several runs. */
  progress(): { runs: number; step: number; time: number; end: number };
  /** What the solver has said so far. */
  notes(): string[];
  stop(): void;
}

/** Runs a case in a worker, into a run folder in memory. */
export function startRun(given: CaseWithFiles): Session {
  const { name, text } = given;
  const stale = staleReferences(text);
  const stored = stale ? stringify({ ...dataOf(text), reference: undefined }) : text;
  let notes: readonly string[] = [];
  const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  const files = new MemoryFiles();
  const progress = { runs: 0, step: 0, time: 0, end: 0 };
  const run = Promise.withResolvers<Run | undefined>();
  const finished = Promise.withResolvers<Summary | undefined>();
  let frames: PvdEntry[] = [];
  let statistics: readonly RunFile[] = [];
  let hasEnded = false;

  const mark = (status: Manifest["status"], error?: string): void =>
    files.write(FILES.manifest, JSON.stringify({ format: RUN_FORMAT, version, status, error } satisfies Manifest));

  function end(summary: Summary | undefined, error?: string): void {
    if (hasEnded) return;
    hasEnded = true;
    worker.terminate();
    for (const [path, content] of statistics) files.write(path, content as BlobPart);
    if (summary) files.write(FILES.summary, JSON.stringify(summary));
    notes = summary?.notes ?? notes;
    mark(summary ? "finished" : error === undefined ? "stopped" : "failed", error);
    run.resolve(undefined);
    if (error === undefined) finished.resolve(summary);
    else finished.reject(new Error(error));
  }

  function fail(message: string): void {
    end(undefined, message);
  }

  function addFrame(entry: PvdEntry, content: Blob): void {
    if (frames.length * content.size > MAX_FRAME_BYTES) {
      for (const { file } of frames.filter((_, i) => i % 2 === 1)) files.remove(file);
      frames = frames.filter((_, i) => i % 2 === 0);
    }
    files.write(entry.file, content);
    frames.push(entry);
    files.write(FILES.index, writePvd(frames));
  }

  worker.onerror = ({ message }) => fail(`The solver stopped: ${message || "its script could not be loaded"}.`);
  worker.onmessage = ({ data: report }: MessageEvent<Report>) => {
    if (hasEnded) return;
    if (report.kind === "notes") notes = report.notes;
    else if (report.kind === "statistics") statistics = report.files;
    else if (report.kind === "started") {
      statistics = [];
      // Each run of a search for error bars replaces the one before.
      for (const { file } of frames.splice(0)) files.remove(file);
      files.write(FILES.index, writePvd(frames));
      Object.assign(progress, { step: 0, time: 0, end: report.end, runs: progress.runs + 1 });
      mark("running");
      files.write(FILES.case, stored);
      files.write(FILES.mesh, report.mesh);
      files.write(FILES.series, report.header);
      if (progress.runs === 1) run.resolve(StoredRun.open(name, files));
    } else if (report.kind === "steps") {
      [progress.step, progress.time] = [report.index, report.time];
      files.append(FILES.series, report.rows);
      if (report.frame) addFrame({ time: report.time, file: framePath(report.index) }, report.frame);
    } else if (report.kind === "finished") end(report.summary);
    else fail(report.message);
  };
  // A failure may come while the run is still being opened, before anyone waits for its end.
  finished.promise.catch(() => {});
  worker.postMessage({ name, text, files: given.files, skipsReferences: stale !== undefined } satisfies Job);
  return {
    run: run.promise,
    finished: finished.promise,
    progress: () => progress,
    notes: () => [stale ?? [], notes].flat(),
    stop: () => end(undefined),
  };
}
