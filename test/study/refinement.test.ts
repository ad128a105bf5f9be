import { expect, test } from "vitest";
import { solveCase } from "../../src/index.js";
import { startNotes } from "../../src/study/notes.js";
import { seriesOf } from "../../src/study/series.js";

function measureOf(caseOf, summaryOf = (_n) => ({})) {
  const members = [4, 8, 16].map((n) => ({
    set: { n },
    case: caseOf(n),
    summary: { triangles: 2 * n * n, scheme: {}, ...summaryOf(n) },
  }));
  return seriesOf(members, false)[0].measure;
}

test.each([
  ["cells", (n) => ({ mesh: { cells: [n, n] } }), "h"],
  [
    "a size by two constants",
    (n) => ({ constants: { n, s: "1/n" }, mesh: { size: "s" }, time: { steps: "4*n" } }),
    "h",
  ],
  ["a length", (n) => ({ mesh: { x: [0, n], size: 1 } }), undefined],
  ["a radius", (n) => ({ constants: { R: n }, mesh: { domain: { radius: "R" } } }), undefined],
  [
    "the viscosity too",
    (n) => ({ constants: { n, nu: "1/n" }, mesh: { size: "1/n" }, physics: { viscosity: "nu" } }),
    undefined,
  ],
  ["the distance of the far field", (n) => ({ stream: { distance: n } }), undefined],
  ["a probe too", (n) => ({ mesh: { refine: n }, probes: { a: [n, 0] } }), undefined],
])("only one problem is refined, in a series over %s", (_, caseOf, measure) => {
  expect(measureOf(caseOf)).toBe(measure);
});

test("mesh files are told apart by their boundaries", () => {
  const files = (n) => ({ mesh: { file: `${n}.msh` } });
  expect(measureOf(files, (n) => ({ boundaryLengths: { body: 4 * n * Math.sin(Math.PI / (2 * n)) } }))).toBe("h");
  expect(measureOf(files, (n) => ({ boundaryLengths: { body: n } }))).toBeUndefined();
});

test("a study names the peaks of a sudden start", async () => {
  const text = `equation = "navier-stokes"
mesh = { shape = "rectangle", cells = [3, 3] }
physics = { viscosity = 0.01 }
boundary = { top = { velocity = [1, 0] } }
time = { end = 0.5, steps = 5 }
scheme = { name = "galerkin" }
forces.top = { reference_speed = 1, reference_length = 1 }`;
  const notes = async (set) => startNotes([{ summary: await solveCase(text, { set }) }]);
  expect(await notes({})).toEqual([expect.stringContaining("forces.top.drag.max")]);
  expect(await notes({ "statistics.from": 0.2 })).toEqual([]);
});
