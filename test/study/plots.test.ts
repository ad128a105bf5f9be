import { expect, test } from "vitest";
import { svgPlot } from "../../src/formats/results/svg-plot.js";
import { presentStudy } from "../../src/study/presentation.js";
import { seriesOf } from "../../src/study/series.js";
import { sortedMembers } from "../../src/study/varied-values.js";

const membersOf = (key, values, resultOf = (i) => i + 1) =>
  values.map((value, i) => {
    const [table, name] = key.split(".");
    return {
      set: { [key]: value },
      folder: `runs/${i}`,
      case: { constants: { Re: "2*half", half: 25 }, [table]: { [name]: value } },
      summary: { triangles: 8, scheme: {}, notes: [], probes: { a: { value: resultOf(i) } } },
    };
  });
function shown(...given) {
  const members = membersOf(...given);
  const { plots, notes, tables } = presentStudy(members, seriesOf(members, false), () => new Map());
  const [plot] = plots;
  return { plot, notes, tables, svg: svgPlot(plot), points: plot.curves[0].points.map(([x, y]) => [x, y]) };
}

test("unsorted angles give one sorted curve with labelled points, and a reason for no extrapolation", () => {
  const angles = [0, 4, 8, 2, 6];
  const { plot, points, svg, notes } = shown("stream.angle", angles, (i) => angles[i] + 0.5);
  expect(points).toEqual([0, 2, 4, 6, 8].map((angle) => [angle, angle + 0.5]));
  expect([plot.x.isLog, plot.y.isLog]).toEqual([false, false]);
  expect(Array.from(svg.matchAll(/font-size="11">(.*?)</g), ([, label]) => label).join()).toBe("0,2,4,6,8");
  expect(notes).toEqual([expect.stringMatching(/no extrapolation along stream.angle: .* different problems/)]);
});

test("formulas are placed at their numbers", () => {
  const values = ["1/100", "1/Re", 0.015];
  expect(shown("physics.viscosity", values).points.flat()).toEqual([0.01, 1, 0.015, 3, 0.02, 2]);
  expect(
    sortedMembers(membersOf("physics.viscosity", values))
      .map(({ folder }) => folder.at(-1))
      .join(""),
  ).toBe("021");
});

test("an artificial viscosity in fractions is extrapolated", () => {
  const { tables, notes } = shown("scheme.artificial_viscosity", ["1/10", "1/20", "1/40"], (i) => 3 + 4 ** -i);
  const [, limit, order] = tables[1].rows[0];
  expect(limit.value).toBeCloseTo(3, 8);
  expect(order.value).toBeCloseTo(2, 6);
  expect(notes).toEqual([]);
});

test.each([
  [[1, 1e-2, 1e-4, 1e-1, 1e-3], { isLog: true }],
  [[1, 250, 500, 750, 1000], { isLog: false }],
  [[-100, 1, 10], { isLog: false }],
  [[1e-2, 0, 1e-4, 1e-3], { names: ["0", "0.0001", "0.001", "0.01"] }],
])("the values %j get a fitting axis", (values, scale) => {
  const { plot, svg } = shown("physics.viscosity", values);
  expect(plot.x).toMatchObject(scale);
  expect(svg.match(/<circle/g)).toHaveLength(values.length);
});

test("names are plotted as text, and are not joined", () => {
  const { plot, svg, notes } = shown("scheme.name", ["sav-ddc", "<b>"]);
  expect(plot.x.names).toEqual(["sav-ddc", "<b>"]);
  expect(svg).not.toMatch(/<polyline|<b>/);
  expect(notes).toEqual([expect.stringContaining("falls by a factor of 1.1")]);
});
