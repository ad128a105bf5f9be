import { expect, test } from "vitest";
import { InputError, solveCase } from "../../src/browser.js";
import {
  COUETTE,
  COUETTE_TORQUE,
  expectHolds,
  IN_TIME,
  KOVASZNAY,
  KOVASZNAY_U,
  SCALAR,
  scalarAt,
  VORTEX,
  VORTEX_ENERGY,
} from "./cases.js";

test.each([
  ["Kovasznay's flow", KOVASZNAY, KOVASZNAY_U],
  ["the torque of Couette flow", COUETTE, COUETTE_TORQUE],
  ["a decaying vortex", VORTEX, VORTEX_ENERGY],
  ["a scalar", SCALAR, scalarAt(0)],
])("the bar holds the exact value for %s", async (_, text, exact) => {
  const { accuracy } = await solveCase(text);
  expectHolds(Object.values(accuracy)[0], exact);
});

test("without a tolerance, the value is that of the case as given, and the bar is near its error", async () => {
  const set = { ...IN_TIME, "scheme.name": "galerkin", "mesh.cells": [4, 4] };
  const plain = await solveCase(SCALAR, { set: { ...set, accuracy: null } });
  const { accuracy, unknowns, steps } = await solveCase(SCALAR, { set: { ...set, "accuracy.c.tolerance": null } });
  expect([accuracy.c.value, unknowns, steps]).toEqual([plain.probes.a.value, plain.unknowns, plain.steps]);
  expectHolds(accuracy.c, scalarAt(1));
  expect(accuracy.c.error).toBeLessThan(10 * Math.abs(accuracy.c.value - scalarAt(1)));
});

test.each([
  ["unknowns", { "budget.unknowns": 10, "accuracy.c.tolerance": 1e-8 }, "mesh", 0],
  ["seconds", { "budget.seconds": 1e-6, "accuracy.c.tolerance": 1e-8 }, "mesh", 0],
  [
    "steps",
    { ...IN_TIME, "budget.steps": 10, "accuracy.c.tolerance": 2e-3, scheme: { name: "galerkin", order: 1 } },
    "time",
    1,
  ],
])("when budget.%s ends first, the bar still holds, and the part is named", async (key, set, part, end) => {
  const { accuracy, notes } = await solveCase(SCALAR, { set });
  expectHolds(accuracy.c, scalarAt(end), false);
  expect(accuracy.c.limitedBy).toBe(part);
  expect(accuracy.c.reason).toContain(`budget.${key}`);
  expect(notes.at(-1)).toContain("accuracy.c is not met");
});

test("a value at a given time has a bar, and a time after the end has neither", async () => {
  const entry = (at) => ({ quantity: "probes.a.value", at, tolerance: 1e-2 });
  const { accuracy } = await solveCase(SCALAR, {
    set: { ...IN_TIME, accuracy: { within: entry("0.55"), after: entry("5") } },
  });
  expectHolds(accuracy.within, scalarAt(0.55));
  expect(accuracy.after).toMatchObject({ value: null, error: null, met: false });
  expect(accuracy.after.reason).toContain('at = "5" is no time within');
});

test.each([
  [{ "accuracy.c.quantity": "probes.b.value" }, /accuracy\.c\.quantity.*Did you mean "probes\.a\.value"/],
  [{ "accuracy.c.quantity": "1 + 2" }, /names no result/],
  [{ "accuracy.c.tolerance": -1 }, /accuracy\.c\.tolerance: must be greater than 0/],
  [{ "budget.steps": 0 }, /budget\.steps/],
  [{ accuracy: null, "budget.seconds": 1 }, /limits the search of \[accuracy\]/],
  [{ "adapt.tolerance": 1 }, /\[accuracy\] refines the mesh itself/],
])("%j is refused", async (set, message) => {
  const error = await solveCase(SCALAR, { set }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
