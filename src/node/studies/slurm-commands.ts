import { spawnSync } from "node:child_process";
import { InputError } from "../../errors.js";

/** Slurm limits the length of a script's arguments. */
const MOST_PER_ARRAY = 1000;
/** These would hide jobs from squeue, or keep sbatch from returning. */
const UNWANTED: Readonly<Record<string, RegExp>> = { squeue: /^(SQUEUE_|SLURM_CLUSTERS$)/, sbatch: /^SBATCH_WAIT$/ };

export function call(program: string, words: readonly string[]): string {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !UNWANTED[program]?.test(name)));
  const { status, stdout, stderr, error } = spawnSync(program, words, { encoding: "utf8", maxBuffer: 2 ** 28, env });
  if (error)
    throw new InputError(
      `Cannot run ${program} (${error.message}). Use --slurm where Slurm's commands are on the PATH.`,
    );
  if (status !== 0)
    throw new InputError(`${program} refused: ${stderr.trim()}\nCorrect that, and run the same command again.`);
  return stdout;
}

/** The clusters among which sbatch will choose. The local one has no name. */
export function targetClusters(): string[] {
  return (process.env.SBATCH_CLUSTERS || process.env.SLURM_CLUSTERS || "").split(",");
}

export const clusterOption = (cluster: string): string[] => (cluster ? [`--clusters=${cluster}`] : []);

/** Indices stay below MaxArraySize, and max_array_tasks may limit their number further. */
export function largestArray(): number {
  const limits = targetClusters().flatMap((cluster) => {
    const config = call("scontrol", [...clusterOption(cluster === "all" ? "" : cluster), "show", "config"]);
    return [/^MaxArraySize\s*=\s*(\d+)/m, /max_array_tasks=(\d+)/].map((pattern) =>
      Number(pattern.exec(config)?.[1] ?? Infinity),
    );
  });
  if (limits.includes(0))
    throw new InputError("This cluster allows no job arrays. Run the study without --slurm, inside one job.");
  return Math.min(MOST_PER_ARRAY, ...limits);
}
