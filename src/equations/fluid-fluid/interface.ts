import { InputError } from "../../errors.js";
import type { Space } from "../../fem/space.js";
import { type TracePoint, tracePoint, traceRule } from "../../fem/trace.js";
import { BOX, BoxTree } from "../../mesh/box-tree.js";
import { partLabel } from "../../mesh/boundaries.js";
import { bulge } from "../../mesh/curved.js";
import type { MeshPart } from "../../mesh/mesh.js";

/** One fluid's part of the interface. */
export interface Side {
  readonly space: Space;
  readonly part: MeshPart;
}

/** A quadrature point of the interface as one fluid sees it, with the same point as the other does. */
export interface InterfacePoint extends TracePoint {
  readonly across: TracePoint;
}

/** How far a point may lie off an edge: a fraction of its length, for rounding, and one of its bulge, for the curve. */
const SLACK = { length: 1e-6, bulge: 0.2 };

/** Finds the edge of a side on which a point of the other lies, and its parameter there. */
function finder({ space, part }: Side): (point: TracePoint) => { edge: number; s: number }[] {
  const edges = Array.from(part.members, (edge) => {
    const middle = tracePoint(space, edge, 0.5);
    const slack =
      SLACK.length * middle.ds + SLACK.bulge * Math.hypot(bulge(space.mesh, edge, 0), bulge(space.mesh, edge, 1));
    return { edge, middle, slack };
  });
  const boxes = new Float64Array(BOX * edges.length);
  edges.forEach(({ middle: { x, y, ds } }, i) => boxes.set([x - ds, y - ds, x + ds, y + ds], BOX * i));
  const tree = new BoxTree(boxes);
  return ({ x, y, nx, ny }) => {
    const found: { edge: number; s: number }[] = [];
    tree.search(x, y, x, y, (i) => {
      let s = 0.5;
      let at = edges[i].middle;
      for (let step = 0; step < 6; step++) {
        s = Math.max(0, Math.min(1, s + ((y - at.y) * at.nx - (x - at.x) * at.ny) / at.ds));
        at = tracePoint(space, edges[i].edge, s);
      }
      const isFacing = at.nx * nx + at.ny * ny < 0;
      if (isFacing && Math.hypot(x - at.x, y - at.y) <= edges[i].slack) found.push({ edge: edges[i].edge, s });
    });
    return found;
  };
}

/**
 * One quadrature rule for both fluids, so that friction takes from one what it gives to the other. The sides need not
 * share their nodes: the edges of the first are cut at the vertices of the second.
 */
export function interfacePoints(sides: readonly [Side, Side]): [InterfacePoint[], InterfacePoint[]] {
  const finders = sides.map(finder);
  const meet = (from: number, edge: number, s: number): { edge: number; s: number }[] => {
    const point = tracePoint(sides[from].space, edge, s);
    const found = finders[1 - from](point);
    if (found.length > 0) return found;
    const [own, other] = [from, 1 - from].map(
      (i) => `"${partLabel(sides[i].part)}" of the ${["first", "second"][i]} fluid`,
    );
    throw new InputError(
      `The sides of the interface do not meet: the point (${[point.x, point.y].map((v) => Number(v.toPrecision(6))).join(", ")}) on ${own} ` +
        `does not face ${other}. They must be the same curve, with a fluid on each side. Name only the part that they share.`,
    );
  };

  const [first, second] = sides;
  const cuts = new Map(Array.from(first.part.members, (edge) => [edge, [0, 1]]));
  for (const edge of first.part.members) for (const s of [0, 1]) meet(0, edge, s);
  for (const edge of second.part.members) {
    for (const at of [0, 0.5, 1]
      .map((s) => meet(1, edge, s))
      .filter((_, i) => i !== 1)
      .flat()) {
      const known = cuts.get(at.edge) ?? [];
      if (known.every((s) => Math.abs(s - at.s) > 1e-4)) known.push(at.s);
    }
  }
  const rule = traceRule(first.space.degree > second.space.degree ? first.space : second.space);
  const pairs = [...cuts].flatMap(([edge, places]) =>
    places
      .sort((a, b) => a - b)
      .slice(1)
      .flatMap((end, i) =>
        Array.from(rule.points, (fraction, q) => {
          const s = places[i] + fraction * (end - places[i]);
          const here = tracePoint(first.space, edge, s, rule.weights[q] * (end - places[i]));
          const [there] = meet(0, edge, s);
          return [here, { ...tracePoint(second.space, there.edge, there.s), ds: here.ds }];
        }),
      ),
  );
  return [pairs.map(([here, across]) => ({ ...here, across })), pairs.map(([across, here]) => ({ ...here, across }))];
}
