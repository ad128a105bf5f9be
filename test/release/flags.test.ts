import { readdirSync } from "node:fs";
import { parse } from "node:path";
import { expect, test } from "vitest";
import { workspace } from "../cli/defcor.js";
import { FIXTURES, recorded } from "./support.js";

/** Each command of the release, with its flags that take a value and those that take none. */
const COMMANDS = [
  ["run x", "--set=a=1 --out=o --threads=2 --from=f", ["--resume", "--json"]],
  [
    "study x",
    "--vary=a=[1] --set=a=1 --out=o --jobs=2 --threads=2 --partition=p --time=2:00:00 --memory=4G --cores=2 --account=a",
    ["--together", "--json", "--slurm", "--no-wait"],
  ],
  ["list", "", ["--json"]],
  ["view x", "--port=8000 --export=x.html --max-size=2.5", []],
  ["reproduce x", "", ["--full", "--json"]],
  ["mesh generate x", "--out=o --set=a=1 --format=gmsh", ["--json"]],
  ["mesh convert x y", "--format=freefem", ["--json"]],
  ["mesh info x", "", ["--json"]],
] as const;
const LINES = COMMANDS.flatMap(([command, valued, switches]) =>
  [valued, ...switches].filter(Boolean).map((flags) => `${command} ${flags}`),
);

// The first unknown flag is the one refused, so all before it were accepted, and nothing is run.
test.each(LINES)("%s is accepted", (line) => {
  expect(workspace().defcor(...line.split(" "), "--never-a-flag").stderr).toMatch(/unknown option '--never-a-flag'/);
});

test.each([
  ["--version", /^\d+\.\d+\.\d+/],
  ["-V", /^\d+\.\d+\.\d+/],
  ["--help", /Usage: defcor/],
  ["run -h", /Usage: defcor run/],
  ["help study", /Usage: defcor study/],
  ["mesh help info", /Usage: defcor mesh info/],
])("%s answers", (line, answer) => {
  expect(workspace().defcor(...line.split(" "))).toMatchObject({ status: 0, stdout: expect.stringMatching(answer) });
});

test("the built-in cases and the papers keep their names", () => {
  const { defcor } = workspace();
  const listed = (command, key) => JSON.parse(defcor(command, "--json").stdout).map((entry) => entry[key]);
  const cases = readdirSync(`${FIXTURES}/cases`).map((file) => parse(file).name);
  expect(listed("list", "name")).toEqual(expect.arrayContaining(cases));
  expect(listed("reproduce", "paper")).toEqual(expect.arrayContaining(recorded("names").papers));
});
