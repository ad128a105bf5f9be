import { readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { InputError } from "../../errors.js";
import { statOf } from "../files.js";

const PREFIX = ".lock-";
/** A process on another machine cannot be asked whether it lives, so it touches its lock this often. */
const HEARTBEAT_MS = 10_000;
const MISSED_BEATS = 6;
/** A thread of its own goes on beating through a long solve. */
const HEARTBEAT = `const { path, interval } = require("node:worker_threads").workerData;
setInterval(() => require("node:fs").utimes(path, new Date(), new Date(), () => {}), interval);`;

interface Holder {
  readonly host: string;
  readonly pid: number;
  /** Tells a process from a later one with the same number. */
  readonly started?: string;
  readonly job?: string;
}

/** The folders that this process holds. Its lock file cannot tell two runs of one program apart. */
const held = new Set<string>();

export const isLockFile = (name: string): boolean => name.startsWith(PREFIX);

/** When a living process started, where the system tells. It is "ended" for one that only waits to be reaped. */
function startOf(pid: number): string | undefined {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ").at(-1)?.split(" ") ?? [];
    return fields[0] === "Z" ? "ended" : fields[19];
  } catch {
    return undefined;
  }
}

function isAlive({ host, pid, started, job }: Holder, own: Holder, path: string): boolean {
  // Slurm starts a job again only after its earlier start has ended.
  if (host !== own.host)
    return !(job && job === own.job) && Date.now() - (statOf(path)?.mtimeMs ?? 0) < MISSED_BEATS * HEARTBEAT_MS;
  try {
    process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
  return startOf(pid) === started;
}

/** Returns what stops it. A short run is spared the start of a thread. */
function heartbeat(path: string, atOnce: boolean): () => void {
  let heart: Worker | undefined;
  const start = (): void => {
    heart ??= new Worker(HEARTBEAT, { eval: true, workerData: { path, interval: HEARTBEAT_MS } });
    heart.on("error", () => {}).unref();
  };
  const timer = setTimeout(start, HEARTBEAT_MS).unref();
  if (atOnce) start();
  return () => {
    clearTimeout(timer);
    void heart?.terminate();
  };
}

/**
 * Claims a folder for this process, and returns what releases it. Each process leaves a file of its own and then looks
 * for others, so two can never both go on, and the file of a dead one is simply removed. Set `mayBlock` if the
 * caller may keep the event loop waiting for long.
 */
export function lockFolder(folder: string, mayBlock: boolean): () => void {
  const real = realpathSync(folder);
  if (held.has(real))
    throw new InputError(`${folder} is in use by another run of this program. Await that, or name another \`out\`.`);
  const own: Holder = {
    host: hostname(),
    pid: process.pid,
    started: startOf(process.pid),
    job: process.env.SLURM_JOB_ID,
  };
  // The name says it all, so that there is never a half-written lock, and a full disk can still hold one.
  const name = PREFIX + [own.host, own.pid, own.started ?? "", own.job ?? ""].map(encodeURIComponent).join("+");
  const path = join(folder, name);
  writeFileSync(path, "");
  for (const other of readdirSync(folder).filter((entry) => isLockFile(entry) && entry !== name)) {
    const [host, pid, started, job] = other.slice(PREFIX.length).split("+").map(decodeURIComponent);
    if (isAlive({ host, pid: Number(pid), started: started || undefined, job }, own, join(folder, other))) {
      rmSync(path, { force: true });
      throw new InputError(
        `${folder} is in use by process ${pid} on ${host}. Wait for it, stop it, or name another folder with --out.`,
      );
    }
    rmSync(join(folder, other), { force: true });
  }
  const stopBeating = heartbeat(path, mayBlock);
  held.add(real);
  return () => {
    held.delete(real);
    stopBeating();
    try {
      rmSync(path, { force: true });
    } catch {
      // The next process removes it.
    }
  };
}
