import { parse } from "smol-toml";
import { expect, test } from "vitest";
import { parseOverride } from "../../src/case/document/override.js";
import { csvOf } from "../../src/study/markup.js";
import { namedBody, outlineBody } from "../../src/study/polar/body.js";
import { caseText, checkOverrides, polarCase } from "../../src/study/polar/case.js";
import { parseAngles, parseReynoldsNumbers } from "../../src/study/polar/lists.js";
import { longestFirst, presentPolar } from "../../src/study/polar/presentation.js";
import { presentStudy } from "../../src/study/presentation.js";
import { reportOf } from "../../src/study/report.js";
import { seriesOf } from "../../src/study/series.js";
import { textOf } from "../../src/study/tables.js";

test.each([
  ["4,-4, 0,-0,4", [-4, 0, 4]],
  ["0:10:4,15", [0, 4, 8, 15]],
  ["-0.3:0.3:0.1", [-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]],
  ["4:0:-2", [0, 2, 4]],
])("the list %s is read", (list, values) => expect(parseAngles(list)).toEqual(values));

test.each([
  ["", /is empty/],
  ["10,,20", /number is missing/],
  ["1k", /"1k" is not a number/],
  ["1e999", /not a number/],
  ["10,0", /greater than 0, not 0/],
  ["-5", /greater than 0, not -5/],
  ["10:20", /must be FIRST:LAST:STEP/],
  ["10:20:0", /do not lead/],
  ["10:2:20", /do not lead/],
  ["10:20:100", /do not lead/],
  ["1:1e9:1", /past the limit/],
])('the Reynolds numbers "%s" are refused', (list, message) => {
  expect(() => parseReynoldsNumbers(list)).toThrow(message);
});

test("named bodies have a chord of 1", () => {
  expect(["Ellipse:.25", "plate:0.02", "NACA-0012"].map(namedBody)).toMatchObject([
    { name: "ellipse-0.25", shape: { radii: [0.5, 0.125] } },
    { name: "plate-0.02", shape: { x: [-0.5, 0.5], y: [-0.01, 0.01] } },
    { name: "naca0012", shape: { code: "0012" } },
  ]);
});

test.each([
  ["cirle", /Did you mean "circle"/],
  ["elipse:0.5", /Did you mean "ellipse:0.5"/],
  ["naka2412", /Did you mean "naca2412"/],
  ["naca23012", /four digits/],
  ["plate", /as in plate:0.02/],
  ["ellipse:-1", /greater than 0/],
  ["wing.dat", /no such file/],
])("the body %s is refused", (name, message) => expect(() => namedBody(name)).toThrow(message));

test("an outline is scaled by its extent along x, and gets a note if it flies backwards", () => {
  const angles = Array.from({ length: 60 }, (_, k) => (k * Math.PI) / 30);
  const drop = angles.map((t) => [300 + 75 * Math.cos(t), 10 * Math.sin(t) * Math.sin(t / 2)]);
  expect(outlineBody("drop", drop)).toMatchObject({ shape: { scale: "1/150" }, notes: [] });
  const [x, y] = outlineBody("drop", drop).quarterChord;
  expect(Math.hypot(x - 262.5 / 150, y)).toBeLessThan(1e-4);
  const mirrored = drop.map(([x, y]) => [-x, y]);
  expect(outlineBody("drop", mirrored).notes).toEqual([expect.stringMatching(/blunt end is on the right/)]);
  const oval = angles.map((t) => [Math.cos(t), 0.1 * Math.sin(t)]);
  expect(outlineBody("oval", oval).notes).toEqual([]);
});

const POLAR = { body: namedBody("circle"), reynoldsNumbers: [100], angles: [0], isSteady: false };

test("the saved case reads back, and runs in time unless it is to be steady", () => {
  expect(parse(caseText(polarCase(POLAR)))).toEqual(polarCase(POLAR));
  expect(polarCase(POLAR).time).toEqual({ until: "settled" });
  expect(polarCase({ ...POLAR, isSteady: true })).not.toHaveProperty("time");
});

test("--set may not change what the Reynolds number and the angle mean", () => {
  const check = (set) => () => checkOverrides(POLAR, [parseOverride(set)]);
  for (const set of ["physics.viscosity=1", "stream={}", "constants.Re=5", "mesh.holes.body.radius=2"])
    expect(check(set)).toThrow(/the polar takes/);
  for (const set of ["stream.distance=20", "constants.k=1", "mesh.refine=1"]) expect(check(set)).not.toThrow();
});

const at = (Re, alpha) => ({ "constants.Re": Re, "constants.alpha": alpha });

test("the highest Reynolds numbers and angles start first", () => {
  const sets = [at(100, 8), at(1000, 0), at(1000, -10), at(1000, 4)];
  expect(sets.sort(longestFirst)).toEqual([at(1000, -10), at(1000, 4), at(1000, 0), at(100, 8)]);
});

function member(set, regime, drag, lift, growthRate, more = {}) {
  const stability = { verdict: growthRate > 0 ? "unstable" : "stable", modes: [{ growthRate }] };
  const forces = {
    body: { drag, lift, moment: { final: -0.05, mean: -0.04 }, strouhal: regime === "steady" ? undefined : 0.8 },
  };
  const time = regime === "steady" ? undefined : { end: 50 };
  const summary = { regime, time, forces, analysis: { stability }, unknowns: 9, seconds: 1, notes: ["All."], ...more };
  return { set, folder: "f", status: "finished", case: { time: { until: "settled" } }, summary };
}
const MEMBERS = [
  member(
    at(1000, 10),
    "periodic",
    { final: 9, mean: 0.2, amplitude: 0.01 },
    { final: 9, mean: 0.5, amplitude: 0.03 },
    0.3,
  ),
  member(at(1000, 0), "steady", { final: 0.125 }, { final: -1e-9 }, -0.4),
  member(at(1000, 8), "transient", { final: 9 }, { final: 9 }, 0.01, { notes: ["All.", "Not settled."] }),
  member(at(500, 12), "steady", { final: 0.25 }, { final: 0.5 }, 0.1),
];
const FAILED = { set: at(1000, 4), folder: "f", status: "failed", error: "No.", case: {}, summary: null };

test("a polar's table is sorted, and gives forces only where they have settled", () => {
  const [table] = presentPolar(POLAR.body, [...MEMBERS, FAILED]).tables;
  expect(csvOf(table).trim().split(/\r?\n/)).toEqual([
    "Re,angle,regime,drag,lift,L/D,moment,drag amplitude,lift amplitude,Strouhal,growth rate,unknowns,seconds",
    "500,12,unstable steady,0.25,0.5,2,-0.05,,,,0.1,9,1",
    "1000,0,steady,0.125,-1e-9,-8e-9,-0.05,,,,-0.4,9,1",
    "1000,4,failed,,,,,,,,,,",
    "1000,8,transient,,,,,,,,0.01,9,1",
    "1000,10,periodic,0.2,0.5,2.5,-0.04,0.01,0.03,0.8,0.3,9,1",
  ]);
  expect(textOf(table.rows[1][4])).toBe("0.0000");
});

test("a polar's curves hold only settled points, and name the others", () => {
  const { plots } = presentPolar(POLAR.body, [...MEMBERS, FAILED]);
  expect(plots.find(({ title }) => title === "Mean drag").curves).toEqual([
    { label: "Re 500, unstable steady flow", points: [[12, 0.25, undefined, { label: "12°", folder: "f" }]] },
    {
      label: "Re 1000 (not drawn: 4° failed, 8° transient)",
      points: [
        [0, 0.125, undefined, { label: "0°", folder: "f" }],
        [10, 0.2, undefined, { label: "10°", folder: "f" }],
      ],
    },
  ]);
});

test("each note is given once, with its members, in the report too", () => {
  const shown = presentPolar(POLAR.body, MEMBERS);
  expect(shown.notes).toEqual(["All.", "With Re 1000 at 8°: Not settled."]);
  expect(reportOf("circle", MEMBERS, shown).match(/Not settled/g)).toHaveLength(1);
});

test("a plain study of such a case has one column for the drag of every regime", () => {
  const [{ header, rows }] = presentStudy(MEMBERS, seriesOf(MEMBERS, false), () => new Map()).tables;
  const column = (name) => rows.map((row) => textOf(row[header.indexOf(name)]));
  expect(column("regime")).toEqual(["periodic", "steady", "transient", "unstable steady"]);
  expect(column("forces.body.drag.mean")).toEqual(["0.2", "0.125", "", "0.25"]);
  expect(header).not.toContain("forces.body.drag.final");
});
