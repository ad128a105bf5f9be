import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { InputError } from "../../errors.js";
import type { Board } from "../../parallel/board.js";
import { currentTeam, setTeam, Team, type Workers } from "../../parallel/team.js";
import { packageRoot } from "../package.js";
import { threadsThatFit } from "./address-space.js";
import { availableCores } from "./cores.js";
import { collectGarbage } from "./garbage.js";

/** @internal */
export interface SupervisorData {
  readonly script: string;
  readonly buffer: SharedArrayBuffer;
  /** One for each worker. */
  readonly ports: readonly MessagePort[];
  readonly failures: MessagePort;
}

const MOST_THREADS = 256;

let isChosen = false;

/** Sets how many threads each solve may use from now on. By default it is the number of available cores. */
export function setThreads(count: number = availableCores()): void {
  if (!Number.isInteger(count) || count < 1)
    throw new InputError(`The number of threads is ${String(count)}. It must be a whole number, 1 or more.`);
  isChosen = true;
  const size = Math.min(count, MOST_THREADS, threadsThatFit());
  if (size !== (currentTeam()?.size ?? 1)) setTeam(size > 1 ? nodeTeam(size) : undefined);
}

/** @internal */
export function useDefaultThreads(): void {
  if (!isChosen) setThreads();
}

/** @internal */
export function nodeTeam(size: number, script: URL = new URL("dist/cli/worker.js", packageRoot)): Team {
  return new Team(size, { start: (count, board) => startWorkers(count, board, script), collectGarbage });
}

/** A solve does not return to the event loop, and would miss a worker's death. So an idle thread starts and watches them. */
function startWorkers(count: number, { buffer }: Board, script: URL): Workers {
  const [failures, ...channels] = Array.from({ length: count + 1 }, () => new MessageChannel());
  const ports = channels.map(({ port2 }) => port2);
  const workerData: SupervisorData = { script: script.href, buffer, ports, failures: failures.port2 };
  const supervisor = new Worker(new URL("dist/cli/supervisor.js", packageRoot), {
    workerData,
    transferList: [...ports, failures.port2],
    // A flag of the main thread, such as --input-type, may be refused here.
    execArgv: process.execArgv.filter((flag) => flag.startsWith("--cpu-prof")),
  });
  // If it cannot start, no part is ever claimed, and the main thread does them all.
  supervisor.on("error", () => {}).unref();
  let cause: string | undefined;
  return {
    post: (message) => channels.forEach(({ port1 }) => port1.postMessage(message)),
    failure: () => (cause ??= String(receiveMessageOnPort(failures.port1)?.message)),
    stop() {
      for (const { port1 } of [failures, ...channels]) port1.close();
      void supervisor.terminate();
    },
  };
}
