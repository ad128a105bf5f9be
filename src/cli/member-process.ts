// Runs members of a study one after another, so that each finds the code loaded and compiled.
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { FILES } from "../formats/results/run-layout.js";
import { FolderInUse, LOCK_LAPSE_MS } from "../node/runs/lock.js";
import { schemeCopies } from "../node/runs/scheme-copies.js";
import type { MemberOrder, MemberReply } from "../node/studies/study-local.js";
import { endWithParent } from "../node/threads/lifeline.js";
import { reportFailure } from "./failure.js";
import { run } from "./run.js";
import { ignoreClosedPipes } from "./terminal.js";

/** The pipe that follows the standard streams and the channel for messages. */
const LIFELINE = 4;
const RETRY_MS = 1000;

/** A member of a study that was killed may still be saving its checkpoint, or have left a lock that has yet to lapse. */
async function runWhenFree(folder: string, { threads, loadCount }: MemberOrder): Promise<void> {
  const options = { out: folder, resume: true, threads, load: schemeCopies(folder, loadCount) };
  const deadline = Date.now() + LOCK_LAPSE_MS + RETRY_MS;
  for (;;) {
    try {
      return await run(join(folder, FILES.case), options);
    } catch (error) {
      if (!(error instanceof FolderInUse) || Date.now() > deadline) throw error;
      await setTimeout(RETRY_MS);
    }
  }
}

/** Acts as SIGTERM does. On Windows the signal itself would end the process without a checkpoint. */
function stop(): void {
  if (!process.emit("SIGTERM", "SIGTERM")) process.kill(process.pid, "SIGTERM");
}

async function carryOut(order: MemberOrder): Promise<void> {
  const { folder } = order;
  try {
    if (folder) await runWhenFree(folder, order);
  } catch (error) {
    process.exitCode = reportFailure(error);
  }
  const reply: MemberReply = { bytes: process.memoryUsage.rss() };
  // After a failure the next member gets a new process.
  if (folder && !process.exitCode) process.send?.(reply, undefined, undefined, () => {});
  else if (process.connected) process.disconnect();
}

ignoreClosedPipes();
endWithParent(LIFELINE);
process.on("message", (order: MemberOrder | "stop") => (order === "stop" ? stop() : void carryOut(order)));
