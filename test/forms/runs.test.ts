import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { runCase } from "../../src/index.js";
import { Frames } from "../../viewer/data/frames.js";
import { fieldChoices, fieldOf, velocityOf } from "../../viewer/fields/catalogue.js";
import { valueAt } from "../../viewer/fields/sample.js";
import { expectSameSeries, workspace } from "../cli/defcor.js";
import { expectWithin } from "../support.js";
import { FLOW_FIELDS, NAVIER_STOKES, square } from "./support.js";

const common = {
  mesh: square(2),
  time: { end: 0.5, steps: 8 },
  solver: { tolerance: 1e-11 },
  probes: { a: [0.3, 0.6] },
  integrals: { energy: "dot(u, u) / 2", mean: "p * x" },
  forces: { top: { reference_speed: 1, reference_length: 1 } },
};
const velocity = ["y^2*cos(t)", "x^2*cos(t)"];
const TYPED = {
  ...common,
  equation: "weak-form",
  constants: { nu: 0.1 },
  fields: FLOW_FIELDS,
  terms: { ...NAVIER_STOKES, heavy: "dot(ddt(dot(u, u) * u), v)" },
  exact: { u: velocity, p: "x - y" },
  scheme: { name: "dc", artificial_viscosity: 0.05 },
};
const MODELLED = {
  ...common,
  equation: "navier-stokes",
  physics: { viscosity: 0.1 },
  exact: { velocity },
  scheme: { name: "les-c", model: "leray-alpha", filter_width: 0.1, convection: "emac", grad_div: "h" },
};

test.each([
  ["a weak form", TYPED],
  ["les-c with EMAC", MODELLED],
])("%s gives the same series when it is resumed, and on two threads", async (_, spec) => {
  const { defcor, path, read } = workspace({ "case.json": JSON.stringify(spec) });
  const set = { "time.end": 0.25, "time.steps": 4 };
  await runCase(path("case.json"), { out: path("resumed"), set });
  await runCase(path("case.json"), { out: path("resumed"), resume: true });
  const { status, stderr } = defcor("run", "case.json", "--threads", "2", "--out", "two");
  expect({ status, stderr }).toMatchObject({ status: 0 });
  expectSameSeries(read("resumed/series.csv"), read("two/series.csv"));
});

const STEADY = {
  ...TYPED,
  time: undefined,
  exact: { u: ["k*y^2", "x^2"], p: "x - y" },
  constants: { nu: 1, k: 1 },
  scheme: { name: "galerkin" },
};

test("a study has integrals and the components of a probe as columns", () => {
  const { defcor, read } = workspace({
    "case.json": JSON.stringify(STEADY),
    "study.toml": 'case = "case.json"\nvary.constants.k = [1, 2]',
  });
  const { status, stderr } = defcor("study", "study.toml", "--out", "s");
  expect({ status, stderr }).toMatchObject({ status: 0 });
  const [names, ...rows] = read("s/table.csv")
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const column = (name) => rows.map((row) => Number(row[names.indexOf(name)]));
  expectWithin(column("integrals.energy.final"), [0.2, 0.5], 1e-8);
  expectWithin(column("probes.a.values.u.0"), [0.36, 0.72], 1e-8);
});

test("the viewer derives fields from a user's vector", async () => {
  const { path, read } = workspace({ "case.json": JSON.stringify(STEADY) });
  await runCase(path("case.json"), { out: path("run") });
  const [file] = readdirSync(path("run"), { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".vtu"),
  );
  const frame = await new Frames().get(file, 0, async () => read(`run/${file}`));
  const source = { run: { exact: new Map() }, frame, stage: 0 };
  const shown = Object.fromEntries(
    fieldChoices(source.run, frame).map(({ id, label }) => [label, valueAt(fieldOf(id, source), [0.3, 0.6])]),
  );
  const expected = { "|u|": Math.hypot(0.36, 0.09), "u[0]": 0.36, "u[1]": 0.09, "curl u": -0.6, "div u": 0, p: -0.3 };
  for (const [label, value] of Object.entries(expected)) expect(shown[label]).toBeCloseTo(value, 5);
  expect(velocityOf(source, fieldChoices(source.run, frame)[0])).toBe(fieldOf("speed", source));
});
