import { Worker } from "node:worker_threads";

/** Runs a few lines beside a solve, which never returns to the event loop. It keeps no process alive. */
export function smallThread(script: string, workerData: unknown): Worker {
  // The default room for compiled code would count against a limit on virtual memory.
  const thread = new Worker(script, { eval: true, workerData, execArgv: [], resourceLimits: { codeRangeSizeMb: 16 } });
  thread.on("error", () => {}).unref();
  return thread;
}
