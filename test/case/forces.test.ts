import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { findCheckpoint, saveCheckpoint } from "../../src/node/runs/checkpoints.js";
import { CsvColumns } from "../../src/formats/results/csv.js";
import { runCase } from "../../src/index.js";
import { setting, workspace } from "../cli/defcor.js";
import { expectWithin } from "../support.js";
import { CHANNEL, prepared, solved } from "./channel.js";

const WALL = `${CHANNEL}
[forces.bottom]
reference_speed = 2
reference_length = 3
method = "surface"
moment_about = [1, 0.5]
`;
const IN_TIME = ['time={"end": 1, "steps": 8}', 'initial.velocity=["4*y*(1 - y)", 0]'];

function columnsOf(text) {
  const csv = new CsvColumns();
  csv.add(text);
  return Object.fromEntries(csv.columns);
}

test.each([
  [[1, 0], { pressureDrag: 0, frictionDrag: 0.1, pressureLift: -0.3, frictionLift: 0 }],
  [[0, -2], { pressureDrag: 0.3, frictionDrag: 0, pressureLift: 0, frictionLift: 0.1 }],
])("a channel's wall has the exact parts and moment, with the drag along %j", async (direction, parts) => {
  // The shear is 0.2 and the pressure 0.4(3 − x), which has no moment about x = 1.
  const { summary } = await solved(WALL, `forces.bottom.direction=${JSON.stringify(direction)}`);
  for (const [name, value] of Object.entries({ ...parts, torque: 0.3, moment: -0.6 / 36 }))
    expect(summary.forces.bottom).toMatchObject({
      [name]: { final: expect.closeTo(value, 8), mean: expect.closeTo(value, 8) },
    });
  expect(summary.forces.bottom).not.toHaveProperty("separationAngle");
});

test("the further columns of a force follow all others", async () => {
  const { simulation, records, summary } = await solved(WALL, 'integrals.area="1"', "adapt.max_meshes=1");
  const further = ["pressureDrag", "pressureLift", "frictionDrag", "frictionLift", "torque", "moment"];
  expect(simulation.columns.slice(-7)).toEqual(["adapt.estimate", ...further.map((name) => `forces.bottom.${name}`)]);
  expect(records[0].values.slice(-7)).toEqual([
    summary.adapt.estimate,
    ...further.map((name) => summary.forces.bottom[name].final),
  ]);
});

test("references may name the parts and the wake, and the moment only if it is asked for", async () => {
  const naming = (path) => `reference.r={"quantity": "forces.bottom.${path}", "value": 1}`;
  for (const path of ["frictionLift.rms", "moment.max", "separationAngle", "separation.lower.x"])
    await prepared(WALL, naming(path));
  expect((await solved(WALL, naming("wakeLength"))).summary.reference[0].result).toBeNull();
  await expect(prepared(WALL, "forces.bottom.moment_about=null", naming("moment.max"))).rejects.toThrow(/moment/);
});

test("the table along a pulsing channel's wall has the exact final and mean values, and goes with its entry", () => {
  const { defcor, read, path } = workspace({ "c.toml": WALL.replace("forces.bottom", 'forces."a/b"') });
  const pulsing = [
    'boundary={"a/b": {"where": "y < 1e-9", "velocity": [0, 0]}}',
    'exact={"velocity": ["4*y*(1 - y)*(1 + cos(2*pi*t)/2)", 0], "pressure": "(1.5 - x)*(1 + cos(2*pi*t))"}',
    'time={"end": 8, "steps": 320}',
    'forces."a/b".reference_pressure=-1',
    "scheme.order=3",
  ];
  expect(defcor("run", "c.toml", ...setting(...pulsing))).toMatchObject({ status: 0 });
  const table = columnsOf(read("runs/c/surface-a%2fb.csv"));
  const exact = (x) => ({
    s: x,
    ny: 1,
    Cp: (2 * (1.5 - x) + 1) / 2,
    Cf: 0.15,
    vorticity: -6,
    meanCp: (1.5 - x + 1) / 2,
    meanCf: 0.1,
    meanVorticity: -4,
  });
  expect(table.x).toHaveLength(12);
  table.x.forEach((x, i) => {
    for (const [name, value] of Object.entries(exact(x))) expect(table[name][i]).toBeCloseTo(value, 2);
  });
  defcor("run", "c.toml", "--set", "forces=null");
  expect(existsSync(path("runs/c/surface-a%2fb.csv"))).toBe(false);
});

test("a resumed series without the further columns keeps to its own", () => {
  const { defcor, read, write, path } = workspace({ "c.toml": WALL });
  defcor("run", "c.toml", ...setting(...IN_TIME));
  // The first release's checkpoints do not list the columns.
  const { result } = findCheckpoint(path("runs/c"), (checkpoint) => checkpoint);
  saveCheckpoint(path("runs/c"), { ...result, header: undefined });
  const old = read("runs/c/series.csv").replace(/(,[^,\n]+){6}$/gm, "");
  write("runs/c/series.csv", old);
  const longer = setting(...IN_TIME, "time.end=2", "time.steps=16");
  const { forces, notes } = JSON.parse(defcor("run", "c.toml", ...longer, "--resume", "--json").stdout);
  const series = columnsOf(read("runs/c/series.csv"));
  expect(Object.keys(series)).toEqual(Object.keys(columnsOf(old)));
  expectWithin(series["probes.inside.pressure"], Array(16).fill(0.92), 1e-6);
  expectWithin(forces.bottom.drag.max, 0.1, 1e-6);
  expect(forces.bottom).not.toHaveProperty("pressureDrag");
  expect(notes.join()).toMatch(/begun without forces.bottom.pressureDrag/);
});

test("2D-1 has the published wake, and the integrals of Cp and Cf give its drag and lift", async () => {
  const { path } = workspace();
  const set = { "mesh.file": "../meshes/cylinder-coarse-curved.msh", "scheme.degree": 3 };
  const { forces } = await runCase("cases/dfg-2d1.toml", { out: path("run"), set });
  const { drag, lift, pressureDrag, frictionDrag, wakeLength } = forces.cylinder;
  // Schäfer and Turek (1996), "Benchmark computations of laminar flow around a cylinder".
  expect(wakeLength).toBeGreaterThan(0.0842);
  expect(wakeLength).toBeLessThan(0.0852);
  // From DOLFINx.
  expectWithin([pressureDrag.final, frictionDrag.final], [3.6318, 1.9477], 2e-3);
  const { Cp, Cf, nx, ny, ds } = columnsOf(readFileSync(path("run/surface-cylinder.csv"), "utf8"));
  const integral = (f) => ds.reduce((sum, weight, i) => sum + weight * f(i), 0) / 0.1;
  expectWithin(
    integral((i) => Cf[i] * ny[i] - Cp[i] * nx[i]),
    drag.final,
    2e-3,
  );
  expect(Math.abs(integral((i) => -Cf[i] * nx[i] - Cp[i] * ny[i]) - lift.final)).toBeLessThan(2e-4 * drag.final);
});
