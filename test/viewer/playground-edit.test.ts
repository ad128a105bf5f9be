import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { staleReferences } from "../../viewer/playground/cases.js";
import { dataOf, withScheme, withValue } from "../../viewer/playground/edit.js";

const read = (name) => readFileSync(`cases/${name}`, "utf8");

test.each([
  ["# viscosity = 1\n[physics]\nviscosity = 1 # water\n", "# viscosity = 1\n[physics]\nviscosity = 2e-3 # water\n"],
  ['physics = { viscosity = "1/Re" } # a', "physics = { viscosity = 2e-3 } # a"],
  ["a.viscosity = 1\nphysics.viscosity = 1.0D-03\n", "a.viscosity = 1\nphysics.viscosity = 2e-3\n"],
  ['{ "physics": { "viscosity": 1 } }', '{ "physics": { "viscosity": 2e-3 } }'],
  ["physics = { a = 1 }", "physics = { viscosity = 2e-3, a = 1 }"],
  ["physics.a = 1", "physics.viscosity = 2e-3\nphysics.a = 1"],
  ["[physics] # b\na = 1\n\n[time]\n", "[physics] # b\na = 1\nviscosity = 2e-3\n\n[time]\n"],
])("a box changes one value of %j", (text, edited) => {
  expect(withValue(text, ["physics", "viscosity"], "2e-3")).toBe(edited);
});

test.each(readdirSync("cases"))("other schemes and back leave %s as it was", (name) => {
  const text = read(name);
  let state = { text, supplied: {} };
  for (const scheme of ["dc", "les-c", "galerkin", dataOf(text).scheme?.name ?? "auto"])
    state = withScheme(state.text, scheme, state.supplied);
  expect(state.text).toBe(text);
});

test("a built-in case's references serve only its own problem", () => {
  const text = read("dfg-2d1.toml");
  expect(staleReferences(withValue(text, ["scheme", "degree"], "2"))).toBeUndefined();
  expect(staleReferences(withValue(text, ["physics", "viscosity"], "0.002"))).toMatch(/physics differs/);
});
