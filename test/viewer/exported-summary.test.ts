import { expect, test } from "vitest";
import { exportedSummary } from "../../src/node/viewer/exported-summary.js";

test.each([
  ["/home/me/my cases/wing.msh has a seam.", "wing.msh has a seam."],
  ['It starts from "C:\\Users\\me\\start.vtu".', 'It starts from "start.vtu".'],
  ["A step of 1/100 is over h / 2 and h / 4.", "A step of 1/100 is over h / 2 and h / 4."],
])("an exported note names no folder: %s", (note, shown) => {
  expect(JSON.parse(exportedSummary(JSON.stringify({ notes: [note] }))).notes).toEqual([shown]);
});
