import { lagrangeSpace, type Space } from "../../../fem/space.js";
import type { VtuField } from "../../../formats/results/vtu.js";
import { unionOf } from "../../../mesh/union.js";

/** One space for both fluids' output, and a function that copies each fluid's fields into it. */
export function jointOutput(spaces: ReadonlyMap<string, Space>): {
  space: Space;
  join(fields: VtuField[][]): VtuField[];
} {
  const parts = [...spaces.values()];
  const space = lagrangeSpace(
    unionOf(new Map(Array.from(spaces, ([name, { mesh }]) => [name, mesh]))),
    parts[0].degree,
  );
  const join = (fields: VtuField[][]): VtuField[] =>
    fields[0].map(({ name, components: m }, which) => {
      const values = new Float64Array(m * space.nodeCount);
      let k = 0;
      parts.forEach(({ cellNodes }, part) => {
        for (const node of cellNodes) {
          const joint = space.cellNodes[k++];
          for (let c = 0; c < m; c++) values[m * joint + c] = fields[part][which].values[m * node + c];
        }
      });
      return { name, components: m, values };
    });
  return { space, join };
}
