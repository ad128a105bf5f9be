#!/usr/bin/env node
import { version } from "../node/package.js";
import { addressLimit, NO_GUARD_PAGES } from "../node/threads/address-space.js";

const isGuarded = !`${process.execArgv.join(" ")} ${process.env.NODE_OPTIONS}`.includes(NO_GUARD_PAGES);
const words = process.argv.slice(2);
// Scripts ask for the version often, so it is answered before anything else is loaded.
if (words.length === 1 && (words[0] === "--version" || words[0] === "-V")) {
  process.stdout.write(`${version}\n`);
} else if (isGuarded && addressLimit() < Infinity) {
  process.exitCode = await (await import("./restart.js")).restartWithinLimit();
} else {
  const lifeline = Number(process.env.DEFCOR_LIFELINE);
  // Slurm would hand it on to the jobs of a study.
  delete process.env.DEFCOR_LIFELINE;
  if (lifeline) (await import("../node/threads/lifeline.js")).endWithParent(lifeline);
  const { runCommand } = await import("./program.js");
  process.exitCode = await runCommand(words);
}
