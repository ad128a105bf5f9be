import { spawn } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:os";
import { NO_GUARD_PAGES } from "../node/threads/address-space.js";

/** Runs the command in a Node that fits under a limit on virtual memory, and returns its exit status. */
export async function restartWithinLimit(): Promise<number> {
  const child = spawn(process.execPath, [...process.execArgv, NO_GUARD_PAGES, ...process.argv.slice(1)], {
    stdio: ["inherit", "inherit", "inherit", "pipe"],
    // The C library would reserve 64 MB for each thread.
    env: { MALLOC_ARENA_MAX: "2", ...process.env, DEFCOR_LIFELINE: "3" },
  });
  let received: NodeJS.Signals | undefined;
  // Ctrl+C reaches the child by itself, and a second SIGINT would end it without a checkpoint.
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"] as const)
    process.on(name, () => {
      received ??= name;
      child.kill("SIGTERM");
    });
  const [code, killer] = (await once(child, "exit")) as [number | null, NodeJS.Signals];
  const status = code ?? 128 + constants.signals[killer];
  return received && status === 128 + constants.signals.SIGTERM ? 128 + constants.signals[received] : status;
}
