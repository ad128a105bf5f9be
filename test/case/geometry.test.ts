import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { CaseDocument } from "../../src/case/document/document.js";
import { parseOverride } from "../../src/case/document/override.js";
import { prepareMesh } from "../../src/case/simulation.js";
import { meshArea } from "../../src/mesh/measure.js";
import { solved } from "./channel.js";

const PLATE = `[constants]
r = 0.25

[mesh]
size = "0.2 + 0.1*x"
domain = { shape = "polygon", points = [[0, 0], [2, 0], [2, 1], [0, 1]], sides = ["wall", "out", "wall", "in"] }
holes.pin = { shape = "circle", position = [0.5, 0.5], radius = "r" }
holes.block = { shape = "rectangle", position = [1.5, 0.2], scale = 0.4, angle = 45 }
zones.wake = { shape = "ellipse", position = [1, 0.5], radii = [0.2, 0.1], size = 0.05 }

[boundary]
in = { periodic = "out" }
`;

const BOW_TIE = [
  [0.1, 0.1],
  [0.2, 0.2],
  [0.2, 0.1],
  [0.1, 0.2],
];
const host = { loadOutline: async () => BOW_TIE };
const meshed = async (...sets) =>
  (await prepareMesh(new CaseDocument(PLATE, "plate.toml", sets.map(parseOverride)), host)).mesh;

it("solves 2D-1 from a case of under 40 lines to the reference of Nabh (1998)", async () => {
  const text = readFileSync("examples/cylinder.toml", "utf8");
  expect(text.trimEnd().split("\n").length).toBeLessThan(40);
  const { drag, lift } = (await solved(text)).summary.forces.cylinder;
  expect(Math.abs(drag.final - 5.57953523384)).toBeLessThan(1e-4);
  expect(Math.abs(lift.final - 0.010618948146)).toBeLessThan(1e-5);
});

it("gives NACA 0012 at Re = 1000 the drag of Di Ilio et al. (2018), and no lift", async () => {
  const { summary } = await solved(
    readFileSync("cases/naca-0012.toml", "utf8"),
    "constants.alpha=0",
    "constants.Re=1000",
  );
  const { drag, lift } = summary.forces.aerofoil;
  expect(Math.abs(drag.final / 0.119 - 1)).toBeLessThan(0.01);
  expect(Math.abs(lift.final)).toBeLessThan(1e-3);
});

it("meshes a case that holds only a geometry", async () => {
  const mesh = await meshed();
  expect(meshArea(mesh)).toBeCloseTo(2 - Math.PI / 16 - 0.16, 5);
  expect(new Set(mesh.boundaries.map(({ name }) => name))).toEqual(new Set(["block", "in", "out", "pin", "wall"]));
  expect(mesh.periodic.map(({ shift }) => shift)).toEqual([[2, 0]]);
});

it("adds two cells to each edge of a wall for each layer", async () => {
  const plain = await meshed();
  const { members } = plain.boundaries.find(({ name }) => name === "pin");
  const layered = await meshed('mesh.layers.pin={"first": "r/200", "count": 3}');
  expect(layered.cellCount - plain.cellCount).toBe(6 * members.length);
});

it("refines a geometry and a grid", async () => {
  expect((await meshed("mesh.refine=1")).cellCount).toBe(4 * (await meshed()).cellCount);
  const grid = await meshed('mesh={"shape": "rectangle", "cells": [1, 2], "refine": 2}', "boundary=null");
  expect(grid.cellCount).toBe(64);
});

it.each([
  ["constants.r=0.5", /plate.toml, line 7: mesh.holes.pin: The hole "pin" crosses or touches the outer boundary/],
  ["mesh.holes.pin.position=[5, 5]", /line 7: mesh.holes.pin: .*outside the domain/],
  [
    'mesh.holes.bow={"shape": "polygon", "file": "bow.csv"}',
    /mesh.holes.bow: bow.csv: .*crosses itself.*\(0.15, 0.15\)/,
  ],
  ["mesh.holes.pin.shape=cirlce", /Did you mean "circle"/],
  ["mesh.holes.pin.raduis=1", /Did you mean "radius"/],
  ["mesh.holes.pin.radius=null", /pin.radius: missing/],
  ["mesh.holes.pin.x=[0, 1]", /pin.x: the shape "circle" has no such key/],
  ['mesh.holes.block.sides=["a"]', /block.sides: must be a table/],
  ["mesh.domain.file=a.dat", /domain.points: a file of points is given too/],
  ["mesh.boundary_sizes.pinn=0.1", /boundary_sizes.pinn: .*Did you mean "pin"/],
  ["mesh.layers.pinn=0.01", /mesh.layers.pinn: .*Did you mean "pin"/],
  ["mesh.layers.pin=-1", /mesh.layers.pin: .*greater than 0/],
  ["mesh.layers.pin.count=3", /mesh.layers.pin.*first/],
  ['mesh.layers.pin={"first": 0.01, "grwth": 2}', /mesh.layers.pin.*growth/],
  ['mesh.layers.pin={"first": 0.01, "growth": 0.2}', /mesh.layers.pin: .*from 1.1 to 4/],
  ["mesh.size=x-1", /mesh.size: The size is -0.25 at \(0.75, /],
  ["mesh.growth=2", /mesh.growth: .*at most 1/],
  ["mesh.refine=9", /line 4: mesh: Once refined, .*limit of 5,000,000/],
  ['mesh={"shape": "rectangle", "cells": [900, 900], "refine": 1}', /6,480,000 triangles is past the limit/],
  ["mesh.cells=[2, 2]", /mesh.cells: this describes a grid, but mesh.domain is given too/],
  ["boundary.in.periodic=pin", /boundary.in.periodic: .*must be straight/],
])("refuses --set %s", (set, message) => expect(meshed(set)).rejects.toThrow(message));
