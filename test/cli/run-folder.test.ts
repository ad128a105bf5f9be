import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, rmSync } from "node:fs";
import { expect, it } from "vitest";
import { writeGmsh } from "../../src/formats/meshes/gmsh-write.js";
import { readMesh } from "../../src/formats/meshes/read-mesh.js";
import { rectangle } from "../../src/mesh/rectangle.js";
import { CHANNEL } from "../case/channel.js";
import { MAIN, workspace } from "./defcor.js";

/** Poiseuille flow from its exact start, on a mesh from a file. */
const FILES = {
  "in/grid.msh": writeGmsh(rectangle({ x: [0, 3], cells: [3, 2] })),
  "in/c.toml": `${CHANNEL.replace(/shape[^]*cells.*/, 'file = "grid.msh"')}
    [time]\nend = 1\nsteps = 4\n[initial]\nvelocity = ["4*y*(1 - y)", 0]`,
};

const rowsOf = (csv) =>
  csv
    .trimEnd()
    .split("\n")
    .map((row) => row.split(","));
const indexed = (pvd) => [...pvd.matchAll(/timestep="(.*?)".*file="(.*?)"/g)].map(([, time, file]) => [+time, file]);

it("holds the summary, the series, the fields, and a case that runs without the original", () => {
  const { defcor, read, path } = workspace(FILES);
  const { stdout } = defcor("run", "in/c.toml", "--set", "output.frames=2", "--set", "physics.viscosity=0.1", "--json");
  expect(JSON.parse(read("runs/c/summary.json"))).toEqual(JSON.parse(stdout));
  expect(JSON.parse(read("runs/c/defcor-run.json"))).toMatchObject({ format: 1, status: "finished" });

  const [header, ...rows] = rowsOf(read("runs/c/series.csv"));
  expect(header.join()).toBe("step,time,probes.inside.velocity.0,probes.inside.velocity.1,probes.inside.pressure");
  expect(rows.map(([, time]) => Number(time))).toEqual([0.25, 0.5, 0.75, 1]);
  for (const row of rows) expect(Number(row[4])).toBeCloseTo(1.84, 7);
  expect(indexed(read("runs/c/fields.pvd"))).toEqual([
    [0.5, "fields/step-000002.vtu"],
    [1, "fields/step-000004.vtu"],
  ]);
  expect(readdirSync(path("runs/c/fields"))).toEqual(["step-000002.vtu", "step-000004.vtu"]);

  rmSync(path("in"), { recursive: true });
  const again = JSON.parse(defcor("run", "runs/c/case.toml", "--out", "again", "--json").stdout);
  expect(again.probes.inside.pressure).toBeCloseTo(1.84, 7);
});

it.each([
  ["other", { "other/summary.json": "mine" }, /not a run folder/],
  ["later", { "later/defcor-run.json": '{"format": 2}', "later/summary.json": "mine" }, /later version/],
  ["file/run", { file: "mine" }, /Cannot write the run folder file\/run: a file stands where a folder should be/],
])("is not written into %s", (out, files, message) => {
  const { defcor, read } = workspace({ ...FILES, ...files });
  expect(defcor("run", "in/c.toml", "--out", out)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  for (const [name, content] of Object.entries(files)) expect(read(name)).toBe(content);
});

it("is cleared of the last run's files alone, and only by a valid case", () => {
  const { defcor, read, write, path } = workspace(FILES);
  defcor("run", "in/c.toml");
  write("runs/c/notes.txt", "mine");
  write("runs/c/fields/picture.vtu", "mine");
  const summary = read("runs/c/summary.json");

  expect(defcor("run", "in/c.toml", "--set", "boundary.right.type=no-slip").status).toBe(2);
  expect(read("runs/c/summary.json")).toBe(summary);

  expect(defcor("run", "in/c.toml", "--set", "time.steps=1").status).toBe(0);
  expect(readdirSync(path("runs/c/fields"))).toEqual(["picture.vtu", "step-000001.vtu"]);
  expect(rowsOf(read("runs/c/series.csv"))).toHaveLength(2);
  expect(read("runs/c/notes.txt")).toBe("mine");
});

it("copies a mesh file that is Gmsh 4.1 text already, unless the case changes the mesh", () => {
  const text = `${FILES["in/grid.msh"]}$Comments\nmine\n$EndComments\n`;
  const { defcor, read } = workspace({ ...FILES, "in/grid.msh": text });
  defcor("run", "in/c.toml", "--out", "r");
  expect(read("r/mesh.msh")).toBe(text);
  defcor("run", "in/c.toml", "--out", "r", "--set", "mesh.refine=1");
  expect(readMesh(Buffer.from(read("r/mesh.msh")), "mesh.msh").mesh.cellCount).toBe(48);
});

it("loses nothing when its own case is run into it", () => {
  const { defcor, read, write } = workspace(FILES);
  defcor("run", "in/c.toml", "--out", "r");
  const [text, mesh] = [`# my comment\n${read("r/case.toml")}`, `${read("r/mesh.msh")}\n`];
  write("r/case.toml", text);
  write("r/mesh.msh", mesh);

  expect(defcor("run", "r/case.toml", "--out", "r").status).toBe(0);
  expect([read("r/case.toml"), read("r/mesh.msh")]).toEqual([text, mesh]);

  expect(defcor("run", "r/case.toml", "--out", "r", "--set", "time.steps=2").stderr).toMatch(/kept as r.case.1.toml/);
  expect([read("r/case.1.toml"), read("r/mesh.msh")]).toEqual([text, mesh]);
  expect(read("r/case.toml")).toContain("steps = 2");
});

it("keeps the steps before a solver fails, and no summary", () => {
  const { defcor, read, path } = workspace(FILES);
  defcor("run", "in/c.toml");
  const { status, stdout, stderr } = defcor("run", "in/c.toml", "--set", 'physics.force=["t > 0.6 ? 1e200*y : 0", 0]');
  expect({ status, stdout }).toEqual({ status: 3, stdout: "" });
  expect(stderr).toMatch(/Stopped after 2 steps[^]*Residual history/);
  expect(rowsOf(read("runs/c/series.csv"))).toHaveLength(3);
  expect(indexed(read("runs/c/fields.pvd")).map(([time]) => time)).toEqual([0.25, 0.5]);
  expect(JSON.parse(read("runs/c/defcor-run.json")).status).toBe("failed");
  expect(existsSync(path("runs/c/summary.json"))).toBe(false);
});

it.skipIf(process.platform === "win32")("keeps every row that fits, with a clear error, when the disk is full", () => {
  const { root, read } = workspace(FILES);
  const words = [process.execPath, MAIN, "run", "in/c.toml", "--set", "time.steps=400", "--set", "output.frames=0"];
  const limited = ["-c", 'ulimit -f 8 && exec "$@"', "sh", ...words];
  const { status, stderr } = spawnSync("sh", limited, { cwd: root, encoding: "utf8" });
  expect(status).toBe(1);
  expect(stderr).toMatch(/error: Cannot write to runs.c: the limit on the size of a file is reached/);
  expect(read("runs/c/series.csv")).toMatch(/^(([^,\n]+,){4}[^,\n]+\n){10,}$/);
  // The limit is eight blocks of at least 512 bytes, and a row has under 100.
  expect(read("runs/c/series.csv").length).toBeGreaterThan(8 * 512 - 100);
});
