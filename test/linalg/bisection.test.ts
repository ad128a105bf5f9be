import { afterEach, expect, it } from "vitest";
import { meshBisection } from "../../src/fem/ordering.js";
import { bisectCells } from "../../src/linalg/bisection.js";
import { rectangle } from "../../src/mesh/rectangle.js";
import { nodeTeam } from "../../src/node/threads/threads.js";
import { currentTeam, setTeam } from "../../src/parallel/team.js";

afterEach(() => setTeam(undefined));

it("cuts a strip across its middle", () => {
  const mesh = rectangle({ x: [0, 8], y: [0, 1], cells: [32, 4] });
  const { rank, split, graph } = meshBisection(mesh);
  expect(split.at(-1)).toBe(128);
  const isFirstHalf = (cell) => rank[cell] < 128;
  expect(
    graph.neighbours.filter((other, k) => other >= 0 && isFirstHalf(other) > isFirstHalf(Math.floor(k / 3))),
  ).toHaveLength(4);
});

it("ranks cells that all lie at one point and have no neighbours", () => {
  for (const n of [1, 2, 3, 50]) {
    const { rank } = bisectCells({ centroids: new Float64Array(2 * n), neighbours: new Int32Array(3 * n).fill(-1) });
    expect(Array.from(rank.toSorted())).toEqual(Array.from({ length: n }, (_, i) => i));
  }
});

it("gives the same tree on 1, 2, 3 and 8 threads", () => {
  const { graph, ...alone } = meshBisection(rectangle({ cells: [130, 128] }));
  for (const threads of [2, 3, 8]) {
    setTeam(nodeTeam(threads));
    currentTeam()?.start();
    const tree = bisectCells(graph);
    for (const name of ["rank", "firstChild", "split"])
      expect(tree[name].findIndex((value, i) => value !== alone[name][i])).toBe(-1);
  }
}, 30_000);
