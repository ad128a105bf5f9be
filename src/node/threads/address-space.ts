// An import of node:fs would load its streams and promises too, and every command waits for this file.
const { readFileSync } = process.getBuiltinModule("node:fs");

/** Without it, each WebAssembly memory reserves 10 GB of addresses, to save checking its bounds. */
export const NO_GUARD_PAGES = "--disable-wasm-trap-handler";

/** The addresses that are left to Node itself, and to each thread with its share of the solver's memory. */
const BYTES = { process: 2 * 2 ** 30, thread: 2 * 2 ** 30 };

/** The limit of `ulimit -v`, in bytes. */
export function addressLimit(): number {
  try {
    return Number(/^Max address space +(\d+)/m.exec(readFileSync("/proc/self/limits", "utf8"))?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

/** A thread that cannot reserve its addresses takes the whole process down. */
export function threadsThatFit(): number {
  return Math.max(1, Math.floor((addressLimit() - BYTES.process) / BYTES.thread));
}
