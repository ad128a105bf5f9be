import { zeroJet, CellValues } from "../fem/cell-values.js";
import type { ScalarFunction } from "../fem/functions.js";
import { locate } from "../fem/locate.js";
import type { Space } from "../fem/space.js";
import { storedSpace } from "../fem/stored-space.js";
import { readVtu, readVtuGrid } from "../formats/results/vtu-read.js";
import { lazy } from "../memo.js";
import { BOX, BoxTree } from "../mesh/box-tree.js";

/** The fields of another run, as initial values. */
export interface Start {
  /** Each component of a field, in one of the fluids. Undefined if the run has no such field. */
  field(name: string, fluid?: number): ScalarFunction[] | undefined;
  readonly used: ReadonlySet<string>;
}

/** From the text of a field file. A point outside its mesh takes the value of the nearest node. */
export function readStartFields(text: string): Start {
  const { geometry, fields } = readVtu(text);
  const space = storedSpace(readVtuGrid(geometry));
  const n = space.element.size;
  const marks = fields.find(({ name }) => name === "fluid")?.values;
  const nearest = nearestNode(space);
  const used = new Set<string>();
  return {
    used,
    field(name, fluid = 0) {
      const { values, components } = fields.find((field) => field.name === name && !field.isByCell) ?? {};
      if (!values || !components || values.length !== components * space.nodeCount) return undefined;
      used.add(name);
      return Array.from({ length: components }, (_, c) => (x, y) => {
        const location = locate(space.mesh, [x, y], (cell) => (marks?.[space.cellNodes[n * cell]] ?? fluid) === fluid);
        if (!location) return values[components * nearest(x, y) + c];
        const basis = new CellValues(space, {
          points: Float64Array.from(location.reference),
          weights: Float64Array.of(1),
        });
        return basis.setCell(location.cell).evaluate(zeroJet(), 0, values, c, components).value;
      });
    },
  };
}

function nearestNode({ points, nodeCount }: Space): (x: number, y: number) => number {
  const tree = lazy(
    () =>
      new BoxTree(
        new Float64Array(BOX * nodeCount).map((_, k) =>
          k % BOX === 4 ? 0 : points[2 * Math.floor(k / BOX) + ((k % BOX) % 2)],
        ),
      ),
  );
  return (x, y) => {
    let best = { node: 0, distance: Infinity };
    tree().least(x, y, 1, Infinity, (node) => {
      const distance = Math.hypot(points[2 * node] - x, points[2 * node + 1] - y);
      if (distance < best.distance) best = { node, distance };
      return distance;
    });
    return best.node;
  };
}
