import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { readPvd } from "../../src/formats/results/pvd.js";
import { Frames } from "../../viewer/data/frames.js";
import { noise } from "../support.js";
import { expectSameSeries, MAIN, rowsOf, setting, started, workspace } from "./defcor.js";

const SMALL = ["taylor-green", ...setting("mesh.cells=[4, 4]", "solver.tolerance=1e-10", "probes.p=[0.3, 0.4]")];
const steps = (count) => setting(`time={"end": ${count / 1000}, "steps": ${count}}`);
const until = async (condition) => expect.poll(condition, { timeout: 30_000, interval: 5 }).toBe(true);

test("killed at random moments, in the middle of writes too, a run resumes to the unbroken result", async () => {
  const { defcor, read, root, path } = workspace();
  const words = [
    "run",
    ...SMALL,
    ...steps(400),
    ...setting("output.every=1", "output.checkpoint_every=1"),
    "--resume",
    "--out",
  ];
  defcor(...words, "whole");
  const rows = () => (existsSync(path("broken/series.csv")) ? read("broken/series.csv").split("\n").length : 0);
  for (const [i, moment] of noise(6, 7).entries()) {
    const { child, ended } = started(root, ...words, "broken", "--threads", String(1 + (i % 2)));
    await until(() => rows() > 40 * i + 20 * moment);
    // Every step writes a frame and a checkpoint, so every other kill waits for a file that is being written.
    for (let tries = 0; i % 2 === 1 && tries < 1e5 && !existsSync(path("broken/checkpoint.bin.partial")); tries++);
    if (i % 2 === 0) await setTimeout(5 * (1 + moment));
    child.kill("SIGKILL");
    expect(await ended).toBe("SIGKILL");
  }
  expect(defcor(...words, "broken").stderr).toMatch(/Going on after step [1-9]\d\d/);
  expectSameSeries(read("broken/series.csv"), read("whole/series.csv"));
  expect(read("broken/fields.pvd")).toBe(read("whole/fields.pvd"));
  expect(readdirSync(path("broken"), { recursive: true })).toEqual(readdirSync(path("whole"), { recursive: true }));
});

test("a run whose steps a tolerance chooses goes on from a checkpoint, and can be extended", () => {
  const { defcor, read, path } = workspace();
  const words = (end, out) => [
    "run",
    ...SMALL,
    ...setting(`time={"end": ${end}, "tolerance": 1e-6}`, "output.checkpoint_every=70"),
    "--json",
    "--resume",
    "--out",
    out,
  ];
  const whole = JSON.parse(defcor(...words(1, "whole")).stdout);
  expect(whole.steps).toBe(rowsOf(read("whole/series.csv")).length);
  expect(whole.stepControl).toMatchObject({ shortest: 1e-5, stepsOverTolerance: 0 });
  expect(readPvd(read("whole/fields.pvd")).length).toBeGreaterThanOrEqual(49);

  cpSync(path("whole"), path("broken"), { recursive: true });
  writeFileSync(path("broken/checkpoint.bin"), "damaged");
  expect(defcor(...words(1, "broken")).stderr).toMatch(/Going on after step [1-9]\d+0\./);
  expectSameSeries(read("broken/series.csv"), read("whole/series.csv"));

  defcor(...words(0.6, "short"));
  const { probes } = JSON.parse(defcor(...words(1, "short")).stdout);
  expect(probes.p.velocity[0]).toBeCloseTo(whole.probes.p.velocity[0], 5);
  expect(defcor(...words(0.5, "short")).stderr).toMatch(/passed time.end already/);
  expect(defcor("run", ...SMALL, ...steps(2000), "--resume", "--out", "short").stderr).toMatch(/has been removed/);
});

test.each([
  ["taylor-green", "mesh.cells=[3, 3]", "scheme.name=sav-ddc"],
  ["taylor-green", "mesh.cells=[3, 3]", 'scheme={"name": "adc", "filter_width": 0.05}'],
  [
    "taylor-green",
    "mesh.cells=[3, 3]",
    'scalar={"physics": {"diffusivity": 0.1}, "initial": {"value": "sin(2*pi*x)"}, "scheme": {"name": "cn-dc", "artificial_viscosity": 0.1}}',
  ],
  ["turing-spots", "mesh.cells=[3, 3]", "scheme.order=8"],
  ["channel-over-basin", "fluid.channel.mesh.zones=null", "fluid.channel.mesh.size=0.3"],
])("%s with %s %s can be extended", (name, ...sets) => {
  const { defcor, read } = workspace();
  const words = ["run", name, ...setting("solver.tolerance=1e-10", "probes.p=[0.3, 0.4]", ...sets), "--threads", "1"];
  defcor(...words, ...steps(20), "--out", "whole");
  defcor(...words, ...steps(14), "--out", "a");
  expect(defcor("run", "a/case.toml", ...steps(20), "--out", "a", "--resume").stderr).toMatch(/Going on after step 13/);
  expectSameSeries(read("a/series.csv"), read("whole/series.csv"));
});

test.each([
  ["SIGINT", 130],
  ["SIGTERM", 143],
])("%s leaves a checkpoint at the last row, and a second process is kept out meanwhile", async (signal, status) => {
  const { defcor, read, root, path } = workspace();
  const words = ["run", ...SMALL, ...steps(1e6), "--out", "a"];
  const { child, ended } = started(root, ...words, "--threads", "1");
  await until(() => existsSync(path("a/series.csv")) && read("a/series.csv").length > 5000);
  expect(defcor(...words, "--resume").stderr).toMatch(new RegExp(`a is in use by process ${child.pid}`));
  child.kill(signal);
  expect([await ended, JSON.parse(read("a/defcor-run.json")).status]).toEqual([status, "stopped"]);
  const count = rowsOf(read("a/series.csv")).length;
  expect(defcor("run", ...SMALL, ...steps(count + 2), "--out", "a", "--resume").stderr).toContain(
    `after step ${count}.`,
  );
});

test("a lock from another machine holds while it is fresh", () => {
  const { defcor, write, path } = workspace();
  write("a/.lock-elsewhere+7++", "");
  expect(defcor("run", ...SMALL, ...steps(1), "--out", "a").stderr).toMatch(/process 7 on elsewhere/);
  utimesSync(path("a/.lock-elsewhere+7++"), 1e9, 1e9);
  expect(defcor("run", ...SMALL, ...steps(1), "--out", "a").status).toBe(0);
});

test.runIf(existsSync("/dev/full"))(
  "a changed case is refused by name; a damaged checkpoint or a full disk costs only the newest",
  () => {
    const { defcor, read, path } = workspace();
    const words = [
      "run",
      ...SMALL,
      ...setting("output.checkpoint_every=10"),
      "--threads",
      "1",
      "--out",
      "a",
      "--resume",
    ];
    defcor(...words, ...steps(20));
    const series = read("a/series.csv");
    for (const [set, message] of [
      ["physics.viscosity=0.02", /physics.viscosity was 0.01, and is now 0.02/],
      ["mesh.cells=[4, 5]", /the mesh has changed/],
      ["time.end=0.04", /time.steps must be 40/],
    ]) {
      const { status, stderr } = defcor(...words, ...steps(20), ...setting(set));
      expect([status, stderr, read("a/series.csv")]).toEqual([2, expect.stringMatching(message), series]);
    }

    const damage = (name) => writeFileSync(path(name), readFileSync(path(name)).fill(1, 3000, 3001));
    damage("a/checkpoint.bin");
    expect(defcor(...words, ...steps(20)).stderr).toMatch(
      /checkpoint.bin cannot be used: it is damaged[^]*after step 10\./,
    );
    expectSameSeries(read("a/series.csv"), series);

    symlinkSync("/dev/full", path("a/checkpoint.bin.partial"));
    expect(defcor(...words, ...steps(40))).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/the disk is full/),
    });
    expect(defcor(...words, ...steps(40)).stderr).toMatch(/after step 19\./);

    for (const name of ["a/checkpoint.bin", "a/checkpoint.previous.bin"]) damage(name);
    expect(defcor(...words, ...steps(40))).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/start again without --resume/),
    });
  },
);

test("a read-only folder is refused, and keeps its checkpoint", () => {
  const { defcor, root, path } = workspace();
  const words = ["run", ...SMALL, ...steps(10), "--out", "a", "--resume"];
  defcor(...words);
  spawnSync("chmod", ["-R", "a-w", path("a")]);
  // The superuser writes anywhere, unless the command runs without that power.
  const modest =
    process.getuid?.() === 0 ? ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"] : [];
  const [program, ...rest] = [...modest, process.execPath, MAIN, ...words];
  const { status, stderr } = spawnSync(program, rest, { cwd: root, encoding: "utf8" });
  spawnSync("chmod", ["-R", "u+w", path("a")]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/Cannot write the run folder a: permission is denied/)]);
  expect(defcor(...words).stderr).toMatch(/after step 9\./);
});

test("a run starts from the last field of another, on another mesh", () => {
  const { defcor } = workspace();
  const probe = (...words) =>
    JSON.parse(defcor("run", "taylor-green", ...setting("probes.p=[0.3, 0.4]"), ...words, "--json").stdout).probes.p;
  probe(...setting("mesh.cells=[8, 8]", 'time={"end": 0.5, "steps": 10}'), "--out", "a");
  const { velocity } = probe(
    ...setting("mesh.cells=[9, 7]", 'time={"end": 0.5, "steps": 10}'),
    "--from",
    "a",
    "--out",
    "a",
  );
  expect(velocity[0]).toBeCloseTo(
    -Math.cos(0.6 * Math.PI) * Math.sin(0.8 * Math.PI) * Math.exp(-0.08 * Math.PI ** 2),
    2,
  );
  expect(defcor("run", "turing-spots", "--from", "a").stderr).toMatch(/none of this case's fields/);
  expect(defcor("run", "taylor-green", "--from", "nowhere").stderr).toMatch(/nowhere has no fields/);
});

test("the run folder of format 1 opens in the viewer, and goes on from its checkpoint", async () => {
  const { defcor, read, path } = workspace();
  cpSync("test/fixtures/run-format-1", path("a"), { recursive: true });
  const [{ file }] = readPvd(read("a/fields.pvd"));
  expect((await new Frames().get("", 0, async () => read(`a/${file}`))).stages).toHaveLength(2);
  expect(defcor("view", "a", "--export", "a.html").status).toBe(0);
  const longer = ["run", "a/case.toml", ...setting('time={"end": 0.7, "steps": 14}')];
  defcor(...longer, "--out", "whole");
  expect(defcor(...longer, "--out", "a", "--resume").stderr).toMatch(/Going on after step 9\./);
  expectSameSeries(read("a/series.csv"), read("whole/series.csv"));
});
