import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, posix } from "node:path";

/** The cores that this process may use: by its affinity, a container's quota, and Slurm's allocation. */
export function availableCores(): number {
  const limits = [availableParallelism(), quota(), Number(process.env.SLURM_CPUS_PER_TASK)];
  return Math.max(1, Math.floor(Math.min(...limits.filter((limit) => limit > 0))));
}

/** The least quota of this process's control group and those above it, in version 2 or 1. */
export function quota(root: string = "/"): number {
  const read = (...parts: string[]): string => {
    try {
      return readFileSync(join(root, ...parts), "utf8").trim();
    } catch {
      return "";
    }
  };
  // A container may see its own group as the root.
  const groups = new Set(["/"]);
  for (const [, own] of read("proc/self/cgroup").matchAll(/^\d+:(?:|(?:\w+,)*cpu(?:,\w+)*):(\/.*)$/gm))
    for (let group = own; !groups.has(group); group = posix.dirname(group)) groups.add(group);
  const quotas = [...groups].map((group) => {
    const old = (name: string): string => read("sys/fs/cgroup/cpu", group, `cpu.cfs_${name}_us`);
    const [allowed, period] = (read("sys/fs/cgroup", group, "cpu.max") || `${old("quota")} ${old("period")}`).split(
      " ",
    );
    return Number(allowed) / Number(period);
  });
  return Math.min(...quotas.filter((cores) => cores > 0));
}
