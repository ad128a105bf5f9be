import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, statSync, utimesSync } from "node:fs";
import { hostname } from "node:os";
import { expect, onTestFinished, test } from "vitest";
import { expectSameSeries, MAIN, rowsOf, setting, started, workspace } from "./defcor.js";

const SMALL = ["taylor-green", ...setting("mesh.cells=[3, 3]", "probes.p=[0.3, 0.4]", "solver.tolerance=1e-10")];
const run = (steps, out, ...more) => [
  "run",
  ...SMALL,
  ...setting(`time={"end": ${steps / 1000}, "steps": ${steps}}`),
  "--threads",
  "1",
  "--out",
  out,
  ...more,
];
const until = (condition) => expect.poll(condition, { timeout: 60_000, interval: 20 }).toBe(true);
const refusal = (message) => ({ status: 2, stderr: expect.stringMatching(message) });
const isLinux = process.platform === "linux";
const limited = (...words) => ["-c", 'ulimit -v 4000000 && exec "$@"', "sh", process.execPath, MAIN, ...words];
const contentOf = (folder) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => statSync(`${folder}/${name}`).isFile())
    .toSorted()
    .map((name) => [name, readFileSync(`${folder}/${name}`, "base64")]);

test("a run without --resume keeps the one before it whole, and that can go on", () => {
  const { defcor, path } = workspace();
  defcor(...run(10, "a"));
  const before = contentOf(path("a"));
  expect(defcor(...run(10, "a", ...setting('physics.force=["1e200*y", 0]')))).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(/kept in a.earlier.1\./),
  });
  expect(defcor(...run(4, "a")).stderr).not.toMatch(/kept in/);
  expect(defcor(...run(4, "a")).stderr).toMatch(/kept in a.earlier.2\./);
  expect(contentOf(path("a/earlier/1"))).toEqual(before);
  expect(defcor(...run(12, "a/earlier/1", "--resume")).stderr).toMatch(/Going on after step 9/);
});

test("a run that goes on keeps its start, and refuses another", () => {
  const { defcor, read } = workspace();
  defcor(...run(10, "a"));
  defcor(...run(10, "b", "--from", "a"));
  const start = read("b/start.vtu");
  expect(defcor(...run(12, "a", "--resume", "--from", "b"))).toMatchObject(refusal(/did not start from/));
  expect(defcor(...run(12, "b", "--resume", "--from", "b"))).toMatchObject(refusal(/did not start from/));
  expect(defcor(...run(12, "b", "--resume")).stderr).toMatch(/after step 9/);
  expect([read("b/start.vtu"), read("b/case.toml")]).toEqual([start, expect.stringContaining("start.vtu")]);
  expect(defcor(...run(14, "b", "--resume", "--from", "a")).stderr).toMatch(/after step 11/);
});

test("--resume names a lost [time] or column, and survives the empty files of a crash", () => {
  const { defcor, read, write } = workspace();
  const words = run(10, "a", "--resume");
  defcor(...words);
  const series = read("a/series.csv");
  expect(defcor(...words, ...setting("time=null"))).toMatchObject(refusal(/now has no \[time\]/));
  write("a/series.csv", series.replaceAll(/^([^,]*,[^,]*),[^,]*/gm, "$1"));
  expect(defcor(...words)).toMatchObject(refusal(`has lost the columns ${series.split(",")[2]}\\.`));
  write("a/series.csv", series);
  for (const name of ["defcor-run.json", "fields.pvd", "fields/step-000003.vtu"]) write(`a/${name}`, "");
  expect(defcor(...words)).toMatchObject({ status: 0, stderr: expect.stringMatching(/after step 9/) });
  expectSameSeries(read("a/series.csv"), series);
  expect(read("a/fields.pvd")).not.toContain("000003");
});

test("a lock holds against another task of its job and another container, but not against the job's next start", () => {
  const { root, write, path } = workspace();
  const task = (out, restarts) =>
    spawnSync(process.execPath, [MAIN, ...run(1, out)], {
      cwd: root,
      encoding: "utf8",
      env: { ...process.env, SLURM_JOB_ID: "5", SLURM_RESTART_COUNT: restarts },
    });
  write("a/.lock-elsewhere+7++5++0", "");
  expect(task("a", "")).toMatchObject(refusal(/remove a..lock-elsewhere/));
  expect(task("a", "1").status).toBe(0);
  const lock = `b/.lock-${hostname()}+4000000+1++container+0`;
  write(lock, "");
  expect(task("b", "")).toMatchObject(refusal(/in use/));
  utimesSync(path(lock), 1e9, 1e9);
  expect(task("b", "").status).toBe(0);
});

test.runIf(isLinux)("a study and its threads run under a limit on virtual memory", () => {
  const { root } = workspace();
  const words = ["study", ...SMALL, "--vary", "time.steps=[20]", "--threads", "8"];
  expect(spawnSync("sh", limited(...words), { cwd: root, encoding: "utf8" })).toMatchObject({ status: 0 });
});

test.runIf(isLinux).each([false, true])("SIGHUP saves a checkpoint (limited memory: %s)", async (isLimited) => {
  const { root, read, path, defcor } = workspace();
  const words = run(1e6, "a");
  const child = spawn(isLimited ? "sh" : process.execPath, isLimited ? limited(...words) : [MAIN, ...words], {
    cwd: root,
    stdio: "ignore",
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  await until(() => existsSync(path("a/series.csv")) && read("a/series.csv").length > 5000);
  child.kill("SIGHUP");
  expect(await once(child, "exit")).toEqual([129, null]);
  const count = rowsOf(read("a/series.csv")).length;
  expect(defcor(...run(count + 2, "a", "--resume")).stderr).toContain(`after step ${count}.`);
});

test.runIf(isLinux)("the member of a killed study stops with a checkpoint", async () => {
  const { root, read, path } = workspace();
  const { child } = started(root, "study", ...SMALL, "--vary", "time.steps=[1000000]", "--threads", "1", "--out", "s");
  const member = () => `s/runs/${readdirSync(path("s/runs"))[0]}`;
  await until(() => read(`${member()}/series.csv`).length > 5000);
  child.kill("SIGKILL");
  await until(() => !readdirSync(path(member())).some((name) => name.startsWith(".lock")));
  expect(JSON.parse(read(`${member()}/defcor-run.json`)).status).toBe("stopped");
  expect(existsSync(path(`${member()}/checkpoint.bin`))).toBe(true);
});
