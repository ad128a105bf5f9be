// The order in which a kernel takes the items of a region: by parts for the threads, and by neighbourhood for the cache.
import { oncePer } from "../../memo.js";
import type { PartTree } from "../../parallel/board.js";
import { earliestWriters, scheduleItems } from "../../parallel/schedule.js";
import { cellsByRank, rankedRows } from "../ordering.js";
import { BATCH } from "./jobs.js";
import type { Region } from "./region.js";

/** Part p has the places from first[p] up to end[p]. Its last batch is filled up with its last item. */
export interface Places extends PartTree {
  readonly items: Int32Array;
  readonly first: Int32Array;
  readonly end: Int32Array;
}

const known = oncePer<Region, Places[]>(() => []);

export function placesOf(region: Region, threads: number): Places {
  const parts = region.cells ? 1 : threads;
  return (known(region)[parts] ??= arrange(region, parts));
}

function arrange({ mesh, count, cells }: Region, threads: number): Places {
  const ranked = cells ? undefined : cellsByRank(mesh);
  // Cells with a common node have a common vertex.
  const { parent, order, start } = scheduleItems(count, threads, () =>
    earliestWriters(count, (item) => 3 * item, rankedRows(mesh, mesh.triangles), mesh.vertexCount),
  );
  const items = new Int32Array(count + BATCH * parent.length);
  const first = new Int32Array(parent.length);
  const end = new Int32Array(parent.length);
  let place = 0;
  for (let part = 0; part < parent.length; part++) {
    first[part] = place;
    for (let k = start[part]; k < start[part + 1]; k++) items[place++] = ranked ? ranked[order[k]] : order[k];
    for (end[part] = place; place % BATCH !== 0; place++) items[place] = items[place - 1];
  }
  return { parent, items: items.subarray(0, place), first, end };
}

/** Byte offsets by batch, node and item, for a field with n nodes to an item and `stride` values to a node. */
export const placeOffsets: (places: Places) => (nodes: Int32Array) => (n: number, stride: number) => Int32Array =
  oncePer(({ items }: Places) =>
    oncePer((nodes: Int32Array) => {
      const byStride: Int32Array[] = [];
      const offsetsOf = (n: number, stride: number): Int32Array => {
        const offsets = new Int32Array(n * items.length);
        for (let place = 0; place < items.length; place++) {
          const to = n * (place - (place % BATCH)) + (place % BATCH);
          for (let i = 0; i < n; i++) offsets[to + BATCH * i] = 8 * stride * nodes[n * items[place] + i];
        }
        return offsets;
      };
      return (n: number, stride: number) => (byStride[stride] ??= offsetsOf(n, stride));
    }),
  );
