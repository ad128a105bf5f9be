import { describe, expect, test } from "vitest";
import { refusal, solved } from "../forms/support.js";
import { expectWithin } from "../support.js";
import { PIPE, SPHERE, TUBE } from "./cases.js";

const withHoles = (holes) => ({ ...TUBE, mesh: { ...TUBE.mesh, holes: { ...TUBE.mesh.holes, ...holes } } });
const wallFactor = ({ forces }) => forces.sphere.x.final / (6 * Math.PI * 1e4);

describe("a sphere", () => {
  test("in a tube has the drag of Haberman and Sayre (1958)", async () => {
    expectWithin(wallFactor(await solved(TUBE)), 1.6797, 1e-3);
  });

  test("in a tube reaches that drag by adaptivity", async () => {
    const mesh = { ...TUBE.mesh, size: 5, boundary_sizes: {} };
    const adapt = { goal: "forces.sphere.drag", tolerance: 100 };
    expectWithin(wallFactor(await solved({ ...TUBE, mesh, scheme: { name: "galerkin" }, adapt })), 1.6797, 1e-3);
  });

  test("that slips, in a concentric sphere that moves, feels the force of the exact Stokes flow", async () => {
    const { forces } = await solved({
      ...TUBE,
      mesh: { ...TUBE.mesh, domain: { shape: "circle", name: "tube", radius: 2 }, size: 0.3 },
      boundary: { ...TUBE.boundary, sphere: { type: "slip" } },
      scheme: { name: "galerkin", degree: 2 },
    });
    // Happel and Brenner (1965), "Low Reynolds number hydrodynamics": a bubble, with k the ratio of the radii.
    const k = 0.5;
    expectWithin(
      forces.sphere.x.final,
      (4e4 * Math.PI * (1 + 1.5 * k ** 5)) / (1 - 1.5 * k + 1.5 * k ** 5 - k ** 6),
      1e-3,
    );
  });

  test("in a stream has the drag and the wake of Fornberg (1988)", async () => {
    const { sphere } = (await solved(SPHERE)).forces;
    expectWithin(sphere.drag.final, 1.0852, 5e-3);
    expectWithin(sphere.wakeLength, 0.874, 0.02);
    expect(sphere.lift.final).toBeCloseTo(0, 14);
  });
});

describe("an axisymmetric case refuses", () => {
  const force = (entry) => ({ ...PIPE, forces: { top: { ...PIPE.forces.top, ...entry } } });
  const ring = { ...PIPE.mesh, y: [1, 2] };
  test.each([
    ["a mesh below the axis", { ...PIPE, mesh: { ...PIPE.mesh, y: [-0.5, 1] } }, /below the axis, to x = 0, y = -0.5/],
    [
      "a hole below the axis",
      withHoles({ low: { shape: "circle", radius: 1, position: [5, -2] } }),
      /holes.low.*below/,
    ],
    ["a hole beyond the domain", withHoles({ far: { shape: "circle", radius: 1, position: [50, 0] } }), /holes.far/],
    ["holes that overlap", withHoles({ next: { shape: "circle", radius: 1, position: [1, 0] } }), /holes.next/],
    [
      "a ring that crosses the wall",
      withHoles({ ring: { shape: "circle", radius: 1, position: [5, 5] } }),
      /holes.ring/,
    ],
    ["a wall on the axis", { ...PIPE, boundary: { bottom: { type: "no-slip" } } }, /"bottom" lies on the axis/],
    ["a radial period", { ...PIPE, mesh: ring, boundary: { top: { periodic: "bottom" } } }, /only along its axis/],
    ["a stream at an angle", { ...SPHERE, stream: { speed: 1, angle: 5 } }, /stream.angle/],
    ["a drag across the axis", force({ direction: [1, 1] }), /direction.*along x only/],
    ["a moment", force({ moment_about: [0, 0] }), /moment_about.*no moment/],
    [
      "the large scales",
      { ...PIPE, scheme: { name: "sav-ddc", artificial_viscosity: 0.1 }, time: { end: 1, steps: 2 } },
      /sav-ddc.*axisymmetric/,
    ],
  ])("%s", async (_, spec, message) => expect(await refusal(spec)).toMatch(message));
});
