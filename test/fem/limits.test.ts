import { expect, it } from "vitest";
import { createLayout } from "../../src/fem/layout.js";
import { checkJacobianSize, checkUnknowns, MAX_UNKNOWNS } from "../../src/fem/limits.js";
import { lagrangeSpace } from "../../src/fem/space.js";
import { rectangle } from "../../src/mesh/rectangle.js";

it.each([
  [4.5, 15],
  [11, 26],
  [20.5, 40],
])("admits the largest flow with %d unknowns and %d values to a cell", (unknownsPerCell, values) => {
  const cells = Math.floor(MAX_UNKNOWNS / unknownsPerCell);
  expect(() => checkUnknowns(cells, unknownsPerCell)).not.toThrow();
  expect(() => checkJacobianSize(cells, values, MAX_UNKNOWNS)).not.toThrow();
  expect(() => checkUnknowns(cells + 1, unknownsPerCell)).toThrow("past the limit");
});

it("refuses many fields whose Jacobian would not fit one memory", () => {
  const space = lagrangeSpace(rectangle({ cells: [40, 40] }), 4);
  const fields = Array.from({ length: 30 }, (_, i) => ({ name: `c${i}`, test: `v${i}`, space, components: 1 }));
  expect(() => createLayout(fields)).toThrow("3,200 triangles with 450 values each give a Jacobian of 4.8 GiB");
});
