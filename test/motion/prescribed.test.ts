import { describe, expect, test } from "vitest";
import { solveCase } from "../../src/index.js";
import { expectWithin } from "../support.js";
import { ANNULUS, CYLINDER } from "./cases.js";

/** A rectangle whose sides hold a velocity, around a cylinder. */
const BOX = `equation = "navier-stokes"
mesh.domain = { shape = "rectangle", x = [-2, 2], y = [-2, 2], sides = { left = "far", right = "far", top = "far", bottom = "far" } }
mesh.holes.body = { shape = "circle", radius = 0.5 }
mesh.size = 0.7
physics.viscosity = 0.1
scheme.degree = 2
solver.tolerance = 1e-8
time = { end = 0.5, steps = 10 }
forces.body = { reference_speed = 1, reference_length = 1, moment_about = [0, 0] }
`;

describe("a prescribed motion", () => {
  test("through still fluid gives the forces and the flow of a body at rest in a stream", async () => {
    const stream = await solveCase(BOX, {
      set: { "boundary.far.velocity": [1, 0.5], "initial.velocity": [1, 0.5], "probes.a": [1, 0.3] },
    });
    // Sides that are exactly at rest would be fixed walls.
    const towed = await solveCase(BOX, {
      set: { motion: { x: "-t", y: "-t/2" }, "boundary.far.velocity": [1e-12, 0], "probes.a": [0.5, 0.05] },
    });
    // The skew-symmetric term alone is not Galilean, and it vanishes with the divergence.
    for (const part of ["x", "y"]) expectWithin(towed.forces.body[part].final, stream.forces.body[part].final, 2e-3);
    expect(towed.probes.a.velocity[0] + 1).toBeCloseTo(stream.probes.a.velocity[0], 2);
    expect(towed.probes.a.velocity[1] + 0.5).toBeCloseTo(stream.probes.a.velocity[1], 2);
    const { x, y } = towed.forces.body;
    expectWithin(towed.motion.power.final, -x.final - y.final / 2, 1e-10);
  });

  test("that turns a circle gives the forces of a sliding wall", async () => {
    const set = { "scheme.degree": 3, "physics.viscosity": 0.5, "time.steps": 30, "forces.body.moment_about": [0, 0] };
    const sliding = await solveCase(CYLINDER, {
      set: { ...set, "boundary.body.velocity": ["-y", "x"], "boundary.outlet.velocity": [1, 0] },
    });
    const turning = await solveCase(CYLINDER, { set: { ...set, "motion.angle": "180/pi * t" } });
    for (const part of ["drag", "lift", "torque", "pressureDrag"])
      expectWithin(turning.forces.body[part].final, sliding.forces.body[part].final, 5e-3);
  });

  test("inside a fixed circle gives the torque and the power of Couette flow", async () => {
    const { forces, motion } = await solveCase(ANNULUS, { set: { "motion.angle": "180/pi * 2*t" } });
    const torque = (-4 * Math.PI * 2 * 0.25) / (1 - 0.25);
    expectWithin(forces.body.torque.final, torque, 1e-3);
    expectWithin(motion.power.final, 2 * torque, 1e-3);
  });

  test("gives the added mass and the damping of Stokes (1851)", async () => {
    const { forces } = await solveCase(CYLINDER, {
      set: {
        stream: { speed: 0 },
        "physics.viscosity": 0.1,
        "motion.y": "0.002*(1 - cos(2*pi*t))",
        time: { end: 2, steps: 60 },
      },
    });
    expectWithin(forces.body.y.final, (-Math.PI / 4) * 0.002 * (2 * Math.PI) ** 2 * 1.71779, 0.01);
  });

  const exactly = (set) =>
    solveCase(BOX, {
      set: { motion: { x: "0.3*sin(2*t)", y: "t^2", angle: "20 + 40*sin(t)", about: [0.2, -0.1] }, ...set },
    });

  test.each([
    ["auto", {}, 3],
    ["galerkin", {}, 2],
    ["av-ddc", { artificial_viscosity: "dt" }, 2],
  ])("keeps the order in time of %s", async (name, keys, order) => {
    // Degree 3 holds this flow exactly, but for the curved cells.
    const exact = { velocity: ["cos(2*t)*y + 1", "sin(3*t)*x"], pressure: "x*cos(t)" };
    const scheme = { name, degree: 3, ...keys };
    const errors = [];
    for (const steps of [12, 24])
      errors.push((await exactly({ exact, scheme, "mesh.size": 1.5, "time.steps": steps })).errors.at(-1).l2);
    expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(order - 0.25);
  });

  test("keeps the order in space", async () => {
    const exact = { velocity: ["sin(x)*cos(y)", "-cos(x)*sin(y)"], pressure: "cos(x + y)" };
    const errors = [];
    for (const refine of [0, 1]) {
      const set = { exact, "physics.viscosity": 1, "mesh.refine": refine, time: { end: 0.05, steps: 5 } };
      errors.push((await exactly(set)).errors.at(-1));
    }
    expect(Math.log2(errors[0].l2 / errors[1].l2)).toBeGreaterThan(2.75);
    expect(Math.log2(errors[0].h1 / errors[1].h1)).toBeGreaterThan(1.8);
  });

  test("lets a probe that a body covers move with it", async () => {
    const { probes } = await solveCase(CYLINDER, { set: { "motion.y": "t", "probes.a": [0, 1], "time.steps": 5 } });
    expect(probes.a).toMatchObject({ velocity: [0, 1], pressure: 0 });
  });
});
