import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { fromJSONSchema } from "zod";
import { CaseDocument } from "../../src/case/document/document.js";
import { caseJsonSchema } from "../../src/case/document/json-schema.js";
import { parseOverride } from "../../src/case/document/override.js";

const schema = fromJSONSchema(JSON.parse(JSON.stringify(caseJsonSchema())));
const accepts = (file: string, ...sets: string[]) =>
  schema.safeParse(new CaseDocument(readFileSync(`cases/${file}`, "utf8"), file, sets.map(parseOverride)).data).success;

it.each(readdirSync("cases"))("accepts %s, but not with a misspelt key", (file) => {
  expect(accepts(file)).toBe(true);
  expect(accepts(file, "titel=A case")).toBe(false);
  expect(accepts(file, "scheme.degre=2")).toBe(false);
});

it.each([
  "equation=stokes",
  "equation=convection-diffusion",
  "equation=null",
  "physics.viscosity=null",
  "physics.force=[1, 2, 3]",
  "scheme.name=2",
  "boundary.top.velocty=[1, 0]",
])("refuses a flow with %s", (set) => {
  expect(accepts("cavity.toml", set)).toBe(false);
});

it("takes an expression wherever it takes a number", () => {
  expect(accepts("cavity.toml", "physics.viscosity=0.1", 'physics.force=["sin(x)", 0]')).toBe(true);
});
