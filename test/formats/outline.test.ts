import fc from "fast-check";
import { expect, it } from "vitest";
import { InputError } from "../../src/errors.js";
import { readOutline } from "../../src/formats/meshes/outline.js";
import { outline } from "../../src/mesh/geometry/outline.js";
import { box } from "../../src/mesh/geometry/shapes.js";
import { generateMesh } from "../../src/mesh/mesher/generate.js";

const STATIONS = [0, 0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 1];
const surface = (height) => STATIONS.map((x) => [x, Number((height * Math.sqrt(x) * (1 - x)).toFixed(5)) + 0]);
const [UPPER, LOWER] = [surface(0.2), surface(-0.1)];
const POINTS = [...UPPER.toReversed(), ...LOWER.slice(1)];

const rows = (points, separator = " ", write = (x) => x.toFixed(5)) =>
  points.map((point) => point.map(write).join(separator)).join("\n");
const SELIG = `NACA 2412\n${rows(POINTS)}\n`;
const LEDNICER = `NACA 2412\n 8.  8.\n\n${rows(UPPER)}\n\n${rows(LOWER)}\n`;
const withComma = (x) => x.toFixed(5).replace(".", ",");
const read = (content) => readOutline(Buffer.from(content), "wing.dat");

it.each([
  ["Selig's format", SELIG],
  ["no title", rows(POINTS)],
  ["a title that is a number", `2412\n${rows(POINTS)}`],
  ["a title in Latin-1", Buffer.from(`Göttingen 398\n${rows(POINTS)}`, "latin1")],
  ["a byte-order mark", `\uFEFF${rows(POINTS)}`],
  ["UTF-16", Buffer.from(`\uFEFF${SELIG}`, "utf16le")],
  ["CRLF, tabs and blank lines", `wing\n${rows(POINTS, "\t")}`.replaceAll("\n", "\r\n\r\n")],
  ["Fortran's exponents", rows(POINTS, " ", (x) => x.toExponential(6).replace("e", "D"))],
  ["comments", `# by hand\n${rows(POINTS)} # the end`],
  ["CSV with a header", `My wing,\nx,y\n${rows(POINTS, ",", String)}\n,\n`],
  ["CSV with spaces", rows(POINTS, ", ", String)],
  [
    "CSV with y first",
    `y,x\n${rows(
      POINTS.map((point) => point.toReversed()),
      ",",
    )}`,
  ],
  [
    "CSV with z = 0",
    rows(
      POINTS.map((point) => [...point, 0]),
      ",",
    ),
  ],
  ["remarks after the points", `${SELIG}\n12% thick, 2.5% camber\n26/10/2001 see example.org\nThickness 0.12`],
  ["the limits of a grid", `wing\n-2 3 -2.5 3.5\n${rows(POINTS)}`],
  ["brackets and dots", SELIG.replace("1.00000 0.00000", "1.0 ......\n1.0 (0.0000)")],
  ["units in a header with y first", `y_mm,x_mm\n${POINTS.map(([x, y]) => `${y},${x}`).join("\n")}`],
  [
    "further columns",
    `id,name,X (m),Y (m),cp\n${POINTS.map(([x, y], i) => `${i},point ${i},${x},${y},${i % 2 ? "" : i}`).join("\n")}`,
  ],
  ["a column of labels", POINTS.map(([x, y]) => `${x},${y},wall`).join("\n")],
  ["quoted fields", `"x","y"\n${rows(POINTS, ",", (x) => `"${x}"`)}`],
  ["semicolons and decimal commas", `sep=;\nx;y\n${rows(POINTS, ";", withComma)}`],
  ["quoted decimal commas", rows(POINTS, ",", (x) => `"${withComma(x)}"`)],
])("reads %s", (_, content) => expect(read(content)).toEqual(POINTS));

it("joins the two surfaces of Lednicer's format", () => {
  expect(read(LEDNICER)).toEqual([...UPPER.toReversed(), ...LOWER]);
});

it.each([
  ["no counts", `wing\n${rows(UPPER)}\n${rows(LOWER)}`, LOWER],
  ["labels", `Upper surface\n${rows(UPPER)}\nLower surface\n${rows(LOWER)}`, LOWER],
  ["OpenVSP's counts", `wing\n0 Sym Flag\n8 Num Pnts Upper\n8 Num Pnts Lower\n${rows(UPPER)}\n${rows(LOWER)}`, LOWER],
  ["OpenVSP's symmetry", `wing\n1 Sym Flag\n8 Num Pnts Upper\n${rows(UPPER)}`, UPPER.map(([x, y]) => [x, 0 - y])],
])("joins two surfaces with %s", (_, text, lower) => expect(read(text)).toEqual([...UPPER.toReversed(), ...lower]));

it("reads a trailing edge that is given once", () => {
  expect(read(rows(POINTS.slice(0, -1)))).toEqual(POINTS.slice(0, -1));
});

it("does not take a polygon's first point for Lednicer's counts", () => {
  expect(read("2 2\n4 2\n5 3\n4 4\n2 4")).toHaveLength(5);
});

it.each([
  ["", /wing.dat: An outline needs three or more lines/],
  [SELIG.replace("0.30000", "0.3o000"), /wing.dat, line 6: .*"0.3o000"/],
  [SELIG.replace("1.00000", "1.0x"), /line 2: .*"1.0x"/],
  [SELIG.replace("0.50000", "NaN"), /line 5: .*"NaN"/],
  [SELIG.slice(0, -9), /line 16: .*one number/],
  [`wing\n${rows(POINTS.slice(0, -2))}`, /line 14: .*truncated/],
  [LEDNICER.slice(0, -16), /line 2: .*8 \+ 8 points, but 15 follow/],
  [rows(POINTS, ",", withComma), /line 1: .*4 numbers.*decimals with a point/],
  ["x,y\n#N/A,0.5\n0,0\n1,0\n1,1", /line 2: .*"#N\/A"/],
  ["0,0\n1,0\n1,(1)", /line 3: .*"\(1\)"/],
  ['x,y\n0,0\n"1,250",0\n600,800', /line 3: .*thousands/],
  ["0,0\n1,250,0\n600,800", /line 2: .*thousands/],
  ["x;y\n0;0\n1 250;0\n600;800", /line 3: .*thousands/],
  ["x,y\n0,\n1,0\n1,1\n0,1", /line 2: .*empty/],
  [",2\n1,0\n1,1\n0,1", /line 1: .*empty/],
  [`wing\n8. 0.\n${rows(UPPER)}`, /line 2: .*surface is missing/],
  [`${SELIG}flap\n${rows(POINTS)}`, /line 17: .*"flap"/],
  [`${SELIG}999. 999.\n${rows(POINTS)}`, /line 17: A second element/],
  ["0 0 0\n1 0 0\n1 1 2", /line 3: .*3 numbers/],
])("refuses damage %#", (content, message) => expect(() => read(content)).toThrow(message));

it("turns a file with random edits into a mesh or a refusal", () => {
  const edit = fc.tuple(
    fc.nat(),
    fc.nat(3),
    fc.constantFrom("", "-", "9", "0", ".", ",", "\n", " ", "e9", "e-9", "e99", "\0"),
  );
  const domain = box({ x: [-2, 3], y: [-2, 2] });
  const outcomes = new Set();
  const property = fc.property(fc.constantFrom(SELIG, LEDNICER), fc.array(edit, { maxLength: 3 }), (text, edits) => {
    for (const [place, cut, insert] of edits) {
      text = text.slice(0, place % text.length) + insert + text.slice((place % text.length) + cut);
    }
    try {
      generateMesh({ domain, holes: [outline({ points: read(text) })], size: 2, growth: 1 });
      outcomes.add("mesh");
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      outcomes.add("refusal");
    }
  });
  fc.assert(property, { numRuns: 80 });
  expect(outcomes).toEqual(new Set(["mesh", "refusal"]));
});
