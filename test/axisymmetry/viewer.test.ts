import { expect, test } from "vitest";
import { CaseDocument } from "../../src/case/document/document.js";
import { readKnownSolution } from "../../src/case/results/known.js";
import { lagrangeSpace } from "../../src/fem/space.js";
import { vtuWriter } from "../../src/formats/results/vtu.js";
import { rectangle } from "../../src/mesh/rectangle.js";
import { Frames } from "../../viewer/data/frames.js";
import { fieldOf } from "../../viewer/fields/catalogue.js";
import { valueAt } from "../../viewer/fields/sample.js";
import { PIPE } from "./cases.js";

test("the viewer derives its fields about the axis of a case", async () => {
  const space = lagrangeSpace(rectangle({ cells: [2, 2] }), 3);
  const values = space.points.map((value, k) => (k % 2 ? value : -2 * value));
  const text = new TextDecoder().decode(vtuWriter(space)([{ name: "velocity", components: 2, values }], 0));
  const { isAxisymmetric } = readKnownSolution(new CaseDocument(JSON.stringify(PIPE), "case.json"));
  const frame = await new Frames().get("a.vtu", 0, async () => text, isAxisymmetric);
  const shown = (id, point) => valueAt(fieldOf(id, { run: { exact: new Map() }, frame, stage: 0 }), point);
  expect(shown("divergence", [0.3, 0.01])).toBeCloseTo(0, 10);
  expect(shown("stream-function", [0.3, 0.7])).toBeCloseTo(-0.3 * 0.7 ** 2, 10);
});
