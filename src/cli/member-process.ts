// Runs members of a study one after another, so that each finds the code loaded and compiled.
import { join } from "node:path";
import { FILES } from "../formats/results/run-layout.js";
import { schemeCopies } from "../node/runs/scheme-copies.js";
import type { MemberOrder, MemberReply } from "../node/studies/study-local.js";
import { reportFailure } from "./failure.js";
import { run } from "./run.js";
import { ignoreClosedPipes } from "./terminal.js";

async function carryOut({ folder, threads, loadCount }: MemberOrder): Promise<void> {
  try {
    if (folder)
      await run(join(folder, FILES.case), {
        out: folder,
        resume: true,
        threads,
        load: schemeCopies(folder, loadCount),
      });
  } catch (error) {
    process.exitCode = reportFailure(error);
  }
  const reply: MemberReply = { bytes: process.memoryUsage.rss() };
  // After a failure the next member gets a new process.
  if (folder && !process.exitCode) process.send?.(reply, undefined, undefined, () => {});
  else if (process.connected) process.disconnect();
}

ignoreClosedPipes();
process.on("message", (order: MemberOrder) => void carryOut(order));
