import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { runCase } from "../../src/index.js";
import { place } from "../../src/mesh/placement.js";
import { Frames } from "../../viewer/data/frames.js";
import { fieldOf } from "../../viewer/fields/catalogue.js";
import { valueAt } from "../../viewer/fields/sample.js";
import { CYLINDER } from "./cases.js";

const folder = mkdtempSync(join(tmpdir(), "defcor-motion-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }));
const file = join(folder, "case.toml");
writeFileSync(file, `${CYLINDER}mesh.growth = 1\n`);

test("field files, the viewer and surface tables show the frame at rest", async () => {
  const out = join(folder, "frames");
  const motion = { x: "t^2", y: "2*t^2", angle: "90*t^2", about: [0.5, 0] };
  const { probes } = await runCase(file, { out, set: { motion, "probes.a": [3, 1], "output.frames": 1 } });
  const path = join(out, "fields", readdirSync(join(out, "fields"))[0]);
  const frame = await new Frames().get(path, 1, async () => readFileSync(path, "utf8"));
  const shown = (id, point) => valueAt(fieldOf(id, { run: { exact: new Map() }, frame, stage: 1 }), point);
  // The pivot has gone to (1.5, 2), and the centre lies below it.
  expect(place(frame.placement, [0, 0])).toEqual([expect.closeTo(1.5, 12), expect.closeTo(1.5, 12)]);
  expect(shown("speed", [1.5, 1.5])).toBeUndefined();
  expect(shown("u", [3, 1])).toBeCloseTo(probes.a.velocity[0], 9);
  expect(shown("v", [3, 1])).toBeCloseTo(probes.a.velocity[1], 9);
  expect(shown("u", [1.5, 0.9999])).toBeCloseTo(2 + Math.PI, 1);
  expect(shown("v", [1.5, 0.9999])).toBeCloseTo(4, 1);
  const [, ...rows] = readFileSync(join(out, "surface-body.csv"), "utf8").trim().split("\n");
  for (const [, , x, y, nx, ny] of rows.map((row) => row.split(",").map(Number)))
    expect(Math.hypot(x - nx / 2 - 1.5, y - ny / 2 - 1.5)).toBeLessThan(2e-3);
});

test("a checkpoint holds the springs", async () => {
  const motion = { y: { mass: 1, stiffness: 4, initial: 0.2 }, angle: { mass: 0.1, stiffness: 1, initial: 20 } };
  const until = (end) => ({ motion, time: { end, steps: 20 * end }, "solver.tolerance": 1e-7 });
  const whole = await runCase(file, { out: join(folder, "whole"), set: until(1) });
  const out = join(folder, "parts");
  await runCase(file, { out, set: until(0.5) });
  const resumed = await runCase(file, { out, set: until(1), resume: true });
  for (const name of ["y", "yRate", "angle"])
    expect(resumed.motion[name].final).toBeCloseTo(whole.motion[name].final, 6);
});
