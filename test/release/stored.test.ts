import { readdirSync, statSync } from "node:fs";
import { expect, test } from "vitest";
import { rowsOf, setting } from "../cli/defcor.js";
import { STOPPED, STUDY } from "./commands.js";
import { expectAsReleased, recorded, releasedWorkspace } from "./support.js";

test.each(Object.keys(STOPPED))("the stopped run %s goes on to the release's unbroken result", (name) => {
  const { succeed, read } = releasedWorkspace();
  const folder = `stored/${name}`;
  const before = read(`${folder}/series.csv`);
  const { stdout, stderr } = succeed("run", `${folder}/case.toml`, "--out", folder, "--resume", "--json");
  expect(stderr).toContain(`Going on after step ${rowsOf(before).length}.`);
  expect(read(`${folder}/series.csv`).slice(0, before.length)).toBe(before);

  const unbroken = recorded("unbroken")[name];
  // A later version may choose other steps, and then agrees only as far as time.tolerance asks.
  if (name === "chosen-steps") expectAsReleased(JSON.parse(stdout), { probes: unbroken.probes }, 1e-4);
  // The release's force on the basin's bottom took in the side walls' stress at the corners.
  else if (name === "two-fluids") expectAsReleased(JSON.parse(stdout), { ...unbroken, forces: {} });
  else expectAsReleased(JSON.parse(stdout), unbroken);
});

test("the stopped study keeps its finished member, and completes the others in their folders", () => {
  const { succeed, read, write, path } = releasedWorkspace();
  const stored = JSON.parse(read("stored/study/study.json")).runs;
  const [finished, stopped] = stored.map(({ folder }) => `stored/study/${folder}`);
  const stateOf = (folder) =>
    readdirSync(path(folder), { recursive: true, encoding: "utf8" }).map((file) => [
      file,
      statSync(path(`${folder}/${file}`)).mtimeMs,
    ]);
  const before = stateOf(finished);
  expect(stored.map(({ status }) => status)).toEqual(["finished", "unfinished", "unfinished"]);
  // Computing a row again would give the same digits, so one is marked by a zero that leaves its value alone.
  const series = read(`${stopped}/series.csv`).replace("\n1,0.0625,", "\n1,0.06250,");
  expect(series).toContain("0.06250,");
  write(`${stopped}/series.csv`, series);

  const { stdout, stderr } = succeed(...STUDY, "--out", "stored/study", "--json");
  const { runs } = JSON.parse(stdout);
  expect(stderr).toContain("3 members, 2 to run");
  expect(runs.map(({ folder }) => folder)).toEqual(stored.map(({ folder }) => folder));
  expect(stateOf(finished)).toEqual(before);
  expect(runs[0].summary).toMatchObject(stored[0].summary);
  expect(read(`${stopped}/series.csv`).slice(0, series.length)).toBe(series);
  expectAsReleased(runs, recorded("studies").stored);
  expect(rowsOf(read("stored/study/table.csv")).map(([steps]) => steps)).toEqual([4, 16, 8]);
  expect(read("stored/study/report.html")).toContain("<svg");
});

test("a stored member is exported by the viewer, and starts another run", () => {
  const { succeed, json, read } = releasedWorkspace();
  const [{ folder, summary }] = JSON.parse(read("stored/study/study.json")).runs;
  const member = `stored/study/${folder}`;
  succeed("view", member, "--export", "member.html");
  expect(read("member.html")).toMatch(/^<!doctype html>/i);
  // So short a run leaves the velocity where the stored one ended.
  const brief = ['time={"end": 1e-6, "steps": 1}', 'exact.velocity=["exp(-1)*cos(2*pi*y)", "exp(-1)*sin(2*pi*x)"]'];
  const { probes } = json("run", `${member}/case.toml`, "--from", member, ...setting(...brief));
  expectAsReleased(probes.p.velocity, summary.probes.p.velocity, 1e-4);
});
