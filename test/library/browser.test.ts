import { readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { createContext, runInContext } from "node:vm";
import { rolldown } from "rolldown";
import { expect, test } from "vitest";
import { VERSION } from "../../src/version.js";

const CASE = `equation = "convection-diffusion"
mesh = { file = "cylinder.msh" }
physics = { diffusivity = 1 }
exact = { value = "x + t" }
time = { end = 1, steps = 2 }
scheme = { name = "galerkin", degree = 1 }`;

test("defcor/browser is bundled without Node's modules, and solves a case without Node's globals", async () => {
  const imported = [];
  const bundle = await rolldown({
    input: JSON.parse(readFileSync("package.json", "utf8")).exports["./browser"].default,
    platform: "browser",
    plugins: [{ name: "imports", resolveId: (name) => void imported.push(name) }],
  });
  const { output } = await bundle.generate({ format: "iife", name: "defcor", codeSplitting: false });
  expect(imported).toContain("smol-toml");
  expect(imported.filter(isBuiltin)).toEqual([]);

  const page = createContext({ TextDecoder, TextEncoder, performance, atob });
  runInContext(output[0].code, page);
  const times = [];
  const { errors } = await page.defcor.solveCase(CASE, {
    files: { "cylinder.msh": readFileSync("meshes/cylinder-tiny-curved.msh", "utf8") },
    set: { "scheme.degree": 2 },
    onStep: ({ time }) => times.push(time),
  });
  expect(times).toEqual([0.5, 1]);
  expect(errors[0].l2).toBeLessThan(1e-6);
  await expect(page.defcor.solveCase(CASE)).rejects.toThrow(/line 2: mesh.file: cylinder.msh is not among the `files`/);
});

test("the browser's version is the package's", () => {
  expect(VERSION).toBe(JSON.parse(readFileSync("package.json", "utf8")).version);
});
