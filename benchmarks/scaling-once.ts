// scaling-once CASE MESH THREADS: one run for `scaling.ts`.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { runCase, setThreads } from "defcor";

/** In seconds: the whole process, its jobs' parts, those of the busiest thread, and the time from each job's start to its end. */
export interface Timing {
  readonly total: number;
  readonly divided: number;
  readonly busiest: number;
  readonly critical: number;
}

const [file, mesh, count] = process.argv.slice(2);
const loads = new Float64Array(Number(count));
let critical = 0;
let ofObserver = 0;

/** The thread that is free first takes the part that is ready first. */
function deal(
  _name: string,
  { parent, isDownward }: { parent: Int32Array; isDownward?: boolean },
  times: Float64Array,
): void {
  const began = performance.now();
  const free = new Float64Array(loads.length);
  const readyAt = new Float64Array(parent.length);
  const waitsFor = new Int32Array(parent.length);
  const later = (part: number): number[] =>
    isDownward ? [...parent.keys()].filter((child) => parent[child] === part) : [parent[part]].filter((p) => p >= 0);
  parent.forEach((above, part) => above >= 0 && waitsFor[isDownward ? part : above]++);
  const ready = [...parent.keys()].filter((part) => waitsFor[part] === 0);
  while (ready.length > 0) {
    const part = ready.sort((a, b) => readyAt[a] - readyAt[b]).shift() as number;
    const thread = free.indexOf(Math.min(...free));
    free[thread] = Math.max(free[thread], readyAt[part]) + times[part];
    loads[thread] += times[part];
    for (const next of later(part)) {
      readyAt[next] = Math.max(readyAt[next], free[thread]);
      if (--waitsFor[next] === 0) ready.push(next);
    }
  }
  critical += Math.max(...free);
  ofObserver += performance.now() - began;
}

const { tracing } = await import(new URL("../../dist/parallel/job.js", import.meta.url).href);
tracing.observer = deal;
setThreads(loads.length);
const out = mkdtempSync(join(tmpdir(), "defcor-bench-"));
await runCase(file, { out, set: { "mesh.file": mesh } });
const timing: Timing = {
  total: (performance.now() - ofObserver) / 1000,
  divided: loads.reduce((a, b) => a + b) / 1000,
  busiest: Math.max(...loads) / 1000,
  critical: critical / 1000,
};
rmSync(out, { recursive: true });
console.log(JSON.stringify(timing));
