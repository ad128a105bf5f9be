import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/errors.js";
import { lagrangeSpace } from "../../src/fem/space.js";
import { CsvColumns, csvRow } from "../../src/formats/results/csv.js";
import { readPvd, writePvd } from "../../src/formats/results/pvd.js";
import { vtuWriter } from "../../src/formats/results/vtu.js";
import { meshArea } from "../../src/mesh/measure.js";
import { Frames } from "../../viewer/data/frames.js";
import { fieldOf } from "../../viewer/fields/catalogue.js";
import { difference } from "../../viewer/fields/difference.js";
import { valueAt } from "../../viewer/fields/sample.js";
import { quarterRing } from "../support.js";

/** The file of a rigid rotation on a curved mesh, with a predictor that turns at half the rate. */
function rotation(cells, degree) {
  const space = lagrangeSpace(quarterRing(cells), degree);
  const values = space.points.map((_, i) => (i % 2 === 0 ? -space.points[i + 1] : space.points[i - 1]));
  const fields = [
    { name: "velocity", components: 2, values },
    { name: "velocity_stage0", components: 2, values: values.map((value) => value / 2) },
  ];
  return { space, text: new TextDecoder().decode(vtuWriter(space)(fields, 0)) };
}
const decode = (text) => new Frames().get("a.vtu", 0, async () => text);
const shown = (id, frame, stage) => fieldOf(id, { run: { exact: new Map() }, frame, stage });

test.each([2, 3, 4])("a frame of degree %i comes back with its curved cells and its stages", async (degree) => {
  const { space, text } = rotation(3, degree);
  const frame = await decode(text);
  expect(meshArea(frame.space.mesh)).toBeCloseTo(meshArea(space.mesh), 12);
  // This point lies between the outer wall and its chord.
  const point = [1.995 * Math.cos(0.13), 1.995 * Math.sin(0.13)];
  expect(valueAt(shown("speed", frame, 1), point)).toBeCloseTo(1.995, 10);
  expect(valueAt(shown("vorticity", frame, 0), point)).toBeCloseTo(1, 10);
  expect(valueAt(shown("speed", frame, 1), [0.5, 0.5])).toBeUndefined();
});

test("fields on different meshes and of different degrees are subtracted", async () => {
  const [fine, coarse] = await Promise.all([rotation(5, 3), rotation(3, 2)].map(({ text }) => decode(text)));
  expect(valueAt(difference(shown("u", fine, 1), shown("u", coarse, 0)), [0.8, 1.2])).toBeCloseTo(-0.6, 10);
});

test("a field file that is cut anywhere, or has lost any stretch of its data, is refused", async () => {
  const { text } = rotation(1, 2);
  const data = text.lastIndexOf('"binary">') + 20;
  await fc.assert(
    fc.asyncProperty(fc.nat(text.length - 3), fc.integer({ min: 1, max: 50 }), async (end, lost) => {
      await expect(decode(text.slice(0, end))).rejects.toThrow(InputError);
      await expect(decode(text.slice(0, data) + text.slice(data + lost))).rejects.toThrow(InputError);
    }),
  );
});

test("a growing series is read the same wherever it is cut", () => {
  const text = csvRow(["time", 'forces."a,b".drag']) + csvRow([0.5, -1e-30]) + csvRow([1, 2]) + "1.5,3";
  for (let cut = 0; cut <= text.length; cut++) {
    const csv = new CsvColumns();
    for (const piece of [text.slice(0, cut), text.slice(cut)]) csv.add(piece);
    expect(Object.fromEntries(csv.columns)).toEqual({ time: [0.5, 1], 'forces."a,b".drag': [-1e-30, 2] });
  }
});

test("an index comes back as it was written", () => {
  const frames = [{ time: 1e-7, file: 'a "<b>".vtu' }];
  expect(readPvd(writePvd(frames))).toEqual(frames);
  expect(() => readPvd(writePvd(frames).slice(0, -5))).toThrow("ends too early");
});
