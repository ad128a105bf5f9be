import { once } from "node:events";
import { workerData } from "node:worker_threads";
import { parseOverride } from "../../case/document/override.js";
import { prepare } from "../../case/simulation.js";
import type { Precomputed } from "../../correction/time/time-loop.js";
import { SolverError } from "../../errors.js";
import { readCase } from "../inputs/case-file.js";
import { hostOf } from "../inputs/host.js";
import { loadSchemes } from "../inputs/load-schemes.js";
import type { LeaderData, LeaderMessage } from "./leader.js";

const { pathOrName, set, loaded, port, allowed }: LeaderData = workerData;
const post = (message: LeaderMessage): void => port.postMessage(message);

try {
  const source = readCase(pathOrName, set.map(parseOverride));
  const { leading } = await prepare(source.document, { ...hostOf(source), schemes: await loadSchemes(loaded) });
  post({ isPrepared: true });
  const [from] = (await once(port, "message")) as [Precomputed["from"]];
  let level = (from?.index ?? 0) + 1;
  for (const content of leading?.levels(from) ?? []) {
    post({ level: level++, content });
    for (let limit = Atomics.load(allowed, 0); level > limit; limit = Atomics.load(allowed, 0))
      Atomics.wait(allowed, 0, limit);
  }
  post({ end: { name: "RangeError", message: `There is no level ${level}.` } });
} catch (error) {
  const { name, message } = error as Error;
  post({ end: { name, message, residuals: error instanceof SolverError ? error.residuals : undefined } });
}
