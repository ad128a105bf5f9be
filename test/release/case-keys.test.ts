import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { recorded } from "./support.js";

const released = recorded("case.schema");
const present = JSON.parse(readFileSync("dist/case.schema.json", "utf8"));

/** A schema as a list of plain ones, each with one type or one value. */
function choicesOf(schema) {
  if (!schema) return [];
  if (schema.$ref)
    return choicesOf(
      schema.$ref
        .split("/")
        .slice(1)
        .reduce((node, key) => node[key], present),
    );
  const branches = schema.anyOf ?? schema.oneOf;
  if (branches) return branches.flatMap(choicesOf);
  const values = "const" in schema ? [schema.const] : schema.enum;
  if (values) return values.map((value) => ({ type: typeof value, value }));
  return [schema.type].flat().map((type) => ({ ...schema, type }));
}

const covers = (now, then) =>
  (now.type === then.type || (now.type === "number" && then.type === "integer")) &&
  (now.value === undefined || now.value === then.value) &&
  (now.minItems ?? 0) <= (then.minItems ?? 0) &&
  (now.maxItems ?? Infinity) >= (then.maxItems ?? Infinity);

const tablesOf = (choices) => choices.filter(({ type }) => type === "object");
const keysOf = (table) => [...Object.keys(table.properties ?? {}), ...(table.additionalProperties ? ["*"] : [])];
const under = (choices, key) => choices.flatMap((one) => choicesOf(one.properties?.[key] ?? one.additionalProperties));
const itemsOf = (choices) => choices.flatMap(({ items }) => [items].flat().flatMap(choicesOf));
const requiredBy = (tables) =>
  (tables[0]?.required ?? []).filter((key) => tables.every(({ required }) => required?.includes(key)));

/** What the first choices allow at or below a path, and the second do not. */
function losses(then, now, path) {
  if (then.length === 0) return [];
  if (now.length === 0) return [`${path} is gone`];
  const refused = then.filter((old) => !now.some((one) => covers(one, old)));
  const demanded = tablesOf(then).flatMap(({ required }) =>
    requiredBy(tablesOf(now)).filter((key) => !required?.includes(key)),
  );
  const keys = new Set<string>(tablesOf(then).flatMap(keysOf));
  return [
    ...refused.map(({ type, value }) => `${path} refuses ${value ?? type}`),
    ...demanded.map((key) => `${path}.${key} is required`),
    ...[...keys].flatMap((key) => losses(under(then, key), under(now, key), `${path}.${key}`)),
    ...losses(itemsOf(then), itemsOf(now), `${path}[]`),
  ];
}

const forEquation = (schema, name) =>
  choicesOf(schema).filter((one) => under([one], "equation").some(({ value }) => value === name));

test.each(released.properties.equation.enum)("%s takes every key and value that it took in the release", (name) => {
  expect(losses(forEquation(released, name), forEquation(present, name), "case")).toEqual([]);
});

test("the comparison finds what is lost, and lets additions pass", () => {
  const changed = structuredClone(released);
  const { time, scheme, adapt, title } = changed.oneOf[0].properties;
  delete time.properties.tolerance;
  time.properties.start = { type: "number" };
  scheme.required.push("degree");
  adapt.properties.marking.enum = ["bulk", "all"];
  title.type = ["string", "number"];
  expect(losses(forEquation(released, "navier-stokes"), forEquation(changed, "navier-stokes"), "case")).toEqual([
    "case.time.tolerance is gone",
    "case.adapt.marking refuses equal",
    "case.scheme.degree is required",
  ]);
});
