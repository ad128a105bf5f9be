import { parse } from "smol-toml";
import { expect, test } from "vitest";
import { applyOverride } from "../../src/case/document/override.js";
import { summaryReport } from "../../src/cli/report.js";
import { svgPlot } from "../../src/formats/results/svg-plot.js";
import { barText } from "../../src/formats/text/error-bar.js";
import { accuracyOverrides, parseAccuracy } from "../../src/study/accuracy-option.js";
import { missingColumns, parseColumn } from "../../src/study/columns.js";
import { csvOf, latexOf } from "../../src/study/markup.js";
import { namedBody } from "../../src/study/polar/body.js";
import { caseText, polarCase } from "../../src/study/polar/case.js";
import { presentPolar } from "../../src/study/polar/presentation.js";
import { presentStudy } from "../../src/study/presentation.js";
import { seriesOf } from "../../src/study/series.js";
import { textOf } from "../../src/study/tables.js";
import { noise } from "../support.js";

test.each([
  [5.579535, 0.00121, "5.5795 ± 0.0013"],
  [5.579535, 0.0011, "5.5795 ± 0.0011"],
  [5.579535, 0.000991, "5.5795 ± 0.0010"],
  [-1e-9, 0.02, "0.000 ± 0.020"],
  [12345.6, 230.1, "12350 ± 240"],
  [0.0106189481, 3.21e-9, "0.0106189481 ± 3.3e-9"],
  [1.23456e-9, 2e-12, "1.2346e-9 ± 2.0e-12"],
  [1, 1e-200, "1.00000000000000 ± 1.0e-200"],
  [2.5, 0, "2.5 ± 0"],
  [2.5, Infinity, "2.5 ± unknown"],
  [null, null, "none"],
])("%s with the error %s reads %s", (value, error, text) => expect(barText({ value, error })).toBe(text));

test("a printed bar is never narrower than the true one, nor a tenth wider", () => {
  const sizes = noise(500, 1);
  noise(500, 2).forEach((seed, i) => {
    const value = seed * 10 ** (10 * sizes[i]);
    const error = Math.abs(value) * 10 ** (6 * sizes.at(-i) - 4);
    const [shown, bar] = barText({ value, error }).split(" ± ").map(Number);
    expect(bar / error).toBeGreaterThan(1 - 1e-11);
    expect(bar / error).toBeLessThan(1.1);
    expect(Math.abs(shown - value)).toBeLessThan(0.051 * bar);
  });
});

const requested = (data, ...words) => accuracyOverrides(words.map(parseAccuracy), data).reduce(applyOverride, data);
const CIRCLE = namedBody("circle");
const POLAR = polarCase({ body: CIRCLE, reynoldsNumbers: [20], angles: [0], isSteady: false });

test("--accuracy asks for the mean forces, yields to a named quantity in any order, and is saved", () => {
  const data = requested(POLAR, "forces.body.lift.mean=0.1", "1e-3");
  expect(Object.values(data.accuracy)).toEqual([
    { quantity: "forces.body.drag.mean", tolerance: 1e-3 },
    { quantity: "forces.body.lift.mean", tolerance: 0.1 },
  ]);
  expect(JSON.stringify(requested(POLAR, "1e-3", "forces.body.lift.mean=0.1"))).toBe(JSON.stringify(data));
  expect(JSON.stringify(parse(caseText(data)))).toBe(JSON.stringify(data));
});

test("--accuracy changes the tolerance of an entry that the case has", () => {
  const data = { forces: { rod: {} }, accuracy: { drag: { quantity: "forces.rod.drag.final", tolerance: 1 } } };
  expect(requested(data, "0.5").accuracy).toEqual({
    drag: { quantity: "forces.rod.drag.final", tolerance: 0.5 },
    "forces.rod.lift.mean": { quantity: "forces.rod.lift.mean", tolerance: 0.5 },
  });
});

test.each([
  [POLAR, "1%", /absolute tolerance/],
  [POLAR, "forces.body.drag.mean", /absolute tolerance/],
  [POLAR, "=1", /absolute tolerance/],
  [POLAR, "0", /greater than 0/],
  [{}, "0.1", /no \[forces\]/],
  [{ forces: { rod: {} }, time: { end: 1 } }, "0.1", /fixed end.*forces\.rod\.drag\.max=0\.1/],
])("--accuracy is refused with a remedy: %#", (data, word, message) => {
  expect(() => requested(data, word)).toThrow(message);
});

const peaks = (value) => ({ final: value, mean: value, max: value, min: value });
const bar = (quantity, value, error, more = {}) => ({
  quantity,
  value,
  error,
  tolerance: 0.01,
  met: true,
  parts: { mesh: 0.75 * error, domain: 0.25 * error },
  ...more,
});

function member(alpha, lift, ofLift = {}) {
  const body = { drag: peaks(2), lift: peaks(lift), x: peaks(1), y: peaks(7), referenceSpeed: 1, referenceLength: 1 };
  const summary = {
    regime: "steady",
    equation: "navier-stokes",
    forces: { body },
    accuracy: {
      drag: bar("forces.body.drag.mean", 2, 0.004),
      lift: bar("forces.body.lift.mean", lift, 0.008, ofLift),
      sum: bar("forces.body.x.final + 1", 2, 0.002),
    },
    search: [{}, { degree: 3, unknowns: 9000, steps: 0, seconds: 2 }],
    reference: [{ label: "Drag", quantity: "forces.body.drag.final", value: 2.001, result: 2, difference: -0.001 }],
    solver: { iterations: 1, factorisations: 1 },
    unknowns: 9,
    seconds: 3,
    notes: [],
  };
  const set = { "constants.Re": 20, "constants.alpha": alpha };
  return { set, folder: "f", status: "finished", case: { stream: {} }, summary };
}
const UNMET = { error: 0.25, met: false, limitedBy: "mesh", reason: "The budget ended." };
const MEMBERS = [member(0, 0), member(4, 1, UNMET)];

test("a run's report gives the bars, their parts and their faults, and puts them beside the reference", () => {
  const { summary } = MEMBERS[1];
  const absent = bar("forces.body.strouhal", null, null, { met: false, parts: {}, reason: "The flow is steady." });
  const report = summaryReport({ ...summary, accuracy: { ...summary.accuracy, St: absent } }, "out");
  expect(report).toMatch(
    /drag +2\.0000 ± 0\.0040 +tolerance 0\.01 met\n +lift +1\.00 ± 0\.25 +tolerance 0\.01 NOT MET/,
  );
  expect(report).toMatch(/Error from +mesh and geometry +domain\n +drag +0\.0030 +0\.0010\n/);
  expect(report).toContain("lift is not met. The budget ended.");
  expect(report).toMatch(/St +none [^]*St is not met\. The flow is steady\./);
  expect(report).toContain("2 runs and 3.0 s");
  expect(report).toMatch(/Drag +2\.0000 ± 0\.0040 +2\.001 +-0\.001/);
  expect(report).not.toMatch(/NaN|null/);
});

const csvColumns = (table) => {
  const [names, ...rows] = csvOf(table)
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return Object.fromEntries(names.map((name, i) => [name, rows.map((row) => row[i])]));
};
const studyOf = (members, columns) => presentStudy(members, seriesOf(members, false), () => new Map(), columns);

test("a polar's table and plots carry the bars, and mark the point that misses them", () => {
  const { tables, plots } = presentPolar(CIRCLE, MEMBERS);
  const columns = csvColumns(tables[0]);
  expect(columns).toMatchObject({
    "lift error": ["0.008", "0.25"],
    "accuracy.sum.value error": ["0.002", "0.002"],
    met: ["yes", "NO"],
  });
  expect(Number(columns["L/D error"][1])).toBeCloseTo(1.25 / 1.996 - 0.5, 12);
  expect(tables[0].rows[1].slice(4, 8).map(textOf)).toEqual(["2.0000", "0.0040", "1.00", "0.25"]);
  expect(latexOf(tables[0])).toContain("drag & $\\pm$ & lift");
  const { points } = plots.find(({ title }) => title === "Lift against drag").curves[0];
  expect(points[1].slice(0, 3)).toEqual([2, 1, { x: 0.004, y: 0.25, isMet: false }]);
});

test("a study finds the bar of a column under another name of its quantity", () => {
  const { tables, plots } = studyOf(MEMBERS.map((one) => ({ ...one, case: {} })));
  const columns = csvColumns(tables[0]);
  expect(columns).toMatchObject({ "forces.body.drag.final error": ["0.004", "0.004"], met: ["yes", "NO"] });
  expect(columns).not.toHaveProperty(["forces.body.drag.mean"]);
  const { points } = plots.find(({ title }) => title === "forces.body.lift.final").curves[0];
  expect(points[0].slice(0, 3)).toEqual([0, 0, { x: 0, y: 0.008, isMet: true }]);
});

test("any number of the summary can be a column, and a misspelt one is explained", () => {
  const asked = ["forces.body.y.max", "accuracy.drag.parts.mesh"].map(parseColumn);
  for (const { tables } of [studyOf(MEMBERS, asked), presentPolar(CIRCLE, MEMBERS, asked)]) {
    expect(csvColumns(tables[0])).toMatchObject({
      "forces.body.y.max": ["7", "7"],
      "accuracy.drag.parts.mesh": ["0.003", "0.003"],
    });
  }
  expect(missingColumns(MEMBERS, [...asked, ...["forces.body.darg.max", "forces.body.y"].map(parseColumn)])).toEqual([
    expect.stringMatching(/forces\.body has drag, lift/),
    expect.stringMatching(/forces\.body\.y has final, mean, max, min\.$/),
  ]);
  expect(missingColumns(MEMBERS, [parseColumn("force.body.y.max")])[0]).toMatch(/Did you mean "forces"/);
});

test("a plot's axis holds the bars, and a logarithmic one ends them at its frame", () => {
  const points = [[1, 1, { x: 0, y: 2, isMet: false }]];
  const draw = (isLog) =>
    svgPlot({ title: "", x: { label: "" }, y: { label: "", isLog }, curves: [{ label: "", points }] });
  // The frame runs from 334 up to 34, with margins of 6% of the range.
  expect(draw(false)).toContain("M330 184V317.9m-5 0h10M330 184V50.1m-5 0h10");
  expect(draw(false)).toContain("accuracy not met");
  expect(draw(true)).toContain("M330 317.9V334M");
  expect(draw(true)).not.toContain("NaN");
});
