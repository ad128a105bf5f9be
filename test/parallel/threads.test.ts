import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { afterEach, describe, expect, test } from "vitest";
import { InputError, setThreads, SolverError, solveCase } from "../../src/index.js";
import { nodeTeam } from "../../src/node/threads/threads.js";
import { defineJob, independentParts } from "../../src/parallel/job.js";
import { sharedArray } from "../../src/parallel/memory.js";
import { earliestWriters, scheduleItems } from "../../src/parallel/schedule.js";
import { currentTeam, setTeam } from "../../src/parallel/team.js";
import { workspace } from "../cli/defcor.js";

afterEach(() => setThreads(1));

test("items that write to one value never lie in parts that may run at once", () => {
  const items = fc.array(fc.tuple(fc.nat(30), fc.nat(30)), { minLength: 1, maxLength: 60 });
  fc.assert(
    fc.property(items, fc.integer({ min: 1, max: 9 }), (pairs, threads) => {
      const indices = Int32Array.from(pairs.flat());
      const { parent, order, start } = scheduleItems(pairs.length, threads, () =>
        earliestWriters(pairs.length, (item) => 2 * item, indices, 31),
      );
      expect(order.toSorted()).toEqual(Int32Array.from(pairs.keys()));
      const partOf = (item) =>
        start.findLastIndex((first, part) => part < parent.length && first <= order.indexOf(item));
      const isAbove = (a, b) => b >= 0 && (a === b || isAbove(a, parent[b]));
      for (const [a, own] of pairs.entries()) {
        const rivals = [...pairs.keys()].filter((b) => pairs[b].some((value) => own.includes(value)));
        expect(rivals.every((b) => isAbove(partOf(a), partOf(b)) || isAbove(partOf(b), partOf(a)))).toBe(true);
      }
    }),
  );
});

describe("a team", () => {
  /** Workers that know one job, `marks`, in which they do what `body` says. */
  function startWith(size, body) {
    const built = (path) => JSON.stringify(pathToFileURL(`dist/${path}`).href);
    const { path } = workspace({
      "worker.mjs": `import { defineJob } from ${built("parallel/job.js")};
        import { becomeWorker } from ${built("node/threads/serve.js")};
        defineJob("marks", (part, marks) => { ${body} });
        becomeWorker();`,
    });
    setTeam(nodeTeam(size, pathToFileURL(path("worker.mjs"))));
    currentTeam().start();
  }

  /** The main thread holds its part until a worker has taken one. */
  const awaitWorker = defineJob("marks", (_part, marks) => void Atomics.wait(marks, 0, 0, 60_000));
  const TAKEN = "Atomics.store(marks, 0, 1); Atomics.notify(marks, 0);";

  test("hands parts to its workers, and collects their results", () => {
    startWith(3, `${TAKEN} return 7;`);
    expect([...awaitWorker(independentParts(2), sharedArray(Int32Array, 1))]).toContain(7);
  });

  test.each([
    ["throws", 'throw new Error("broken");', /A thread died \(broken\)/],
    ["exits", "process.exit(3);", /A thread died \(exit status 3\)/],
  ])("ends the solve with an error if a worker %s", (_, fault, message) => {
    startWith(2, `${TAKEN} ${fault}`);
    const run = () => awaitWorker(independentParts(2), sharedArray(Int32Array, 1));
    expect(run).toThrow(SolverError);
    expect(run).toThrow(message);
  });

  test.each([0, 1.5, "2", NaN])("cannot have %s threads", (count) => {
    expect(() => setThreads(count)).toThrow(InputError);
  });
});

const CHANNEL = {
  equation: "navier-stokes",
  physics: { viscosity: 0.02 },
  mesh: {
    size: 0.11,
    domain: { shape: "rectangle", x: [-2, 6], y: [-1.5, 1.5] },
    holes: { body: { shape: "ellipse", radii: [0.5, 0.2], angle: 20 } },
  },
  boundary: { left: { velocity: ["1 - (y/1.5)^2", 0] }, top: { type: "slip" }, right: { type: "outflow" } },
  forces: { body: { reference_speed: 1, reference_length: 1 } },
};
const drag = ({ forces }) => forces.body.drag.final;

describe.each([
  [
    "a steady flow and its stability",
    { ...CHANNEL, scheme: { name: "galerkin" }, analysis: { stability: { modes: 1 } } },
    (summary) => drag(summary) + summary.analysis.stability.modes[0].growthRate,
  ],
  [
    "auto in time",
    { ...CHANNEL, scheme: { degree: 2 }, time: { end: 0.1, steps: 4 }, solver: { tolerance: 1e-8 } },
    drag,
  ],
  [
    "adaptivity",
    { ...CHANNEL, scheme: { name: "galerkin" }, adapt: { goal: "forces.body.drag", tolerance: 1e-9, max_meshes: 2 } },
    drag,
  ],
  [
    "a user's periodic form",
    {
      equation: "weak-form",
      mesh: { shape: "rectangle", cells: [72, 72] },
      fields: { c: { test: "w", degree: 2 } },
      terms: { all: "(1 + c^2) * dot(grad(c), grad(w)) + (c - 9*sin(2*pi*x) - y) * w" },
      boundary: { left: { periodic: "right" } },
      integrals: { square: "c^2" },
    },
    ({ integrals }) => integrals.square.final,
  ],
])("%s", (_, spec, read) => {
  async function resultOn(threads, isStarted) {
    setThreads(1);
    setThreads(threads);
    if (isStarted) currentTeam().start();
    const summary = await solveCase(JSON.stringify(spec));
    expect(summary.unknowns).toBeGreaterThan(20_000);
    return read(summary);
  }

  test("has the same result on 1, 2, 3 and 8 threads, and the same bits on the same number", async () => {
    const alone = await resultOn(1);
    const results = [];
    for (const threads of [2, 3, 8]) results.push(await resultOn(threads, true));
    for (const result of results) expect(Math.abs(result / alone - 1)).toBeLessThan(1e-7);
    // Here the workers join later, and take other parts.
    expect(await resultOn(3, false)).toBe(results[1]);
  });
});
