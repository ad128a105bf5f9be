import { resolve } from "node:path";
import { parseOverride } from "../case/document/override.js";
import { readCase } from "../node/inputs/case-file.js";
import { tuneEngine } from "../node/threads/engine.js";
import { Leader } from "../node/threads/leader.js";
import type { SolveOptions } from "./solve.js";

export interface RunOptions extends SolveOptions {
  readonly set?: readonly string[];
  readonly threads?: number;
  readonly from?: string;
}

/** `defcor run`. The second thread has more to do before the first step, so it starts before the solver is loaded. */
export async function run(pathOrName: string, options: RunOptions): Promise<void> {
  const { threads, from } = options;
  const set = [...(options.set ?? []), ...(from ? [`start_from=${JSON.stringify(resolve(from))}`] : [])];
  tuneEngine();
  const source = readCase(pathOrName, set.map(parseOverride));
  const leader = Leader.isWorthwhile(source, threads) ? new Leader(pathOrName, set) : undefined;
  try {
    await (await import("./solve.js")).solveCase(source, options, leader);
  } finally {
    leader?.stop();
  }
}
