import { expect, test } from "vitest";
import { readTable } from "../../viewer/data/tables.js";
import { plotGroups } from "../../viewer/ui/plot-groups.js";

test("motions, integrals and fluxes are plotted by name, and a boundary piece by piece", () => {
  const run = {
    name: "run",
    references: [{ label: "Heat", column: "scalar.fluxes.wall", value: 3 }],
    summary: { scalar: { fluxes: { wall: {} } } },
    series: readTable("step,time,motion.y,integrals.energy,scalar.fluxes.wall\n1,1,0,1,2\n2,2,0,1,3\n"),
    tables: new Map([["flux-wall.csv", readTable("piece,s,value,flux\n0,0,1,5\n0,1,1,6\n1,0,1,7\n1,1,1,8\n")]]),
  };
  const groups = plotGroups(run);
  expect(groups.map(({ label }) => label)).toEqual([
    "Displacement in y",
    "Integral energy",
    "Flux through wall",
    "Flux and value along wall, piece 0",
    "Flux and value along wall, piece 1",
  ]);
  expect(groups[2].plots([run])[0].levels).toEqual([{ label: "Heat, reference 3", value: 3 }]);
  expect([...groups[4].plots([run])[0].curves[0].y]).toEqual([7, 8]);
});
