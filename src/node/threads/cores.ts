import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";

/** The cores that this process may use: by its affinity, a container's quota, and Slurm's allocation. */
export function availableCores(): number {
  const limits = [availableParallelism(), quota(), Number(process.env.SLURM_CPUS_PER_TASK)];
  return Math.max(1, Math.floor(Math.min(...limits.filter((limit) => limit > 0))));
}

/** From control groups of version 2, or else 1. NaN or negative if there is none. */
function quota(): number {
  const read = (name: string): string => {
    try {
      return readFileSync(`/sys/fs/cgroup/${name}`, "utf8").trim();
    } catch {
      return "";
    }
  };
  const [allowed, period] = (
    read("cpu.max") || `${read("cpu/cpu.cfs_quota_us")} ${read("cpu/cpu.cfs_period_us")}`
  ).split(" ");
  return Number(allowed) / Number(period);
}
