import { oncePer } from "../../memo.js";
import { cellDiameter } from "../../mesh/measure.js";
import type { Mesh } from "../../mesh/mesh.js";
import { CellMap } from "../cell-map.js";
import type { Element } from "../element.js";
import { gaussRule, type Rule, triangleRule } from "../quadrature.js";
import type { Space } from "../space.js";
import type { Integral } from "./form.js";

/**
 * What is integrated over, as a list of items: cells or, on a boundary, cells whose vertices are turned so that the edge
 * is their first side. One table of the basis then serves all items.
 */
export interface Region {
  readonly mesh: Mesh;
  readonly count: number;
  /** The cell of each item, and by how many vertices it is turned. Both are absent if the items are the mesh's cells. */
  readonly cells?: Int32Array;
  readonly turns?: Int32Array;
}

export const allCells: (mesh: Mesh) => Region = oncePer((mesh: Mesh) => ({ mesh, count: mesh.cellCount }));

/** Edges as their first cells see them, or their second. */
export function edgeRegion(mesh: Mesh, edges: ArrayLike<number>, side: 0 | 1 = 0): Region {
  const cells = Int32Array.from(edges, (edge) => mesh.edgeCells[2 * edge + side]);
  const turns = cells.map((cell, i) => mesh.cellEdges.indexOf(edges[i], 3 * cell) - 3 * cell);
  return { mesh, count: cells.length, cells, turns };
}

export function regionOf(mesh: Mesh, { edges }: Pick<Integral, "edges">): Region {
  return edges ? edgeRegion(mesh, edges) : allCells(mesh);
}

/** A rule on the reference cell or on its first side, exact to a degree. */
export function regionRule({ turns }: Region, degree: number): Rule {
  if (!turns) return triangleRule(degree);
  const { points, weights } = gaussRule(Math.ceil((degree + 1) / 2));
  return { points: Float64Array.from([...points].flatMap((s) => [s, 0])), weights };
}

/** For each turn, the element's node that takes the place of each node. */
export const turnedNodes: (element: Element) => number[][] = oncePer(({ nodes, size }: Element): number[][] => {
  const points = Array.from({ length: size }, (_, i) => [
    1 - nodes[2 * i] - nodes[2 * i + 1],
    nodes[2 * i],
    nodes[2 * i + 1],
  ]);
  return [0, 1, 2].map((turn) =>
    points.map((point) =>
      points.findIndex((other) => point.every((lambda, k) => Math.abs(other[(k + turn) % 3] - lambda) < 1e-9)),
    ),
  );
});

/** The nodes of each item. */
export function itemNodes({ cells, turns }: Region, { cellNodes, element }: Space): Int32Array {
  if (!cells || !turns) return cellNodes;
  const n = element.size;
  const order = turnedNodes(element);
  const nodes = new Int32Array(n * cells.length);
  for (let item = 0; item < cells.length; item++) {
    for (let i = 0; i < n; i++) nodes[n * item + i] = cellNodes[n * cells[item] + order[turns[item]][i]];
  }
  return nodes;
}

/** The coefficients of each item's map from the reference cell, in the order of `CellMap.polynomial`. */
export const itemMaps: (region: Region) => Float64Array[] = oncePer(({ mesh, count, cells, turns }: Region) => {
  const map = new CellMap(mesh);
  const columns = Array.from(map.polynomial, () => new Float64Array(count));
  for (let item = 0; item < count; item++) {
    map.setCell(cells?.[item] ?? item, turns?.[item]);
    for (let k = 0; k < columns.length; k++) columns[k][item] = map.polynomial[k];
  }
  return columns;
});

export const cellDiameters: (mesh: Mesh) => Float64Array = oncePer((mesh: Mesh) =>
  new Float64Array(mesh.cellCount).map((_, cell) => cellDiameter(mesh, cell)),
);
