import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { CaseDocument } from "../../src/case/document/document.js";
import { formatKey, parseKey } from "../../src/case/document/key.js";
import { parseOverride } from "../../src/case/document/override.js";

const read = (text, ...sets) => new CaseDocument(text, "c", sets.map(parseOverride));

it("reads back any key that it writes", () => {
  const keys = fc.array(fc.string({ unit: "binary" }), { minLength: 1 });
  fc.assert(
    fc.property(keys, (key) => {
      expect(parseKey(formatKey(key))).toEqual(key);
    }),
  );
});

describe("an override", () => {
  const text = "[a]\nb = 1\nlist = [1, 2]";

  it.each([
    ["a.b=2", { a: { b: 2, list: [1, 2] } }],
    ["a.b=x == 1", { a: { b: "x == 1", list: [1, 2] } }],
    ['a={"c": 3}', { a: { c: 3 } }],
    ["a.list.1=5", { a: { b: 1, list: [1, 5] } }],
    ["a.list=null", { a: { b: 1 } }],
    ['a."p.q=r".rear wing=1', { a: { b: 1, list: [1, 2], "p.q=r": { "rear wing": 1 } } }],
  ])("%s changes the data and not the original", (set, data) => {
    const document = read(text, set);
    expect(document.data).toEqual(data);
    expect(document.original).toEqual({ a: { b: 1, list: [1, 2] } });
  });

  it.each([
    ["a.b", /write a dotted key and a value/],
    ["a..b=1", /write a dotted key and a value/],
    ["a.b.c=1", /a.b is not a table/],
    ["a.list.2=1", /list of 2 values/],
    ["a.list=[4*y, 0]", /not valid JSON/],
    ["a.c=null", /no such key/],
    ["__proto__.polluted=1", /reserved/],
  ])("%s is refused", (set, message) => {
    expect(() => read(text, set)).toThrow(message);
  });

  it("never reaches a prototype", () => {
    expect(read(text, "constructor.prototype.polluted=1").data.constructor).toEqual({ prototype: { polluted: 1 } });
    expect({}).not.toHaveProperty("polluted");
  });
});

describe("the place of a key", () => {
  const toml = `# b = 0\nnote = """\n[a]\nb = 1\n"""\n\n[a]\n"b" = [\n  1,\n]\nc.d = 2`;
  const json = `{\n  "note": "\\"a\\": {",\n  "a": {\n    "b": [1, 2],\n\n    "c": { "d": 2 }\n  }\n}`;

  it.each([
    ["a.b", 8, 4],
    ["a.b.0", 8, 4],
    ["a.c.d", 11, 6],
    ["a.missing", 7, 3],
  ])("%s is line %i in TOML and %i in JSON", (key, tomlLine, jsonLine) => {
    expect(read(toml).describe(parseKey(key), "!")).toBe(`c, line ${tomlLine}: ${key}: !`);
    expect(read(json).describe(parseKey(key), "!")).toBe(`c, line ${jsonLine}: ${key}: !`);
  });

  it("is the command line for what an override gave", () => {
    const document = read(toml, "a.c.d=3", "e.f=1");
    expect(document.describe(["a", "c", "d"], "!")).toBe("--set a.c.d: !");
    expect(document.describe(["e"], "!")).toBe("--set e: !");
    expect(document.describe(["a", "b"], "!")).toBe("c, line 8: a.b: !");
  });
});

it.each([
  ["a = 1\nb = 1/100", /line 2: this is not valid TOML[^]*expressions in quotes/],
  ["a\u00a0= 1", /no-break/],
  ["a = “b”", /plain quotes/],
  ["a = 1\na = 2", /line 2: this is not valid TOML/],
  ['{\n"a": 1\n"b": 2}', /line 3: this is not valid JSON/],
  ['{\n"first": 1,\n"peak": NaN,\n"another": 2\n}', /line 3: this is not valid JSON/],
  ['{"a": {"b": 1,\n"b": 2}}', /line 2: a.b: given twice/],
  [`{"a": ${"[".repeat(50)}${"]".repeat(50)}}`, /nesting passes the limit/],
])("refuses the text %j", (text, message) => {
  expect(() => read(text)).toThrow(message);
});

describe("a case as people write it", () => {
  it("may have Fortran's numbers in values, which leaves keys, strings and comments alone", () => {
    const toml = `a = 1.5D-03 # it's\n2d3 = [-.5d1, 1.D0,\n  2D+00\n]\nb = "1d0,"\nc = """\n"1d0\n"""\n[d.1d2]\ne = {f = 1d2}`;
    expect(read(toml).data).toEqual({
      a: 0.0015,
      "2d3": [-5, 1, 2],
      b: "1d0,",
      c: '"1d0\n',
      d: { "1d2": { e: { f: 100 } } },
    });
    expect(read('{"a": 1.0D+00, "b": "\\" 1d0,"}').data).toEqual({ a: 1, b: '" 1d0,' });
    expect(read("", "a=[1.0D+00, 0]", "b=2d3").data).toEqual({ a: [1, 0], b: "2d3" });
  });

  it.each(["Flow past a cylinder", "\nCylinder at Re = 20", "2D-1"])("may start with the title %j", (title) => {
    for (const text of ["a = 1", '{"a": 1}']) {
      const document = read(`${title}\n${text}`);
      expect(document.data).toEqual({ a: 1 });
      expect(document.describe(["a"], "!")).toBe(`c, line ${title.split("\n").length + 1}: a: !`);
    }
  });

  it.each(['"a b" = 1', "a . b = 1", "a\t= 1"])("keeps the first line %j", (line) => {
    expect(Object.keys(read(line).data)).toHaveLength(1);
  });
});

it("refuses an override nested past the limit", () => {
  expect(() => read("", `${"a.".repeat(50_000)}a=1`)).toThrow("nesting passes the limit");
});
