import { chmodSync, symlinkSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { SlurmQueue } from "../../src/node/studies/slurm.js";
import { quota } from "../../src/node/threads/cores.js";
import { notesOf } from "../../src/study/notes.js";
import { workspace } from "../cli/defcor.js";

/** Stand-ins for what a cluster without accounting cannot show. The file `queue` has a line for each task. */
function standIns(sbatch, squeue = "cat queue") {
  const space = workspace({ queue: "", "s/keep": "" });
  for (const [name, script] of Object.entries({ sbatch, squeue, scontrol: "" })) {
    space.write(`bin/${name}`, `#!/bin/bash\ncd "$(dirname "$0")/.."\n${script}\n`);
    chmodSync(space.path(`bin/${name}`), 0o755);
  }
  vi.stubEnv("PATH", `${space.path("bin")}:${process.env.PATH}`);
  onTestFinished(() => void vi.unstubAllEnvs());
  return { ...space, queue: new SlurmQueue(space.path("s")) };
}

test("an array whose sbatch timed out is found in the queue, through a link too", () => {
  const { queue, path } = standIns(
    '[[ $* =~ job-name=([^ ]*) ]]; echo ${BASH_REMATCH[1]} >name; echo "7 1" >queue; echo "Socket timed out" >&2; exit 1',
    "[[ $* != *$(cat name)* ]] || cat queue",
  );
  expect(() => queue.submit(["a", "b"], {}, 0)).toThrow(/timed out/);
  symlinkSync(path("s"), path("link"));
  expect([...new SlurmQueue(path("link")).queued()]).toEqual(["b"]);
});

test("jobs are looked for on the cluster that took them", () => {
  const { queue } = standIns('echo "7;far"', '[[ $1 != --clusters=far ]] || printf "CLUSTER: far\\n7 0\\n"');
  queue.submit(["a"], {}, 0);
  expect([...queue.queued()]).toEqual(["a"]);
});

test("a study larger than MaxSubmitJobs is submitted as room is made", () => {
  const { queue, write } = standIns(`[[ $* =~ array=0-([0-9]+) ]]; last=\${BASH_REMATCH[1]}
    if (( $(wc -l <queue) + last >= 3 )); then echo AssocMaxSubmitJobLimit >&2; exit 1; fi
    for i in $(seq 0 $last); do echo "$$ $i" >>queue; done; echo $$`);
  const { left } = queue.submit(["a", "b", "c", "d", "e"], {}, 0);
  expect([[...queue.queued()], left]).toEqual([
    ["a", "b", "c"],
    ["d", "e"],
  ]);
  write("queue", "");
  expect(queue.submit(left, {}, 0).left).toEqual([]);
  expect([...queue.queued()]).toEqual(["d", "e"]);
});

test.each([
  [{ "proc/self/cgroup": "0::/a/b", "sys/fs/cgroup/a/cpu.max": "300 100", "sys/fs/cgroup/a/b/cpu.max": "max 100" }, 3],
  [
    {
      "proc/self/cgroup": "3:cpuset:/x\n2:cpu,cpuacct:/a/b",
      "sys/fs/cgroup/cpu/a/cpu.cfs_quota_us": "200",
      "sys/fs/cgroup/cpu/a/cpu.cfs_period_us": "100",
    },
    2,
  ],
  [{ "proc/self/cgroup": "0::/unseen", "sys/fs/cgroup/cpu.max": "400 100" }, 4],
  [{}, Infinity],
])("the quota of %j is %d cores", (files, cores) => {
  expect(quota(workspace(files).root)).toBe(cores);
});

test("a study does not advise --resume, which it lacks", () => {
  const notes = [
    "Raise budget.steps, and go on with --resume.",
    "Not settled. Go on with --resume and a larger time.end.",
  ];
  expect(notesOf([{ summary: { notes } }] as never, () => "")).toEqual([
    "Raise budget.steps.",
    "Not settled. Give a larger time.end.",
  ]);
});
