// Every built-in case of the first release, run by this version and by that one. DEFCOR_RELEASE names a built copy of
// the release, which is otherwise built in a temporary clone. CASES selects cases, as in CASES=cavity,hemker.
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { parse } from "smol-toml";
import { type Command, compare, printTable } from "./measure.js";
import { both, ours } from "./races.js";

const COMMIT = "27eec8c";
const MAIN = "dist/cli/main.js";
const MAX_STEPS = 400;

/** Overrides that end a long case early, with the same step size. */
function shortened(file: string): string[] {
  const { time } = parse(readFileSync(file, "utf8")) as { time?: { end: number; steps: number } };
  if (!time || time.steps <= MAX_STEPS) return [];
  return [`time.end=${(time.end * MAX_STEPS) / time.steps}`, `time.steps=${MAX_STEPS}`, "statistics.from=0"];
}

export function asReleased(command: Command, root: string): Command {
  return (scratch) => command(scratch).map((word) => (word === MAIN ? join(root, MAIN) : word));
}

function compareWith(root: string): void {
  if (!existsSync(join(root, MAIN))) throw new Error(`${root} has no ${MAIN}. Set DEFCOR_RELEASE to a built clone.`);
  const known = readdirSync(join(root, "cases")).map((file) => basename(file, ".toml"));
  const names = process.env.CASES?.split(",") ?? known;
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`The release has no case "${unknown}". Choose from ${known.join(", ")}.`);

  const rows = names.map((name) => {
    // Both versions read the release's file, so that they solve the same problem.
    const file = join(root, "cases", `${name}.toml`);
    const sets = shortened(file);
    const current = ours(file, 1, ...sets);
    const [now, then] = compare([current, asReleased(current, root)]);
    const label = sets.length > 0 ? `${name}, ${MAX_STEPS} steps` : name;
    return [label, "≤ 1", (now.seconds / then.seconds).toFixed(2), both(now, then)];
  });
  printTable(["Case", "Target", "Time, over the release's", "From"], rows);
}

export const release = (): void => withRelease(compareWith);

/** Calls `use` with the folder of the built release. */
export function withRelease<T>(use: (root: string) => T): T {
  if (process.env.DEFCOR_RELEASE) return use(resolve(process.env.DEFCOR_RELEASE));
  const clone = mkdtempSync(join(tmpdir(), "defcor-release-"));
  try {
    execFileSync("git", ["clone", "--quiet", "--no-checkout", ".", clone]);
    execFileSync("git", ["checkout", "--quiet", "--detach", COMMIT], { cwd: clone });
    // Its `prepare` script builds it.
    execFileSync("npm", ["ci", "--no-audit", "--no-fund"], { cwd: clone });
    return use(clone);
  } finally {
    rmSync(clone, { recursive: true, force: true });
  }
}
