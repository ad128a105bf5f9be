import { existsSync, mkdirSync } from "node:fs";
import { expect, test } from "vitest";
import { InputError, runCase } from "../../src/index.js";
import { lockFolder } from "../../src/node/runs/lock.js";
import { expectSameSeries, setting, workspace } from "../cli/defcor.js";

const CASE = `equation = "convection-diffusion"
mesh = { shape = "rectangle", cells = [2, 2] }
physics = { diffusivity = 0.5 }
exact = { value = "x*y*cos(t)" }
time = { end = 1, steps = 16 }
solver = { tolerance = 1e-10 }
scheme = { name = "bdf2" }
`;
const schemes = { bdf2: { name: "bdf2", corrections: 0, low: (f, u) => [f.mass(u.bdf(2)), f.spatial(u.next)] } };

test("runCase writes and extends the folder that the command would write", async () => {
  const { defcor, path, read } = workspace({ "case.toml": CASE });
  const out = path("library");
  await runCase(path("case.toml"), { out, schemes });
  const set = { "time.end": 2, "time.steps": 32 };
  const summary = await runCase(path("case.toml"), { out, schemes, set, resume: true });
  expect(JSON.parse(read("library/summary.json"))).toEqual(summary);
  const changed = { out, schemes, set: { ...set, "physics.diffusivity": 1 }, resume: true };
  await expect(runCase(path("case.toml"), changed)).rejects.toThrow(/Cannot resume/);

  const sets = setting("time.end=2", "time.steps=32", "scheme.name=galerkin");
  expect(defcor("run", "case.toml", ...sets, "--threads", "1", "--out", "command").status).toBe(0);
  expectSameSeries(read("library/series.csv"), read("command/series.csv"));
});

test("bad input touches no folder, and two runs of one program cannot share one", async () => {
  const { path } = workspace({ "case.toml": CASE });
  const out = path("run");
  await expect(runCase(path("case.toml"), { out })).rejects.toThrow(InputError);
  expect(existsSync(out)).toBe(false);

  mkdirSync(out);
  const release = lockFolder(out, false);
  await expect(runCase(path("case.toml"), { out, schemes })).rejects.toThrow(/in use by another run/);
  release();
});
