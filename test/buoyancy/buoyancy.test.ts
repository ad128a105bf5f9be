import { expect, test } from "vitest";
import { prepared, solved } from "../case/channel.js";
import { expectWithin, orders } from "../support.js";

const CAVITY = `equation = "navier-stokes"
constants = { Ra = 1e4, Pr = 0.71 }
mesh = { shape = "rectangle", cells = [6, 6] }
physics = { viscosity = "Pr" }

[scalar]
physics = { diffusivity = 1, buoyancy = [0, "Ra*Pr"] }
boundary = { left = { value = 0.5 }, right = { value = -0.5 } }
`;
/** De Vahl Davis (1983), "Natural convection of air in a square cavity: a bench mark numerical solution". */
const NUSSELT = 2.243;

test.each([
  ["auto", []],
  ["the EMAC convection", ['scheme={ "name": "galerkin", "degree": 3, "convection": "emac" }']],
  ["dc", ['scheme={ "name": "dc", "degree": 3, "artificial_viscosity": 0.1, "corrections": 4 }']],
  ["a run until settled", ['time={ "until": "settled" }']],
  ["steps from rest", ['time={ "end": 0.6 }', "mesh.cells=[5, 5]"]],
  ["adaptivity", ['adapt={ "goal": "scalar.fluxes.left", "tolerance": 1e-3 }', "mesh.cells=[3, 3]"]],
])("the heated cavity has its Nusselt number with %s", async (_, sets) => {
  const { left, right, top } = (await solved(CAVITY, ...sets)).summary.scalar.fluxes;
  expectWithin([left.final, right.final], [NUSSELT, -NUSSELT], 3e-3);
  expect(top.final).toBe(0);
});

test("the units and the zero of the temperature do not matter", async () => {
  const thermal = (await solved(CAVITY, 'time={ "end": 0.05 }', "mesh.cells=[3, 3]")).summary;
  const { summary } = await solved(
    CAVITY,
    'time={ "end": 25 }',
    'mesh={ "shape": "rectangle", "cells": [3, 3], "x": [0, 0.1], "y": [0, 0.1] }',
    'constants={ "kappa": 2e-5, "g": 2.84e-4 }',
    'physics={ "viscosity": "0.71*kappa", "force": [0, "-300*g"] }',
    'scalar.physics={ "diffusivity": "kappa", "buoyancy": [0, "g"] }',
    'scalar.boundary={ "left": { "value": 305 }, "right": { "value": 295 } }',
    "scalar.initial.value=300",
  );
  expectWithin(summary.scalar.fluxes.left.final / 2e-4, thermal.scalar.fluxes.left.final, 1e-4);
  expectWithin(summary.steps, thermal.steps, 0.1);
});

test("a stratified fluid at rest lifts a wall by its weight", async () => {
  const { summary, records } = await solved(
    CAVITY,
    "scalar.physics.buoyancy=[0, 6]",
    'scalar.boundary={ "bottom": { "value": 0 }, "top": { "value": 1 } }',
    'forces.top={ "reference_speed": 1, "reference_length": 2 }',
    "probes.centre=[0.5, 0.5]",
    "analysis.bounds=[0, 1]",
    'integrals.heat="c"',
  );
  // c = y and p = 3y² − 1.
  expect(summary.probes.centre).toMatchObject({ pressure: expect.closeTo(-0.25, 8), value: expect.closeTo(0.5, 8) });
  expect(summary.forces.top.lift.final).toBeCloseTo(2, 7);
  expect(summary.forces.top.pressureLift.final).toBeCloseTo(2, 7);
  expect(summary.integrals.heat.final).toBeCloseTo(0.5, 8);
  expect(summary.analysis.bounds.max).toBeCloseTo(1, 8);
  expect(records[0].fields.map(({ name }) => name)).toEqual(expect.arrayContaining(["velocity", "pressure", "scalar"]));
});

test("Rayleigh–Bénard convection sets in at 1707.76", async () => {
  const { summary } = await solved(
    CAVITY,
    'mesh={ "shape": "rectangle", "cells": [4, 4], "x": [0, "pi/3.117"] }',
    'boundary={ "left": { "type": "slip" }, "right": { "type": "slip" } }',
    'scalar.boundary={ "bottom": { "value": 1 }, "top": { "value": 0 } }',
    "constants.Ra=1500",
    "scheme.degree=4",
    'analysis.stability.onset={ "constant": "Ra", "between": [1500, 2000] }',
  );
  const { verdict, onset } = summary.analysis.stability;
  expect([verdict, onset.angularFrequency]).toEqual(["stable", 0]);
  expectWithin(onset.value, 1707.76, 1e-3);
});

const MANUFACTURED = `equation = "navier-stokes"
mesh = { shape = "rectangle", cells = [2, 2] }
physics = { viscosity = 0.5 }
scheme = { name = "galerkin" }
terms = { thickening = "0.1 * c^2 * inner(grad(u), grad(v))" }
exact = { velocity = ["sin(x)*cos(y)", "-cos(x)*sin(y)"], pressure = "cos(x + 2*y)" }
scalar = { physics = { diffusivity = 0.3, buoyancy = ["y", 3] }, exact = { value = "sin(2*x + y)" } }
`;

test("every field has its order in space, with a viscosity that depends on the scalar", async () => {
  const runs = [];
  for (const n of [6, 12]) runs.push((await solved(MANUFACTURED, `mesh.cells=[${n}, ${n}]`)).summary);
  const order = (read) => orders(runs.map(read))[0];
  expect(order(({ errors }) => errors[0].l2)).toBeGreaterThan(2.9);
  expect(order(({ errors }) => errors[0].pressure)).toBeGreaterThan(1.9);
  expect(order(({ scalar }) => scalar.errors[0].l2)).toBeGreaterThan(2.9);
});

test.each([
  ['{ "name": "auto", "degree": 2 }', 3],
  ['{ "name": "av-ddc", "artificial_viscosity": "0.1*dt" }', 2],
  ['{ "name": "les-c", "model": "smagorinsky", "filter_width": "dt" }', 2],
])("%s has the order %d in time", async (scheme, expected) => {
  const sets = [
    'exact={ "velocity": ["y^2*cos(6*t)", "x^2*cos(6*t)"], "pressure": "x*t" }',
    'scalar.exact.value="(x^2 + x*y)*exp(t)"',
    "physics.viscosity=0.05",
    `scheme=${scheme}`,
  ];
  const runs = [];
  for (const steps of [40, 80])
    runs.push((await solved(MANUFACTURED, ...sets, `time={ "end": 1, "steps": ${steps} }`)).summary);
  for (const read of [({ errors }) => errors[1].l2, ({ scalar }) => scalar.errors[1].l2])
    expect(orders(runs.map(read))[0]).toBeGreaterThan(expected - 0.25);
});

test.each([
  ['scalar.scheme.name="supg"', /scalar\.scheme\.name.*the flow's scheme, auto, solves for the scalar too/],
  [
    'scheme={ "name": "sav-bdf", "artificial_viscosity": 1 }',
    /scheme\.name.*sav-bdf does not serve a flow with buoyancy/,
  ],
  [
    'scheme={ "name": "les-c", "model": "leray-alpha", "filter_width": 1 }',
    /scheme\.model.*leray-alpha does not serve/,
  ],
  ["scalar.scheme.degree=4", /scalar\.scheme\.degree.*at most the flow's/],
  ["exact.velocity=[0, 0]", /needs the exact scalar/],
])("%s is refused", async (set, message) => {
  await expect(prepared(CAVITY, set)).rejects.toThrow(message);
});

test("about an axis, buoyancy drives the exact flow in a heated pipe", async () => {
  // With c = 1 − y² and b = 16, u = 3 − 4y² + y⁴.
  const { summary } = await solved(`equation = "navier-stokes"
mesh = { shape = "rectangle", cells = [2, 2] }
physics = { viscosity = 1, axisymmetric = true }
boundary = { left = { periodic = "right" } }
scheme = { degree = 4 }
probes = { axis = [0.5, 0] }
scalar = { physics = { diffusivity = 1, source = 4, buoyancy = [16, 0] }, boundary = { top = { value = 0 } } }`);
  expect(summary.probes.axis.velocity[0]).toBeCloseTo(3, 7);
  expect(summary.scalar.fluxes.top.final).toBeCloseTo(-4 * Math.PI, 7);
});
