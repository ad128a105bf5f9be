import { existsSync } from "node:fs";
import { afterEach, describe, expect, it, vi } from "vitest";
import { CaseDocument } from "../../src/case/document/document.js";
import { findEquation } from "../../src/case/equations/registry.js";
import { solveTogether } from "../../src/correction/steady/steady.js";
import { readPvd } from "../../src/formats/results/pvd.js";
import { readVtu } from "../../src/formats/results/vtu-read.js";
import { runCase } from "../../src/index.js";
import { refineMesh } from "../../src/mesh/refine.js";
import { readCase } from "../../src/node/inputs/case-file.js";
import { openRun } from "../../src/node/runs/open-run.js";
import { solveInto } from "../../src/node/runs/solve-into.js";
import { rowsOf, workspace } from "../cli/defcor.js";
import { CHANNEL, prepared, solved } from "./channel.js";

// A fluid at rest under the weight g(t). The pressure is g(1 − y), and the lift coefficient of the floor −g/2.
const TANK = `equation = "navier-stokes"
  mesh = { shape = "rectangle", x = [0, 3], cells = [2, 2] }
  physics = { viscosity = 1, force = [0, "-2 - (1 - exp(-t/4))*sin(pi*t/2)"] }
  boundary.top.type = "outflow"
  time = { until = "settled", end = 200, steps = 1500 }
  scheme.name = "galerkin"
  forces.bottom = { reference_speed = 2, reference_length = 3, method = "surface" }
  integrals = { pressure = "p", clock = "t" }
  reference.Amplitude = { quantity = "forces.bottom.lift.amplitude", value = 0.5 }`;

// The Stuart–Landau oscillator: for μ > 0 it tends to a circle of radius √μ about (1, 0), with the period 2π.
const OSCILLATOR = `equation = "weak-form"
  constants = { mu = 0.25 }
  mesh = { shape = "rectangle", cells = [1, 1] }
  fields = { a = { degree = 1, test = "v" }, b = { degree = 1, test = "w" } }
  initial = { a = 1.05, b = 0 }
  scheme = { name = "galerkin", order = 3 }
  time = { until = "settled", end = 500, tolerance = 1e-5 }
  integrals = { a = "a", b = "b" }
  terms.a = "(ddt(a) - (mu - (a - 1)^2 - b^2)*(a - 1) + b)*v"
  terms.b = "(ddt(b) - (mu - (a - 1)^2 - b^2)*b - (a - 1))*w"`;

const stopAfter = async (path, out, steps) => {
  const { simulation, folder } = await openRun(readCase(path, []), { out, resume: true });
  let index = 0;
  const hooks = { onStep: (record) => (index = record.index), interruption: () => index >= steps && new Error("stop") };
  await expect(solveInto(folder, simulation, hooks)).rejects.toThrow("stop");
  folder.release();
};

describe("a run until settled", () => {
  it("stops on a limit cycle with steps of its own, and shows the last period densely", async () => {
    const { summary, records } = await solved(OSCILLATOR);
    expect(summary).toMatchObject({ regime: "periodic", time: { until: "settled", end: records.at(-1).time } });
    expect(summary.time.end).toBeLessThan(60);
    expect(summary.statistics.period).toBeCloseTo(2 * Math.PI, 2);
    expect(summary.integrals.a.mean).toBeCloseTo(1, 3);
    expect(summary.integrals.b.amplitude).toBeCloseTo(0.5, 2);
    const frames = records.filter(({ fields }) => fields);
    expect(frames.at(-1)).toBe(records.at(-1));
    expect(frames.filter(({ time }) => time > summary.time.end - 2 * Math.PI).length).toBeGreaterThan(20);
    expect(frames.length).toBeLessThan(70);
  });

  it("stops on a steady state", async () => {
    const { summary } = await solved(OSCILLATOR, "constants.mu=-0.25", "integrals.b=null");
    expect(summary.regime).toBe("steady");
    // A steady state is watched for 30 time scales, which are 150 here.
    expect(summary.time.end).toBeLessThan(200);
    expect(summary.integrals.a).toMatchObject({ mean: expect.closeTo(1, 4), rms: 0, amplitude: 0 });
  });

  it("gives no mean if its budget ends first, and goes on with a larger one", async () => {
    const { path } = workspace({ "case.toml": OSCILLATOR });
    const first = await runCase(path("case.toml"), { out: path("run"), set: { "time.end": 15 } });
    expect(first).toMatchObject({ regime: "transient", notes: [expect.stringMatching(/not settled by t = 15/)] });
    expect(first.integrals.a.mean).toBeUndefined();
    expect(existsSync(path("run/mean.vtu"))).toBe(false);
    const second = await runCase(path("case.toml"), { out: path("run"), resume: true });
    expect(second).toMatchObject({ regime: "periodic", notes: [] });
  });

  it("writes the spectrum and the mean field, the same after being stopped", async () => {
    const { path, read } = workspace({ "case.toml": TANK });
    const run = (out) => runCase(path("case.toml"), { out: path(out), resume: true });
    const whole = await run("whole");
    const { lift, strouhal, spectrum } = whole.forces.bottom;
    expect(lift.mean).toBeCloseTo(-1, 3);
    expect(Math.abs(lift.amplitude - 0.5)).toBeLessThan(lift.settlingError.amplitude);
    expect(strouhal).toBeCloseTo(1.5 / 4, 4);
    expect(spectrum).toHaveLength(1);
    expect(whole.reference[0].result).toBe(lift.amplitude);
    expect(whole.integrals.pressure.mean).toBeCloseTo(3, 3);
    expect(whole.integrals.clock.mean).toBeUndefined();
    expect(whole.statistics.unsettled).toEqual(["integrals.clock"]);
    expect(rowsOf(read("whole/spectrum.csv"))[1]).toEqual([expect.closeTo(0.25, 4), expect.closeTo(0.5, 3)]);
    const pressure = (out) => readVtu(read(`${out}/mean.vtu`)).fields.find(({ name }) => name === "pressure").values;
    expect(Math.max(...pressure("whole"))).toBeCloseTo(2, 3);

    // Within the settled part, within the last cycle, and after the end.
    await stopAfter(path("case.toml"), path("broken"), whole.steps - 100);
    await stopAfter(path("case.toml"), path("broken"), whole.steps - 10);
    for (const summary of [await run("broken"), await run("broken")]) {
      expect(summary.steps).toBe(whole.steps);
      expect(summary.statistics.meanField.from).toBeCloseTo(whole.statistics.meanField.from, 6);
      expect([...pressure("broken")]).toEqual([...pressure("whole")].map((value) => expect.closeTo(value, 7)));
      expect(readPvd(read("broken/fields.pvd"))).toEqual(readPvd(read("whole/fields.pvd")));
    }
  });

  it("is not needed for the statistics, which use the cycles before statistics.from only to bound the drift", async () => {
    const { summary } = await solved(TANK, 'time={"end": 38, "steps": 380}', "statistics.from=27");
    expect(summary.regime).toBe("periodic");
    expect(summary.statistics.from).toBeGreaterThan(27);
    expect(summary.forces.bottom.lift.amplitude).toBeCloseTo(0.5, 3);
  });

  it("takes its budget from the forces", async () => {
    const { setup } = await prepared(TANK, 'time={"until": "settled", "tolerance": 1e-4}');
    expect(setup.time.end).toBe(500 * 1.5);
  });

  it.each([
    [OSCILLATOR, "time.end=null", /time.until.*no time scale. Add time.end/],
    [OSCILLATOR, "integrals=null", /time.until.*Add forces, a probe or an integral/],
    [TANK, "time.end=null", /time.steps.*budget/],
    [TANK, 'time={"steps": 4}', /time.end.*missing/],
    [TANK, "time.until=setled", /Did you mean "settled"/],
  ])("refuses bad input: %#", async (text, set, message) => {
    await expect(prepared(text, set)).rejects.toThrow(message);
  });
});

it("a steady flow's mean is its value", async () => {
  const { summary } = await solved(CHANNEL, 'forces.top={"reference_speed": 2, "reference_length": 3}');
  const { drag } = summary.forces.top;
  expect(summary.regime).toBe("steady");
  expect(drag).toMatchObject({ mean: drag.final, rms: 0, amplitude: 0 });
});

describe("a prelude", () => {
  afterEach(() => vi.restoreAllMocks());

  /** Gives every flow a prelude, which gets its model on a mesh that is refined so many times. */
  function usePrelude(refinements, prelude) {
    vi.restoreAllMocks();
    const equation = findEquation(new CaseDocument(TANK, "tank.toml"));
    const model = equation.model.bind(equation);
    vi.spyOn(equation, "model").mockImplementation(async (spec, context) => {
      const first = await model(spec, context);
      let { mesh } = first;
      for (let i = 0; i < refinements; i++) mesh = refineMesh(mesh);
      return { ...first, prelude: () => prelude(first.on(mesh)) };
    });
  }

  it("may change the mesh, which a resumed run must find again", async () => {
    const { path } = workspace({ "case.toml": TANK });
    const prelude = (model) => ({ model, notes: ["Remeshed."] });
    usePrelude(1, prelude);
    await stopAfter(path("case.toml"), path("run"), 20);
    const options = { out: path("run"), resume: true, set: { "time.end": 4, "time.steps": 30 } };
    usePrelude(2, prelude);
    await expect(runCase(path("case.toml"), options)).rejects.toThrow(/Cannot resume.*another mesh/);
    usePrelude(1, prelude);
    const summary = await runCase(path("case.toml"), options);
    expect(summary).toMatchObject({ triangles: 32, steps: 30, notes: expect.arrayContaining(["Remeshed."]) });
    expect(existsSync(path("run/adapted.msh"))).toBe(true);
  });

  it("may give the answer", async () => {
    const { path, read } = workspace({ "case.toml": TANK });
    usePrelude(0, (model) => ({ model, answer: solveTogether(model.members, {}) }));
    const set = { time: { until: "settled", tolerance: 1e-4 }, "statistics.from": 5 };
    const summary = await runCase(path("case.toml"), { out: path("run"), set });
    expect(summary).toMatchObject({ regime: "steady", steps: 0, time: undefined });
    expect(summary.forces.bottom.lift.mean).toBeCloseTo(-1, 9);
    const [header, row] = read("run/series.csv").split("\n");
    expect(row.split(",")).toHaveLength(header.split(",").length);
  });
});
