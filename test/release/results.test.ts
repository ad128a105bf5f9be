import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { workspace } from "../cli/defcor.js";
import { EXAMPLES, RUNS, STUDIES } from "./commands.js";
import { expectAsReleased, FIXTURES, recorded, releasedWorkspace } from "./support.js";

const node = (...words) => execFileSync(process.execPath, words, { encoding: "utf8" });

// The release took the Laplacian in SUPG's residual from an interpolant. It is now exact, which shows on curved cells.
const CORRECTED = { "heated-cylinder": 2e-6, "transport by supg": 2e-6 };

test.each(Object.entries(RUNS))("%s gives the release's summary", (name, words) => {
  expectAsReleased(releasedWorkspace().json(...words), recorded("runs")[name], CORRECTED[name]);
});

test.each(Object.entries(STUDIES))("the study %s gives the release's summaries", (name, words) => {
  expectAsReleased(releasedWorkspace().json(...words).runs, recorded("studies")[name]);
});

test("the release's example programs print what they printed", () => {
  const { root, read } = workspace();
  node("node_modules/typescript/bin/tsc", "-p", `${FIXTURES}/program`, "--noCheck", "--outDir", root);
  const printed = Object.entries(EXAMPLES).map(([name, shorten]) => [
    name,
    node("--input-type=module", "--eval", shorten(read(`examples/${name}.js`))),
  ]);
  expect(Object.fromEntries(printed)).toEqual(recorded("examples"));
});

test("the commands that copy cases and write meshes take their arguments", () => {
  const { succeed, json, path } = releasedWorkspace();
  succeed("init", "kovasznay");
  succeed("init", "kovasznay", "copy/flow.toml");
  succeed("mesh", "generate", "kovasznay.toml");
  succeed("mesh", "generate", "copy/flow.toml", "a.msh", "--set", "mesh.cells=[2, 3]");
  succeed("mesh", "convert", "a.msh", "b.msh", "--format", "freefem");
  succeed("mesh", "convert", "kovasznay.msh", "c.vtu", "--format", "vtu");
  expect(json("mesh", "info", "b.msh")).toMatchObject({ vertices: 12, triangles: 12 });
  expect(existsSync(path("c.vtu"))).toBe(true);
});
