import { version } from "../../package.json";
import type { Summary } from "../../src/case/results/summary.js";
import { type PvdEntry, writePvd } from "../../src/formats/results/pvd.js";
import { FILES, framePath, type Manifest, RUN_FORMAT } from "../../src/formats/results/run-layout.js";
import { MemoryFiles } from "../data/files.js";
import { StoredRun } from "../data/run.js";
import type { Run } from "../model.js";
import type { Report } from "./worker.js";

/** Past this, every other frame is dropped. */
const MAX_FRAME_BYTES = 300e6;

export interface Session {
  /** Rejects if the case is refused, and is undefined if it is stopped before it starts. */
  readonly run: Promise<Run | undefined>;
  /** Undefined if the run is stopped or fails. The run then says why. */
  readonly finished: Promise<Summary | undefined>;
  /** The end time is 0 in a steady case. Only error bars take several runs. */
  progress(): { runs: number; step: number; time: number; end: number };
  stop(): void;
}

/** Runs a case in a worker, into a run folder in memory. */
export function startRun(name: string, text: string): Session {
  const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  const files = new MemoryFiles();
  const progress = { runs: 0, step: 0, time: 0, end: 0 };
  const run = Promise.withResolvers<Run | undefined>();
  const finished = Promise.withResolvers<Summary | undefined>();
  let frames: PvdEntry[] = [];
  let hasEnded = false;

  const mark = (status: Manifest["status"], error?: string): void =>
    files.write(FILES.manifest, JSON.stringify({ format: RUN_FORMAT, version, status, error } satisfies Manifest));

  function end(summary: Summary | undefined, error?: string): void {
    if (hasEnded) return;
    hasEnded = true;
    worker.terminate();
    if (summary) files.write(FILES.summary, JSON.stringify(summary));
    mark(summary ? "finished" : "failed", error);
    run.resolve(undefined);
    finished.resolve(summary);
  }

  function fail(message: string): void {
    run.reject(new Error(message));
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
    if (report.kind === "started") {
      // Each run of a search for error bars replaces the one before.
      for (const { file } of frames.splice(0)) files.remove(file);
      files.write(FILES.index, writePvd(frames));
      Object.assign(progress, { step: 0, time: 0, end: report.end, runs: progress.runs + 1 });
      mark("running");
      files.write(FILES.case, text);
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
  worker.postMessage({ name, text });
  const stop = (): void => end(undefined, "It was stopped.");
  return { run: run.promise, finished: finished.promise, progress: () => progress, stop };
}
