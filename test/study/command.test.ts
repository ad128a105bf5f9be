import { existsSync, readdirSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { setting, started, workspace } from "../cli/defcor.js";
import { expectWithin } from "../support.js";

const SWIRL = resolve("examples/studies/swirl.toml");

test("the example gives Aggul's table with its orders, and the same command runs only what is missing", () => {
  const { defcor, read, path } = workspace();
  const words = ["study", resolve("examples/studies/convergence.toml"), "--out", "s", "--json"];
  const { runs, series } = JSON.parse(defcor(...words).stdout);
  expect(runs[2].set).toEqual({ "mesh.cells": [16, 16], "time.steps": 32 });
  expectWithin(
    runs.slice(2).map(({ summary }) => summary.errors[1].l2),
    [0.00655849, 0.00166068],
    0.001,
  );
  expect(series[0].orders["errors.1.l2"][3]).toBeCloseTo(Math.log2(0.00655849 / 0.00166068), 2);
  expect(runs[0]).toMatchObject({
    case: { time: { steps: 8 } },
    summary: { meshHash: expect.stringMatching(/^\w{64}$/) },
  });
  expect(read("s/table.csv").split("\n")[0]).toMatch(/^mesh.cells,time.steps,unknowns,errors.0.l2,order in h,/);
  expect(read("s/report.html").match(/Save as SVG/g)).toHaveLength(4);

  rmSync(path(`s/${runs[1].folder}/summary.json`));
  const again = defcor(...words);
  expect(again.stderr).toMatch(/4 members, 1 to run/);
  expect(JSON.parse(again.stdout).runs[3]).toEqual(runs[3]);
});

test("without an exact solution, extrapolation in the step finds it", () => {
  const text = `equation = "reaction-diffusion"
mesh = { shape = "interval", cells = 1 }
physics = { diffusivity = 1, reaction = "-u" }
initial.value = 1
time = { end = 1, steps = 1 }
scheme = { name = "midpoint-dc", order = 2 }
probes.p = 0`;
  const { defcor } = workspace({ "decay.toml": text });
  const { series } = JSON.parse(defcor("study", "decay.toml", "--vary", "time.steps=[20, 10, 40]", "--json").stdout);
  expect(series[0].extrapolations["probes.p.value"]).toMatchObject({
    value: expect.closeTo(Math.exp(-1), 7),
    order: expect.closeTo(2, 2),
  });
});

test("all combinations run, and a failed member is reported without stopping the others", () => {
  const { defcor, read } = workspace();
  const vary = ["--vary", 'physics.force=[["sqrt(0.5 - t)", 0], [0, 0]]', "--vary", 'title=["</script><b>", "=1"]'];
  const { status, stdout, stderr } = defcor(
    "study",
    SWIRL,
    ...setting("mesh.cells=[2, 2]", "time.steps=4"),
    ...vary,
    "--out",
    "s",
    "--json",
  );
  expect([status, stderr]).toEqual([3, expect.stringMatching(/2 members failed[^]*not finite/)]);
  expect(JSON.parse(stdout).runs.map((run) => run.status)).toEqual(["failed", "failed", "finished", "finished"]);
  expect(read("s/report.html")).not.toContain("<b>");
});

test.each([
  [["--vary", "time.steps=[4, 0]"], /With time.steps = 0: .*Nothing was run/],
  [["--vary", "time.steps=4"], /JSON list/],
  [["--vary", "time.steps=[4, 8]", "--vary", "time.end=[1]", "--together"], /2 values and time.end has 1/],
  [["--vary", "time.steps=[4]", "--memory", "1G"], /Add --slurm/],
  [[], /Nothing is varied/],
])("%j is refused before anything is written", (words, message) => {
  const { defcor, path } = workspace();
  expect(defcor("study", SWIRL, ...words, "--out", "s")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
  expect(existsSync(path("s"))).toBe(false);
});

test("an interrupted study stops its members with checkpoints", async () => {
  const { root, read, path } = workspace();
  const words = ["study", SWIRL, ...setting("mesh.cells=[2, 2]"), "--vary", "time.steps=[1000000]", "--out", "s"];
  const { child, ended } = started(root, ...words);
  const member = () => `s/runs/${readdirSync(path("s/runs"))[0]}`;
  await expect
    .poll(() => existsSync(path("s/runs")) && read(`${member()}/series.csv`).length > 3000, { timeout: 30_000 })
    .toBe(true);
  child.kill("SIGTERM");
  expect([await ended, existsSync(path(`${member()}/checkpoint.bin`))]).toEqual([143, true]);
});

test("a column is added without a new run, and a misspelt one is refused", () => {
  const { defcor, read } = workspace();
  const words = ["study", "dfg-2d1", "--vary", "scheme.degree=[2]", "--out", "out"];
  const misspelt = defcor(...words, "--column", "solver.iteration");
  expect(misspelt).toMatchObject({ status: 2, stderr: expect.stringContaining('Did you mean "iterations"?') });
  const mended = defcor(...words, "--column", "solver.iterations");
  expect(mended).toMatchObject({ status: 0, stderr: expect.stringContaining("0 to run") });
  expect(read("out/table.csv")).toContain(",solver.iterations,");
});
