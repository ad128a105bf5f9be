import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { expectSameSeries, workspace } from "./defcor.js";

const SHORT = 'time={"end": 0.02, "steps": 20}';

test.each([
  ["taylor-green", "mesh.cells=[4, 4]"],
  ["taylor-green", "mesh.cells=[4, 4]", 'scheme={"name": "galerkin", "order": 3}'],
  ["taylor-green", "mesh.cells=[4, 4]", 'scheme={"name": "dc", "artificial_viscosity": 0.01, "corrections": 3}'],
  [
    "taylor-green",
    "mesh.cells=[4, 4]",
    'scalar={"physics": {"diffusivity": 0.1}, "initial": {"value": "sin(2*pi*x)"}, "scheme": {"name": "cn-dc", "artificial_viscosity": 0.1}}',
  ],
  ["taylor-green", "mesh.cells=[4, 4]", 'time={"end": 1, "tolerance": 1e-4}', "scheme.name=sav-ddc"],
  ["turing-spots", "mesh.cells=[4, 4]", "scheme.order=8"],
  ["channel-over-basin", "fluid.channel.mesh.zones=null", "fluid.channel.mesh.size=0.3"],
])("%s with %s %s gives the same series on one thread and on two", (name, ...sets) => {
  const { defcor, read } = workspace();
  const [one, two] = ["1", "2"].map((threads) => {
    const words = [SHORT, "solver.tolerance=1e-9", ...sets].flatMap((set) => ["--set", set]);
    expect(defcor("run", name, ...words, "--threads", threads, "--out", threads).status).toBe(0);
    return read(`${threads}/series.csv`);
  });
  expectSameSeries(two, one);
});

test("a fault that the second thread meets is reported as on one, after the same steps", () => {
  const { defcor } = workspace();
  const sets = ["mesh.cells=[2, 2]", 'physics.force=["sqrt(0.51 - t)", 0]'].flatMap((set) => ["--set", set]);
  const [one, two] = ["1", "2"].map((threads) =>
    defcor("run", "taylor-green", ...sets, "--threads", threads, "--out", "a"),
  );
  expect([two.status, two.stderr.split("Stopped")[1]]).toEqual([2, one.stderr.split("Stopped")[1]]);
});

test("a second thread that dies ends the run with an error", async () => {
  const { Leader } = await import(pathToFileURL("dist/node/threads/leader.js").href);
  const leader = new Leader("taylor-green", ["time.steps=100000"]);
  const [lead] = leader.start({ stages: [1], ahead: 0 });
  await leader.readyFor(1);
  await leader.worker.terminate();
  await leader.readyFor(500);
  expect(() => lead.solution(0, 500)).toThrow(/second thread died/);
  leader.stop();
});
