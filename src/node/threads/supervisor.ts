// The thread that starts the workers, and reports the death of any.
import { Worker, workerData } from "node:worker_threads";
import { Board } from "../../parallel/board.js";
import type { WorkerData } from "./serve.js";
import type { SupervisorData } from "./threads.js";

const { script, buffer, ports, failures }: SupervisorData = workerData;
const board = new Board(buffer);

function report(cause: string): void {
  failures.postMessage(cause);
  board.fail();
}

ports.forEach((port, i) => {
  const own: WorkerData = { buffer, port, share: (i + 1) / (ports.length + 1) };
  try {
    new Worker(new URL(script), { workerData: own, transferList: [port] })
      .on("error", (error) => report(error.message))
      .on("exit", (code) => report(`exit status ${code}`));
  } catch (error) {
    report((error as Error).message);
  }
});
