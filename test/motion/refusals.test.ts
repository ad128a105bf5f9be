import { describe, expect, test } from "vitest";
import { InputError } from "../../src/errors.js";
import { solveCase } from "../../src/index.js";
import { ANNULUS, CYLINDER } from "./cases.js";

describe("a motion is refused", () => {
  const spring = { "motion.y": { mass: 1 } };
  test.each([
    [ANNULUS, { "motion.x": "t" }, /fixed wall/],
    [ANNULUS, { motion: { angle: "t", about: [0.1, 0] } }, /fixed wall/],
    [ANNULUS, spring, /fixed wall/],
    [CYLINDER.replace(/^time.*$/m, ""), { "motion.y": "t" }, /needs \[time\]/],
    [CYLINDER, { "motion.about": [0, 0] }, /nothing moves/],
    [CYLINDER, { "motion.y": "sin(t) + 0.01*(t > 0.4321)" }, /jumps at t = 0\.4321,/],
    [CYLINDER, { "motion.x": "t", "physics.axisymmetric": true }, /axisymmetric.*\[motion\]/],
    [CYLINDER, { "motion.y": "x" }, /motion\.y/],
    [CYLINDER, { "motion.y": "sqrt(t)" }, /motion\.y.*not finite/],
    [CYLINDER, { "motion.y": { mass: -1 } }, /motion\.y\.mass/],
    [CYLINDER, { "motion.y": "t", "boundary.body.type": "slip" }, /moving body/],
    [CYLINDER, { "motion.y": "t", "scalar.physics.diffusivity": 1 }, /scalar.*\[motion\]/],
    [CYLINDER, { "motion.y": "t", "terms.drag": "dot(u, v)" }, /terms.*\[motion\]/],
    [CYLINDER, { "motion.y": "t", "analysis.stability": true }, /stability.*\[motion\]/],
    [CYLINDER, { "motion.y": "t", "probes.a": [20, 0] }, /outside the mesh/],
    [CYLINDER, { ...spring, "stream.speed": 0 }, /nothing moves relative/],
    [CYLINDER, { ...spring, "physics.force": [0, 1] }, /physics\.force.*spring/],
    [CYLINDER, { ...spring, scheme: { name: "adc", filter_width: 0.1 } }, /adc does not work/],
  ])("in case %#", async (text, set, words) => {
    const error = await solveCase(text, { set }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(words);
  });
});
