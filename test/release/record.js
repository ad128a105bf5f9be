// Writes what a release gives and stores into a folder of fixtures, which holds that release's cases/ and examples/.
// Run: node test/release/record.js BUILT_CHECKOUT test/fixtures/release-1
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { EXAMPLES, RUNS, STOPPED, STUDIES, STUDY } from "./commands.js";

const [release, fixtures] = process.argv.slice(2).map((path) => resolve(path));
const work = resolve("build/record");
const main = join(release, "dist/cli/main.js");
const node = (words, cwd = work) => execFileSync(process.execPath, words, { cwd, encoding: "utf8", stdio: "pipe" });
const defcor = (...words) => JSON.parse(node([main, ...words, "--json"]));

/** Costs, wording, and the places of extremes, which rounding decides where two are equal. */
const FREE = /^(format|version|seconds|solver|notes|meshHash|stepControl|timeOfM(in|ax)|m(in|ax)At)$/;
const kept = (key, value) => (FREE.test(key) ? undefined : Number.isFinite(value) ? +value.toPrecision(11) : value);
const save = (name, entries) => {
  const lines = entries.map(([key, value]) => `${JSON.stringify(key)}: ${JSON.stringify(value, kept)}`);
  writeFileSync(join(fixtures, name), `{\n${lines.join(",\n")}\n}\n`);
};
const saveEach = (name, table, give) =>
  save(
    name,
    Object.entries(table).map(([key, entry]) => [key, give(entry, key)]),
  );

/** Runs a command, and interrupts it at its first checkpoint in a folder whose path holds `part`. */
function interrupt(words, part) {
  const hook = `import fs from "node:fs";
    import { syncBuiltinESMExports } from "node:module";
    const { renameSync } = fs;
    fs.renameSync = (from, to) => {
      renameSync(from, to);
      if (!to.endsWith("checkpoint.bin") || !to.includes(${JSON.stringify(part)})) return;
      if (process.send) process.kill(process.ppid);
      process.emit("SIGTERM", "SIGTERM");
    };
    syncBuiltinESMExports();`;
  const env = { ...process.env, NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(hook)}` };
  const { status, stderr } = spawnSync(process.execPath, [main, ...words], { cwd: work, env, encoding: "utf8" });
  if (status !== 143) throw new Error(`${words.join(" ")} was not interrupted: ${stderr}`);
}

rmSync(work, { recursive: true, force: true });
mkdirSync(work, { recursive: true });
for (const name of ["cases", "examples", "study.toml"])
  cpSync(join(fixtures, name), join(work, name), { recursive: true });
cpSync(join(release, "meshes"), join(work, "meshes"), { recursive: true });
cpSync(join(release, "dist/case.schema.json"), join(fixtures, "case.schema.json"));

const exportsOf = async (path) => Object.keys(await import(pathToFileURL(join(release, "dist", path)).href));
save("names.json", [
  ["defcor", await exportsOf("index.js")],
  ["defcor/classical", await exportsOf("classical/index.js")],
  ["papers", defcor("reproduce").map(({ paper }) => paper)],
]);

node([resolve("node_modules/typescript/bin/tsc"), "-p", join(fixtures, "program"), "--outDir", work]);
saveEach("examples.json", EXAMPLES, (shorten, name) => {
  const program = shorten(readFileSync(join(work, "examples", `${name}.js`), "utf8"));
  return node(["--input-type=module", "--eval", program], release);
});

const summariesOf = (words) => defcor(...words).runs.map(({ set, summary }) => ({ set, summary }));
saveEach("runs.json", RUNS, (words) => defcor(...words));
saveEach("studies.json", { ...STUDIES, stored: STUDY }, summariesOf);
saveEach("unbroken.json", STOPPED, (words) => defcor(...words));

for (const [name, words] of Object.entries(STOPPED)) interrupt([...words, "--out", `stored/${name}`], name);
interrupt([...STUDY, "--out", "stored/study"], "runs/16-");
rmSync(join(fixtures, "stored"), { recursive: true, force: true });
cpSync(join(work, "stored"), join(fixtures, "stored"), { recursive: true });
