import { expect, test } from "vitest";
import { untilFailure } from "../../src/case/adaptivity.js";
import { solveCase, SolverError } from "../../src/index.js";

test("adaptivity stops at a jump in the data, with its results", async () => {
  const { adapt, notes, unknowns } = await solveCase(`equation = "convection-diffusion"
mesh = { shape = "rectangle", cells = [2, 2] }
physics = { diffusivity = 1 }
boundary = { top = { value = 1 }, left = { value = 0 } }
scheme = { name = "galerkin" }
adapt = { max_meshes = 500 }`);
  expect(adapt).toMatchObject({ converged: false, stop: "meshes", obstacle: expect.stringContaining("at (0, 1)") });
  expect(notes).toContain(adapt.obstacle);
  expect(unknowns).toBe(adapt.meshes.at(-1).unknowns);
});

test("the last good mesh stands when a later one fails, but a first failure is thrown", () => {
  function* failing(good) {
    for (let index = 1; index <= good; index++) yield { index };
    throw new SolverError("Newton's method stalled.");
  }
  expect([...untilFailure(failing(2))]).toEqual([
    { index: 1 },
    { index: 2, stop: "meshes", obstacle: expect.stringMatching(/^Mesh 3 .* mesh 2. Newton/) },
  ]);
  expect(() => [...untilFailure(failing(0))]).toThrow(SolverError);
});
