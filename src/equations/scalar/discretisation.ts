import type { Discretisation } from "../../correction/algebra/problem.js";
import { finiteScalar, type ScalarFunction } from "../../fem/functions.js";
import { cellTreeOf } from "../../fem/ordering.js";
import type { Patches } from "../../fem/patches.js";
import { nodesOn, type Space } from "../../fem/space.js";
import { periodicLeaders } from "../../fem/topology.js";
import { dissect } from "../../linalg/dissection.js";
import { Partition } from "../../linalg/partition.js";
import { project, subspaceWithout } from "../../linalg/subspace.js";
import { factoriseSymbolically } from "../../linalg/symbolic.js";
import { lazy } from "../../memo.js";
import { meshExtent } from "../../mesh/measure.js";
import type { ScalarBoundary } from "./boundary.js";
import { blockPattern, cellValuesOf, type Layout } from "./layout.js";

/** For each node, the least node that has the same value: by periodicity or, on an interval, by having the same x. */
function leadersOf(space: Space, periodicPairs: Int32Array): Int32Array {
  const { mesh, points, degree, nodeCount } = space;
  const periodic = periodicLeaders(space, periodicPairs);
  if (!mesh.isInterval) return periodic;
  const [left, right] = meshExtent(mesh).x;
  const sets = new Partition(nodeCount);
  const firstAt = new Map<number, number>();
  periodic.forEach((leader, node) => {
    const place = Math.round((((points[2 * node] - left) / (right - left)) * degree * mesh.cellCount) / 2);
    if (!firstAt.has(place)) firstAt.set(place, node);
    sets.join(node, firstAt.get(place) ?? node);
    sets.join(node, leader);
  });
  return sets.leaders();
}

/** `conditions` and `initial` have an entry for each scalar. */
export function discretise(
  layout: Layout,
  conditions: readonly Patches<ScalarBoundary>[],
  initial?: readonly (ScalarFunction | number)[],
): Discretisation {
  const { space, size } = layout;
  const { points, nodeCount: n } = space;
  const leader = new Int32Array(size);
  const sources = new Map<number, { value: ScalarFunction; node: number }>();
  conditions.forEach(({ patches, periodicPairs }, c) => {
    leadersOf(space, periodicPairs).forEach((first, node) => (leader[c * n + node] = c * n + first));
    // Where two values meet, a listed one beats a default.
    for (const { type, name, data = 0, edges } of patches.toSorted(
      (a, b) => Number(b.isDefault) - Number(a.isDefault),
    )) {
      const value = finiteScalar(`value on "${name}"`, data);
      if (type === "value")
        for (const node of nodesOn(space, edges)) sources.set(leader[c * n + node], { value, node });
    }
  });
  const free = subspaceWithout(size, sources.keys(), leader);
  const constrained = leader.map((_, i) => i).filter((i) => free.unknown[i] < 0);
  const isTied = leader.some((first, i) => first !== i);
  const starts = initial?.map((value) => finiteScalar("initial value", value));

  return {
    firstMultiplier: size,
    free,
    constrained,
    symbolic: lazy(() =>
      factoriseSymbolically(blockPattern(layout), dissect(cellTreeOf(space.mesh), cellValuesOf(layout), free, size)),
    ),
    initial: () =>
      starts &&
      new Float64Array(size).map((_, i) => starts[Math.floor(i / n)](points[2 * (i % n)], points[2 * (i % n) + 1], 0)),
    impose(values, time) {
      if (isTied) project(free, values);
      for (const i of constrained) {
        const source = sources.get(leader[i]);
        if (source) values[i] = source.value(points[2 * source.node], points[2 * source.node + 1], time);
      }
    },
    gauge() {},
    magnitudes: (primary) => [primary, 0],
  };
}
