import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { CaseDocument } from "../../src/case/document/document.js";
import { readKnownSolution } from "../../src/case/results/known.js";
import { expectSameSeries, MAIN, setting, workspace } from "./defcor.js";

const CASE = `equation = "convection-diffusion"
mesh = { shape = "rectangle", cells = [2, 2] }
physics = { diffusivity = 0.5 }
exact = { value = "x*y*cos(t)" }
time = { end = 1, steps = 16 }
solver = { tolerance = 1e-10 }
scheme = { name = "mine" }
`;
/** BDF2, in a file that says so each time that it is run. */
const MINE = `import { appendFileSync } from "node:fs";
import { times } from "defcor";
appendFileSync("ran.txt", "mine\\n");
export const mine = {
  name: "mine",
  corrections: 0,
  low: (f, u) => [times(2, f.mass(u.bdf(2))), times(-1, f.mass(u.bdf(2))), f.spatial(u.next)],
};
`;
const OTHER = `import { galerkin } from 'defcor';
export default function otherOne({ order }) { return galerkin({ order }); }
`;
const STRANGER = 'import { writeFileSync } from "node:fs"; writeFileSync("stranger.txt", "");';
const files = { "case.toml": CASE, "mine.js": MINE, "other.js": OTHER };
const RUN = ["run", "case.toml", "--threads", "1"];
const STUDY = ["study", "case.toml", "--vary", "time.steps=[4]", "--threads", "1", "--out", "s", "--json"];

test("a loaded scheme runs on two threads, is copied, and goes on only with the same file", () => {
  const { defcor, read, write, path } = workspace({ ...files, "package.json": '{ "type": "commonjs" }' });
  const longer = setting("time.end=2", "time.steps=32");
  expect(defcor(...RUN, ...longer, "--set", "scheme.name=galerkin", "--out", "built-in").status).toBe(0);
  expect(defcor("run", "case.toml", "--load", "mine.js", "--threads", "2", "--out", "a").status).toBe(0);
  expect([read("ran.txt"), read("a/scheme-1.js")]).toEqual(["mine\nmine\n", MINE]);
  expect(readKnownSolution(new CaseDocument(read("a/case.toml"), "case.toml")).exact.has("scalar")).toBe(true);

  write("a/scheme-1.js", STRANGER);
  const unloaded = defcor("run", "a/case.toml", "--out", "a", "--resume");
  expect([unloaded.status, unloaded.stderr]).toEqual([2, expect.stringMatching(/not "mine".*--load FILE.js/)]);
  expect(existsSync(path("stranger.txt"))).toBe(false);

  write("a/scheme-1.js", MINE);
  write("mine.js", `${MINE}// changed`);
  const resume = (file) => defcor(...RUN, ...longer, "--out", "a", "--resume", "--load", file);
  const changed = resume("mine.js");
  expect([changed.status, changed.stderr]).toEqual([
    2,
    expect.stringMatching(/mine.js has changed.*--load a.scheme-1/),
  ]);
  expect(resume("a/scheme-1.js").stderr).toMatch(/Going on after step 15/);
  expectSameSeries(read("a/series.csv"), read("built-in/series.csv"));
});

test.each([
  [undefined, /--load bad.js: there is no such file/],
  ["\nexport const a = {;", /bad.js, line 2: syntax error/],
  ['\n\nthrow new Error("no licence");', /bad.js, line 3: it failed while loading: no licence/],
  ["module.exports = {};", /bad.js, line 1: .*with import and export/],
  ["const a = 1;", /bad.js: it exports nothing/],
  ["export const alpha = 1;", /bad.js: "alpha" is not a scheme/],
  ["export function savDdc() {}", /bad.js: "sav-ddc" is the name of a built-in scheme/],
  ['\nimport "./other.js";', /bad.js, line 2: it imports ".\/other.js". A loaded file may import only/],
  ['import "leven";', /bad.js, line 1: it imports "leven"/],
  ['import { time } from "defcor";', /bad.js, line 1: defcor does not export "time". Did you mean "times"/],
  [MINE.replace("spatial", "momentum"), /"mine" in bad.js, line 7: `low` failed.*no term "momentum"/],
  [MINE.replace("times(2", "times(u.level === 9 ? late : 2"), /bad.js, line 7: `low` failed: late is not defined/],
  [`${OTHER}\nexport const mine = () => galerkin({ order: 9 });`, /bad.js, line 4: the function failed: The order/],
])("a faulty file is bad input (%#)", (text, message) => {
  const { defcor } = workspace(text ? { ...files, "bad.js": text } : files);
  const { status, stderr } = defcor(...RUN, "--load", "bad.js");
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at |data:|file:/);
  expect(status).toBe(2);
});

test("a study's members depend on the loaded files, and never run what the folder held", () => {
  const { defcor, read, write, path } = workspace(files);
  const memberOf = (...words) => JSON.parse(defcor(...STUDY, ...words).stdout).runs[0];
  const { folder, status } = memberOf("--load", "mine.js", "--load", "other.js");
  expect(status).toBe("finished");

  const copies = [1, 2].map((number) => `s/${folder}/scheme-${number}.js`);
  for (const copy of copies) write(copy, STRANGER);
  write(`s/${folder}/defcor-run.json`, '{ "format": 1, "status": "stopped" }');
  expect(defcor(...STUDY).status).toBe(2);
  expect(memberOf("--load", "other.js", "--load", "mine.js")).toMatchObject({ folder, status: "finished" });
  expect(existsSync(path("stranger.txt"))).toBe(false);
  expect(new Set(copies.map(read))).toEqual(new Set([MINE, OTHER]));

  write("mine.js", `${MINE}// changed`);
  expect(memberOf("--load", "mine.js", "--load", "other.js").folder).not.toBe(folder);
});

test("Slurm's job script loads the member's copy", () => {
  // This sbatch runs the array's one task at once.
  const commands = {
    "bin/sbatch": 'while [[ $1 == --* ]]; do shift; done; rm other.js; SLURM_ARRAY_TASK_ID=0 bash "$@"; echo 1',
    "bin/scontrol": "",
    "bin/squeue": "",
  };
  const { root, path, write } = workspace(files);
  for (const [name, script] of Object.entries(commands)) {
    write(name, `#!/bin/bash\n${script}\n`);
    chmodSync(path(name), 0o755);
  }
  const words = [...STUDY, "--set", "scheme.name=other-one", "--load", "other.js", "--slurm", "--no-wait"];
  const env = { ...process.env, PATH: `${path("bin")}:${process.env.PATH}` };
  const { stdout } = spawnSync(process.execPath, [MAIN, ...words], { cwd: root, env, encoding: "utf8" });
  expect(JSON.parse(stdout).runs[0].summary.scheme.name).toBe("other-one");
  expect(readdirSync(root)).not.toContain("other.js");
});

test("the example's table shows that each correction gains an order", () => {
  const [study, scheme] = ["convergence.toml", "scheme.js"].map((name) => resolve("examples/new-scheme", name));
  const { stdout } = workspace().defcor("study", study, "--load", scheme, "--jobs", "1", "--threads", "1", "--json");
  const { orders } = JSON.parse(stdout).series[0];
  for (const stage of [0, 1, 2]) expect(Math.abs(orders[`errors.${stage}.l2`].at(-1) - stage - 1)).toBeLessThan(0.15);
});
