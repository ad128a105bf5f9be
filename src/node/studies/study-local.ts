import { type ChildProcess, fork } from "node:child_process";
import { resolve } from "node:path";
import { addressLimit, NO_GUARD_PAGES } from "../threads/address-space.js";
import { availableCores } from "../threads/cores.js";
import { startFlags } from "../threads/engine.js";
import { packageRoot } from "../package.js";

export interface LocalOptions {
  readonly jobs: number;
  readonly threads: number;
  /** How many files the command line has loaded. Each member loads its copies of them. */
  readonly loadCount: number;
  /** Stops the members that run, each with a checkpoint, and starts no more. */
  readonly signal: AbortSignal;
}

/** Without a folder, the process is to end. */
export interface MemberOrder {
  readonly folder?: string;
  readonly threads: number;
  readonly loadCount: number;
}

/** A member has finished, and its process holds this much memory. */
export interface MemberReply {
  readonly bytes: number;
}

/** A larger process ends after its member, which frees the memory at once. */
const REUSED_BYTES = 500e6;
const ANSWER_MS = 30_000;

/** Windows has no signal that a process can catch, so there a member is asked, and ended if it does not answer. */
function stop(child: ChildProcess): void {
  if (process.platform !== "win32" || !child.connected) return void child.kill("SIGTERM");
  child.send("stop", () => {});
  setTimeout(() => child.kill(), ANSWER_MS).unref();
}

/** Runs each folder's own case in one of `jobs` other processes. Returns how those ended that did not finish. */
export async function runLocally(
  folders: readonly string[],
  { jobs, threads, loadCount, signal }: LocalOptions,
): Promise<Map<string, string>> {
  const [waiting, running, endings] = [[...folders], new Set<ChildProcess>(), new Map<string, string>()];
  const flags = [
    ...startFlags(jobs * threads < availableCores()),
    ...(addressLimit() < Infinity ? [NO_GUARD_PAGES] : []),
  ];
  signal.addEventListener("abort", () => running.forEach(stop));

  /** One process, which takes members until one fails or none is left. */
  function serve(): Promise<void> {
    const child = fork(new URL("dist/cli/member-process.js", packageRoot), {
      stdio: ["ignore", "ignore", "pipe", "ipc", "pipe"],
      execArgv: flags,
    });
    let [folder, tail]: [string | undefined, string] = [undefined, ""];
    const next = ({ bytes }: MemberReply): void => {
      folder = signal.aborted || bytes > REUSED_BYTES ? undefined : waiting.shift();
      const order: MemberOrder = { folder: folder && resolve(folder), threads, loadCount };
      // If it cannot be sent, the process has ended, which is reported below.
      if (child.connected) child.send(order, () => {});
    };
    running.add(child);
    child.stderr?.setEncoding("utf8").on("data", (text: string) => (tail = (tail + text).slice(-4000)));
    child.on("message", next);
    next({ bytes: 0 });
    return new Promise((done) => {
      const end = (ending: string): void => {
        if (folder !== undefined && !signal.aborted) endings.set(folder, /^error: (.*)/m.exec(tail)?.[1] ?? ending);
        running.delete(child);
        done();
      };
      child.on("error", ({ message }) => end(`It could not be started: ${message}.`));
      child.on("close", (status, killer) => end(`It ended with ${killer ?? `status ${status}`}.`));
    });
  }

  async function work(): Promise<void> {
    while (waiting.length > 0 && !signal.aborted) await serve();
  }
  await Promise.all(Array.from({ length: Math.min(jobs, folders.length) }, work));
  return endings;
}
