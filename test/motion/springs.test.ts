import { describe, expect, test } from "vitest";
import { solveCase } from "../../src/index.js";
import { expectWithin } from "../support.js";
import { ANNULUS, CYLINDER } from "./cases.js";

describe("a body on springs", () => {
  test("swings as in a vacuum if it is heavy, with the order of the scheme", async () => {
    // q = exp(−t/2) (cos 3t + sin(3t)/6), in degrees.
    const angle = { mass: 1e9, damping: 1e9, stiffness: 9.25e9, initial: 1 };
    const exact = Math.exp(-0.5) * (Math.cos(3) + Math.sin(3) / 6);
    for (const [name, order] of [
      ["auto", 3],
      ["galerkin", 2],
    ]) {
      const errors = [];
      for (const steps of [30, 60]) {
        const set = { motion: { angle }, scheme: { name, degree: 2 }, "time.steps": steps };
        errors.push(Math.abs((await solveCase(ANNULUS, { set })).motion.angle.final - exact));
      }
      expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(order - 0.25);
    }
  });

  test.each([
    [{ name: "auto" }],
    [{ name: "sav-bdf", artificial_viscosity: 0.01, degree: 3 }],
    [{ name: "av-ddc", artificial_viscosity: 0.01, degree: 3 }],
  ])("without mass turns at the rate of Couette flow under a torque, with %o", async (scheme) => {
    const { motion } = await solveCase(ANNULUS, {
      set: { "motion.angle": { mass: 0, force: "1 - exp(-100*t^2)" }, scheme },
    });
    expectWithin((motion.angleRate.final * Math.PI) / 180, (1 - 0.25) / (4 * Math.PI * 0.25), 2e-3);
  });

  test("without mass has the mobility of Stokes (1851)", async () => {
    // The force that the motion A (1 − cos ωt) needs, once its start has faded.
    const force = "pi/4 * 0.002 * (2*pi)^2 * (1.71779*cos(2*pi*t) + 0.83559*sin(2*pi*t))";
    const set = { stream: { speed: 0 }, "physics.viscosity": 0.1, "motion.x": { mass: 0, force } };
    const { motion } = await solveCase(CYLINDER, {
      set: { ...set, time: { end: 3, steps: 90 }, "statistics.from": 2 },
    });
    expectWithin((motion.xRate.max - motion.xRate.min) / 2, 0.002 * 2 * Math.PI, 0.015);
  });

  test("is found by Newton's method where the steps are too long for the chord iteration", async () => {
    const { forces } = await solveCase(CYLINDER, {
      set: {
        "mesh.growth": 1,
        "physics.viscosity": 0.03,
        "motion.y": { mass: 0, force: 2 },
        "scheme.name": "galerkin",
        "solver.tolerance": 1e-8,
        time: { end: 10, steps: 2 },
      },
    });
    expectWithin(forces.body.y.final, -2, 1e-6);
  });

  test("balances the reported loads in all three coordinates at once", async () => {
    const spring = { mass: 0, stiffness: 3, damping: 0.5 };
    const { motion, forces } = await solveCase(CYLINDER, {
      set: {
        "mesh.holes.body": { shape: "ellipse", radii: [0.5, 0.3], angle: -20 },
        motion: { x: spring, y: spring, angle: { ...spring, initial: 10 }, about: [-0.2, 0] },
        "forces.body.moment_about": [-0.2, 0],
        "solver.tolerance": 1e-7,
      },
    });
    const held = (name) => 3 * motion[name].final + 0.5 * motion[`${name}Rate`].final;
    expectWithin(forces.body.x.final, held("x"), 1e-6);
    expectWithin(forces.body.y.final, held("y"), 1e-6);
    expectWithin(forces.body.torque.final, (held("angle") * Math.PI) / 180, 1e-5);
  });
});
