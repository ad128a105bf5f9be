import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { solveCase } from "../../src/index.js";
import { quantitiesOf } from "../../src/study/results.js";
import { CHANNEL, prepared, solved } from "../case/channel.js";
import { expectWithin, meshPath } from "../support.js";

const rates = ({ analysis }) => analysis.stability.modes.map(({ growthRate }) => growthRate);

/** c = 0 on a 1 × 2 rectangle has λ = r − π²(m² + n²/4). */
const GROWTH = `equation = "weak-form"
constants = { r = 5, L = 1 }
mesh = { shape = "rectangle", x = [0, "L"], y = [0, 2], cells = [4, 8] }
fields.c = { test = "w", degree = 4 }
terms.all = "ddt(c)*w + dot(grad(c), grad(w)) - r*c*w + c^3*w"
boundary = { left = { c = 0 }, right = { c = 0 }, top = { c = 0 }, bottom = { c = 0 } }
scheme.name = "galerkin"
analysis.stability = true
`;

/** The uniform state of the Brusselator has λ² − (B − 1 − A²)λ + A² = 0, so a Hopf point at B = 1 + A² with ω = A. */
const BRUSSELATOR = `equation = "weak-form"
constants = { A = 2, B = 6 }
mesh = { shape = "rectangle", cells = [3, 3] }
fields = { a = { test = "v" }, b = { test = "w" } }
terms.a = "ddt(a)*v + dot(grad(a), grad(v)) - (A - (B + 1)*a + a^2*b)*v"
terms.b = "ddt(b)*w + dot(grad(b), grad(w)) - (B*a - a^2*b)*w"
initial = { a = "1.1*A", b = "B/A" }
scheme.name = "galerkin"
analysis.stability = true
`;

const ORR_SOMMERFELD = `equation = "navier-stokes"
constants = { L = 1, U = 1 }
mesh = { shape = "rectangle", x = [0, "2*pi*L"], y = ["-L", "L"], cells = [4, 24] }
physics = { viscosity = "1e-4*U*L", force = ["2*nu*U/L^2", 0] }
boundary = { left = { periodic = "right" } }
scheme = { name = "galerkin", degree = 4 }
analysis.stability = true
`;

const onset = (constant, between) => `analysis.stability=${JSON.stringify({ onset: { constant, between } })}`;

describe("the modes of a steady state", () => {
  it("are those of the Laplacian, rightmost first, and are written as fields", async () => {
    const { summary, records } = await solved(GROWTH, 'analysis.stability={"modes": 3}');
    expectWithin(
      rates(summary),
      [1.25, 2, 3.25].map((k) => 5 - k * Math.PI ** 2),
      1e-5,
    );
    expect(summary.analysis.stability).toMatchObject({ verdict: "stable" });
    expect(summary.notes).toEqual([]);
    const [{ fields, space }] = records;
    expect(fields.map(({ name }) => name)).toEqual(["c", "mode0_real", "mode1_real", "mode2_real"]);
    fields[1].values.forEach((value, i) => {
      const exact = Math.sin(Math.PI * space.points[2 * i]) * Math.sin((Math.PI * space.points[2 * i + 1]) / 2);
      expect(value).toBeCloseTo(exact, 3);
    });
  });

  it("include one that grows far faster than diffusion acts", async () => {
    const { summary } = await solved(GROWTH, "constants.r=2000");
    expectWithin(rates(summary)[0], 2000 - 1.25 * Math.PI ** 2, 1e-6);
    expect(summary.notes.join()).toMatch(/steady solution is unstable/);
  });

  it("take a time derivative that depends on the state", async () => {
    const { summary } = await solved(GROWTH, "terms.more=exp(c)*ddt(c)*w");
    expectWithin(rates(summary)[0], (5 - 1.25 * Math.PI ** 2) / 2, 1e-5);
  });

  it("are those of Stokes flow in a square at rest", async () => {
    // Bjørstad and Tjøstheim (1999), "High precision solutions of two fourth order eigenvalue problems".
    const { summary } = await solved(`equation = "navier-stokes"
      mesh = { shape = "rectangle", cells = [6, 6] }
      physics.viscosity = 1
      scheme = { name = "galerkin", degree = 4 }
      analysis.stability = true`);
    expectWithin(rates(summary)[0], -52.344691168, 1e-4);
  });

  it.each([
    [1, 1],
    [1e-3, 50],
  ])("hold Orszag's mode of a channel with the half-width %s and the speed %s", async (L, U) => {
    const { summary } = await solved(ORR_SOMMERFELD, `constants={"L": ${L}, "U": ${U}}`);
    const [first, second] = summary.analysis.stability.modes;
    expect((first.growthRate * L) / U).toBeCloseTo(0.00373967, 4);
    expect((first.angularFrequency * L) / U).toBeCloseTo(0.23752649, 3);
    expectWithin((second.growthRate * L) / U, (-1e-4 * Math.PI ** 2) / 4, 1e-6);
    expect(summary.notes.join()).toMatch(/steady flow is unstable/);
  });

  it("show a cylinder in a channel to shed at Re 60, even on a coarse mesh", async () => {
    const { analysis } = await solveCase(readFileSync(new URL("../../cases/dfg-2d1.toml", import.meta.url), "utf8"), {
      set: {
        "mesh.file": "coarse.msh",
        "scheme.degree": 2,
        "boundary.inlet.velocity": ["3.6*y*(H - y)/H^2", 0],
        analysis: { stability: true },
      },
      files: { "coarse.msh": readFileSync(meshPath("cylinder-coarse")) },
    });
    expect(analysis.stability.verdict).toBe("unstable");
    // DOLFINx on a fine mesh.
    expectWithin(analysis.stability.modes[0].angularFrequency, 10.2446, 0.01);
  });

  it("are found on the last adapted mesh, and serve references and studies", async () => {
    const reference = 'reference.rate={"quantity": "analysis.stability.modes.0.growthRate", "value": "r - 1.25*pi^2"}';
    const { summary, records } = await solved(GROWTH, 'adapt={"max_meshes": 2}', "terms.load=-1e-3*w", reference);
    expect(records.map(({ fields }) => fields.some(({ name }) => name === "mode0_real"))).toEqual([false, true]);
    expect(Math.abs(summary.reference[0].difference)).toBeLessThan(1e-4);
    expect(quantitiesOf(summary).get("analysis.stability.modes.0.growthRate")).toBe(rates(summary)[0]);
  });
});

describe("the onset", () => {
  it("is the Hopf point of the Brusselator", async () => {
    const { modes, onset: found } = (await solved(BRUSSELATOR, onset("B", [3, 7]))).summary.analysis.stability;
    expectWithin([modes[0].growthRate, modes[0].angularFrequency], [0.5, Math.sqrt(3.75)], 1e-7);
    expectWithin([found.value, found.angularFrequency], [5, 2], 1e-5);
    expect(found).toMatchObject({ constant: "B", unstable: "above" });
    const other = (await solved(BRUSSELATOR, onset("A", [2, 3]))).summary.analysis.stability.onset;
    expectWithin(other.value, Math.sqrt(5), 1e-5);
    expect(other.unstable).toBe("below");
  });

  it("can be a size of the domain", async () => {
    const { summary } = await solved(GROWTH, onset("L", [1, 3]));
    expectWithin(summary.analysis.stability.onset.value, 1 / Math.sqrt(5 / Math.PI ** 2 - 0.25), 1e-5);
  });

  it("is not made up where the interval holds none", async () => {
    await expect(solved(GROWTH, onset("r", [1, 2]))).rejects.toThrow(/stable at both 1 and 2/);
  });
});

describe("analysis.stability", () => {
  it("is off if false, also in time", async () => {
    const { summary } = await solved(CHANNEL, "analysis.stability=false", 'time={"end": 1, "steps": 2}');
    expect(summary.analysis.stability).toBeUndefined();
  });

  it.each([
    ['time={"end": 1, "steps": 2}', /analysis\.stability: this needs a steady case/],
    ["terms.all=dot(grad(c), grad(w))", /no term holds ddt/],
    ['analysis.stability={"modes": 0}', /modes: must be a whole number/],
    ['analysis.stability={"mode": 2}', /analysis\.stability/],
    [onset("R", [1, 2]), /has no "R"/],
    [onset("r", [2, 1]), /lesser value first/],
  ])("refuses %s", (set, message) => expect(prepared(GROWTH, set)).rejects.toThrow(message));
});
