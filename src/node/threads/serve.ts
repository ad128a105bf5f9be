import { type MessagePort, receiveMessageOnPort, workerData } from "node:worker_threads";
import { Board } from "../../parallel/board.js";
import { serve } from "../../parallel/job.js";
import { collectGarbage } from "./garbage.js";

export interface WorkerData {
  readonly buffer: SharedArrayBuffer;
  readonly port: MessagePort;
  readonly share: number;
}

/** Makes this thread a worker, for the jobs that it has loaded. */
export function becomeWorker(): never {
  const { buffer, port, share }: WorkerData = workerData;
  return serve(new Board(buffer), share, () => receiveMessageOnPort(port)?.message, collectGarbage);
}
