import { smallThread } from "./small-thread.js";

const WATCH = `const pipe = new (require("node:net").Socket)({ fd: require("node:worker_threads").workerData, writable: false });
pipe.on("error", () => {}).on("close", () => process.kill(process.pid, "SIGTERM")).resume();`;

/**
 * Sends this process SIGTERM when its parent ends, however that ends. The descriptor is a pipe from the parent, which
 * the system then closes. Windows ends a process's children by itself.
 */
export function endWithParent(descriptor: number): void {
  if (process.platform !== "win32") smallThread(WATCH, descriptor);
}
