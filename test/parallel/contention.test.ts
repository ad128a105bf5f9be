import { expect, test } from "vitest";
import { Contention } from "../../src/parallel/contention.js";

function after(jobs) {
  const contention = new Contention();
  let now = 0;
  for (const [work, wait] of jobs) contention.record(work, wait, (now += work + wait));
  return (later) => contention.isHigh(now + later);
}

test("uneven parts do not make the main thread work alone", () => {
  expect(after(Array.from({ length: 200 }, () => [1, 2]))(0)).toBe(false);
});

test("stalls do, for a while", () => {
  const isHigh = after(Array.from({ length: 20 }, () => [0.2, 5]));
  expect([isHigh(0), isHigh(5000)]).toEqual([true, false]);
});
