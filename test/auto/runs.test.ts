import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { MemoryFiles } from "../../viewer/data/files.js";
import { StoredRun } from "../../viewer/data/run.js";
import { expectSameSeries, setting, started, workspace } from "../cli/defcor.js";
import { expectWithin } from "../support.js";
import { STREAM, SUCTION } from "./cases.js";

function folderWith(text) {
  const space = workspace({ "case.toml": text });
  const json = (...words) => {
    const { status, stdout, stderr } = space.defcor(...words, "--json");
    expect(status, `${words.join(" ")}\n${stderr}`).toBe(0);
    return { ...JSON.parse(stdout), stderr };
  };
  return { ...space, json };
}

test.each(['{"end": 0.5, "steps": 40}', '{"end": 0.5, "steps": 500, "tolerance": 1e-3}'])(
  "with time = %s, two threads and a resumed run give the series of one thread",
  (time) => {
    const { json, read, path } = folderWith(SUCTION);
    const sets = setting(
      `time=${time}`,
      "mesh.cells=[8, 2]",
      "physics.viscosity=1e-3",
      "initial.velocity=[1, 0]",
      "probes.p=[0.9, 0.1]",
      "solver.tolerance=1e-10",
      "output.checkpoint_every=12",
      "output.frames=0",
    );
    const run = (out, threads) => json("run", "case.toml", ...sets, "--resume", "--out", out, "--threads", threads);
    expect(run("one", "1").stabilisation.dampedCells).toBeGreaterThan(0);
    run("two", "2");
    expectSameSeries(read("two/series.csv"), read("one/series.csv"));
    for (const threads of ["1", "2"]) {
      const out = `resumed-${threads}`;
      cpSync(path("two"), path(out), { recursive: true });
      writeFileSync(path(`${out}/checkpoint.bin`), "damaged");
      expect(run(out, threads).stderr).toMatch(/Going on after step [1-9]/);
      expectSameSeries(read(`${out}/series.csv`), read("one/series.csv"));
    }
  },
);

test("a run in a stream that is killed resumes on its own mesh, to the unbroken result", async () => {
  const { json, read, root, path } = folderWith(STREAM);
  const sets = setting(
    'time={"end": 2, "steps": 40}',
    "solver.tolerance=1e-10",
    "output.checkpoint_every=10",
    "output.frames=0",
  );
  const words = ["run", "case.toml", ...sets, "--resume", "--out"];
  const whole = json(...words, "whole", "--threads", "1");
  const { child, ended } = started(root, ...words, "broken");
  await expect.poll(() => existsSync(path("broken/checkpoint.bin")), { timeout: 60_000, interval: 5 }).toBe(true);
  child.kill("SIGKILL");
  expect(await ended).toBe("SIGKILL");
  const resumed = json(...words, "broken");
  expect(resumed.stderr).toMatch(/Going on after step [1-3]0/);
  expect(resumed.meshHash).toBe(whole.meshHash);
  expectSameSeries(read("broken/series.csv"), read("whole/series.csv"));
});

test("the mesh of a run in a stream is that of mesh generate and the viewer, and another run starts from it", async () => {
  const { json, path } = folderWith(STREAM);
  const steady = json("run", "case.toml", "--out", "steady");
  expect(json("mesh", "generate", "case.toml").triangles).toBe(steady.triangles);

  const files = new MemoryFiles();
  for (const name of ["defcor-run.json", "case.toml", "series.csv", "mesh.msh", "adapted.msh"])
    files.write(name, new Blob([readFileSync(path(`steady/${name}`))]));
  const viewed = await StoredRun.open("steady", files);
  const { cellCount, boundaries } = await viewed.namedMesh();
  expect([cellCount, viewed.notes]).toEqual([steady.triangles, []]);
  expect(new Set(boundaries.map(({ name }) => name))).toEqual(new Set(["body", "far-field", "outlet"]));

  const later = json("run", "case.toml", "--from", "steady", ...setting('time={"end": 1, "steps": 10}'));
  expectWithin(later.forces.body.drag.final, steady.forces.body.drag.final, 1e-3);
});

test("the search finds the onset of shedding behind a cylinder", () => {
  const { json } = folderWith(STREAM);
  const sets = setting(
    "constants.Re=46",
    'analysis.stability={"modes": 1, "onset": {"constant": "Re", "between": [44, 49]}}',
  );
  // Giannetti and Luchini (2007), "Structural sensitivity of the first instability of the cylinder wake".
  expectWithin(json("run", "case.toml", ...sets).analysis.stability.onset.value, 46.7, 0.02);
});
