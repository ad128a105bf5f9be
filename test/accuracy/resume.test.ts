import { expect, test } from "vitest";
import { writeGmsh } from "../../src/formats/meshes/gmsh-write.js";
import { rectangle, runCase } from "../../src/index.js";
import { workspace } from "../cli/defcor.js";
import { expectHolds, SCALAR, scalarAt } from "./cases.js";

/** A folder whose search has ended at its budget. */
async function stopped() {
  const space = workspace({ "case.toml": SCALAR });
  const run = (set, out = "out") => runCase(space.path("case.toml"), { set, out: space.path(out), resume: true });
  return { ...space, run, first: await run({ "budget.unknowns": 10 }) };
}

test("a search goes on with a greater budget, and does not repeat its runs", async () => {
  const { run, first, read } = await stopped();
  expectHolds(first.accuracy.c, scalarAt(0), false);
  const resumed = await run({});
  expectHolds(resumed.accuracy.c, scalarAt(0));
  // The times too are those of the journal.
  expect(resumed.search.slice(0, 2)).toEqual(first.search.slice(0, 2));
  expect(JSON.parse(read("out/summary.json")).accuracy).toEqual(resumed.accuracy);
});

test("a search does not go on after a change that its runs depend on, and nothing is lost", async () => {
  const { run, read, write, path } = await stopped();
  await run({ accuracy: null }, "other");
  const [journal, summary] = [read("out/search.json"), read("out/summary.json")];
  for (const [set, message] of [
    [{ "physics.diffusivity": 1 }, /physics\.diffusivity was 0\.1/],
    [{ "accuracy.c.quantity": "2*probes.a.value" }, /accuracy\.c\.quantity was/],
    [{ "accuracy.d.quantity": "probes.a.value" }, /entries of \[accuracy\] were \["c"\]/],
    [{ "accuracy.c.tolerance": null }, /had a tolerance/],
    [{ start_from: path("other") }, /began from other fields/],
  ])
    await expect(run(set)).rejects.toThrow(message);
  expect([read("out/search.json"), read("out/summary.json")]).toEqual([journal, summary]);

  expect(JSON.parse(journal).format).toBe(1);
  write("out/search.json", JSON.stringify({ ...JSON.parse(journal), format: 2 }));
  await expect(run({})).rejects.toThrow(/later version/);
  write("out/search.json", journal.slice(0, 100));
  await expect(run({})).rejects.toThrow(/damaged/);
});

test("a search on a mesh file goes on from the folder's own case, but not with another mesh", async () => {
  const { path, write } = workspace({ "case.toml": SCALAR, "square.msh": writeGmsh(rectangle({ cells: [2, 2] })) });
  const run = (name, set) => runCase(path(name), { set, out: path("out"), resume: true });
  const set = { mesh: { file: path("square.msh") }, "budget.unknowns": 10 };
  const first = await run("case.toml", set);
  expect((await run("out/case.toml")).search.slice(0, 2)).toEqual(first.search.slice(0, 2));
  write("square.msh", writeGmsh(rectangle({ cells: [2, 3] })));
  await expect(run("case.toml", set)).rejects.toThrow(/first mesh has changed/);
});
