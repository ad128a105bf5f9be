import { spawnSync } from "node:child_process";
import { appendFileSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "../../errors.js";
import type { SlurmOptions } from "../../study/plan.js";
import { statOf, writeAtomically } from "../files.js";
import { sha256 } from "../hash.js";
import { commandPath } from "../package.js";
import { JOB_SCRIPT } from "./slurm-script.js";

/** Seconds before the time limit at which a run is told to save itself. Slurm may tell it up to a minute sooner. */
const NOTICE = 30;
/** Slurm limits the length of a script's arguments. */
const MOST_PER_ARRAY = 1000;

function call(program: string, words: readonly string[]): string {
  const { status, stdout, stderr, error } = spawnSync(program, words, { encoding: "utf8", maxBuffer: 2 ** 28 });
  if (error)
    throw new InputError(
      `Cannot run ${program} (${error.message}). Use --slurm where Slurm's commands are on the PATH.`,
    );
  if (status !== 0)
    throw new InputError(`${program} refused: ${stderr.trim()}\nCorrect that, and run the same command again.`);
  return stdout;
}

/** A study's job arrays. It asks Slurm only what is queued: the members' folders say how they ended. */
export class SlurmQueue {
  readonly #folder: string;
  readonly #name: string;
  /** A line for each array: its number, then its members. */
  readonly #record: string;

  constructor(folder: string) {
    this.#folder = resolve(folder);
    this.#name = `defcor-${sha256([this.#folder]).toString("hex").slice(0, 8)}`;
    this.#record = join(this.#folder, "slurm-jobs.txt");
  }

  /** The members that are waiting or running. */
  queued(): Set<string> {
    if (!statOf(this.#record)) return new Set();
    const lines = readFileSync(this.#record, "utf8").split("\n");
    const arrays = new Map(lines.map((line) => line.split(" ")).map(([job, ...members]) => [job, members]));
    const tasks = call("squeue", ["--noheader", "--all", "--array", `--name=${this.#name}`, "--format=%F %K"])
      .trim()
      .split("\n");
    return new Set(
      tasks.map((task) => task.trim().split(" ")).flatMap(([job, index]) => arrays.get(job)?.[Number(index)] ?? []),
    );
  }

  /** Returns the numbers of the arrays. `jobs` limits how many tasks of each run at once. */
  submit(
    members: readonly string[],
    { partition, time, memory, cores = 1, account }: SlurmOptions,
    loadCount: number,
    jobs?: number,
  ): string[] {
    const script = join(this.#folder, "job.sh");
    writeAtomically(script, JOB_SCRIPT);
    const passed = Object.entries({ partition, time, mem: memory, "cpus-per-task": cores, account });
    const options = [
      ...passed.flatMap(([name, value]) => (value === undefined ? [] : `--${name}=${value}`)),
      // The script keeps its own log, because Slurm would read a % in the folder's name as a pattern.
      "--parsable",
      "--requeue",
      "--ntasks=1",
      "--output=/dev/null",
      `--signal=B:USR1@${NOTICE}`,
      `--job-name=${this.#name}`,
    ];
    const command = [script, process.execPath, commandPath, this.#folder, String(loadCount)];
    const size = largestArray();
    return Array.from({ length: Math.ceil(members.length / size) }, (_, i) => {
      const own = members.slice(i * size, (i + 1) * size);
      const array = `--array=0-${own.length - 1}${jobs ? `%${jobs}` : ""}`;
      const [job] = call("sbatch", [...options, array, ...command, ...own])
        .trim()
        .split(";");
      appendFileSync(this.#record, `${[job, ...own].join(" ")}\n`);
      return job;
    });
  }
}

/** Indices stay below MaxArraySize, and max_array_tasks may limit their number further. */
function largestArray(): number {
  const config = call("scontrol", ["show", "config"]);
  const limits = [/^MaxArraySize\s*=\s*(\d+)/m, /max_array_tasks=(\d+)/].map((pattern) =>
    Number(pattern.exec(config)?.[1] ?? Infinity),
  );
  if (limits.includes(0))
    throw new InputError("This cluster allows no job arrays. Run the study without --slurm, inside one job.");
  return Math.min(MOST_PER_ARRAY, ...limits);
}
