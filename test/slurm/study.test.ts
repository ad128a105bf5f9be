import { readdirSync, symlinkSync } from "node:fs";
import { resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { rowsOf, setting, started, workspace } from "../cli/defcor.js";
import { cluster, slurm } from "./cluster.js";

cluster();
const SWIRL = resolve("examples/studies/swirl.toml");
const OUT = `it's "50%a" $(done)`;

test("a study in a folder with spaces and quotes, larger than an array may be, equals the local one", () => {
  const { defcor } = workspace();
  const words = ["study", SWIRL, "--vary", "time.steps=[4, 8, 12]", "--json"];
  const local = JSON.parse(defcor(...words, "--out", "local").stdout);
  const passed = ["--partition", "main", "--time", "5", "--memory", "500M", "--cores", "1", "--account", "fluids"];
  const { status, stdout, stderr } = defcor(...words, "--slurm", ...passed, "--out", OUT);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/Submitted as job \d+, \d+/)]);
  const results = ({ runs }) => runs.map(({ set, summary }) => [set, summary.errors, summary.meshHash]);
  expect(results(JSON.parse(stdout))).toEqual(results(local));
  const job = slurm("scontrol", "show", "job", /job (\d+)/.exec(stderr)[1]);
  for (const fact of ["Partition=main", "TimeLimit=00:05:00", "MinMemoryNode=500M", "Account=fluids"])
    expect(job).toContain(fact);
  expect(defcor(...words, "--slurm", "--partition", "none", "--out", "other").stderr).toMatch(
    /sbatch refused: .*partition/,
  );
});

test("a member goes on from its checkpoint when it is requeued, and when its time is running out", async () => {
  const { defcor, read } = workspace();
  const words = [
    "study",
    SWIRL,
    ...setting("mesh.cells=[2, 2]"),
    "--vary",
    "time.steps=[5000000]",
    "--slurm",
    "--no-wait",
    "--out",
    OUT,
    "--json",
  ];
  const first = defcor(...words);
  const [task, folder] = [
    `${/job (\d+)/.exec(first.stderr)[1]}_0`,
    `${OUT}/${JSON.parse(first.stdout).runs[0].folder}`,
  ];
  expect(defcor(...words).stderr).not.toMatch(/Submitted/);
  const rows = () => read(`${folder}/series.csv`).split("\n").length;
  const advanced = async (count) => {
    await expect
      .poll(() => read(`${folder}/slurm.log`).split(/Going on after|Starting from/).length - 1, { timeout: 100_000 })
      .toBe(count);
    const before = rows();
    await expect.poll(rows, { timeout: 20_000 }).toBeGreaterThan(before + 100);
  };
  await advanced(1);
  slurm("scontrol", "requeue", task);
  await advanced(2);
  // The notice that Slurm gives before the limit is now due.
  slurm("scontrol", "update", `JobId=${task}`, "TimeLimit=1");
  await advanced(3);
  slurm("scancel", task);
  await expect.poll(() => JSON.parse(read(`${folder}/defcor-run.json`)).status, { timeout: 20_000 }).toBe("stopped");
  expect(read(`${folder}/slurm.log`).match(/Going on after step [1-9]/g)).toHaveLength(2);
  expect(rowsOf(read(`${folder}/series.csv`)).every(([step], i) => step === i + 1)).toBe(true);
});

test("queued members are seen whatever squeue's defaults and the path, --jobs holds for all arrays, and a kill is explained", async () => {
  const { defcor, path, root, read } = workspace();
  const vary = ["--vary", "time.steps=[5000000, 5000001, 5000002]"];
  const words = ["study", SWIRL, ...setting("mesh.cells=[2, 2]"), ...vary, "--slurm", "--jobs", "1", "--out"];
  const [, first, second] = /job (\d+), (\d+)/.exec(defcor(...words, OUT, "--no-wait").stderr);
  const running = () => slurm("squeue", "--noheader", "--states=R", "--format=%i");
  await expect.poll(running, { timeout: 30_000 }).toBe(`${first}_0`);

  symlinkSync(path(OUT), path("link"));
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv("SQUEUE_PARTITION", "other");
  vi.stubEnv("SQUEUE_STATES", "SUSPENDED");
  expect(defcor(...words, "link", "--no-wait")).toMatchObject({
    status: 0,
    stderr: expect.not.stringMatching(/Submitted/),
  });
  vi.unstubAllEnvs();
  expect(running()).toBe(`${first}_0`);

  const report = read(`${OUT}/study.json`);
  const { ended } = started(root, ...words, OUT);
  await expect
    .poll(() => readdirSync(path(OUT)).some((name) => name.startsWith(".lock")), { timeout: 30_000 })
    .toBe(true);
  await setTimeout(3000);
  slurm("scancel", second, first);
  expect([await ended, report]).toEqual([3, expect.not.stringContaining("failed")]);
  expect(JSON.parse(read(`${OUT}/study.json`)).runs[0].error).toMatch(/JOB \d+ ON local CANCELLED/);
});
