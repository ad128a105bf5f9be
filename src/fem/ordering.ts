import { bisectCells, type CellTree } from "../linalg/bisection.js";
import { oncePer } from "../memo.js";
import type { Mesh } from "../mesh/mesh.js";
import { CellMap } from "./cell-map.js";

/** The bisection of a mesh, which orders the unknowns of every space on it. */
export const meshBisection: (mesh: Mesh) => CellTree = oncePer((mesh: Mesh) => {
  const map = new CellMap(mesh);
  const centroids = new Float64Array(2 * mesh.cellCount);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    map.setCell(cell).at(1 / 3, 1 / 3);
    centroids[2 * cell] = map.x;
    centroids[2 * cell + 1] = mesh.isInterval ? 0 : map.y;
  }
  const { cellEdges, edgeCells } = mesh;
  const neighbours = new Int32Array(cellEdges.length);
  for (let cell = 0, k = 0; cell < mesh.cellCount; cell++) {
    for (; k < 3 * cell + 3; k++) neighbours[k] = edgeCells[2 * cellEdges[k]] + edgeCells[2 * cellEdges[k] + 1] - cell;
  }
  return bisectCells({ centroids, neighbours });
});

/** The cells in the order of the bisection's leaves, in which neighbours are near. */
export const cellsByRank: (mesh: Mesh) => Int32Array = oncePer((mesh: Mesh) => {
  const { rank } = meshBisection(mesh);
  const cells = new Int32Array(rank.length);
  for (let cell = 0; cell < rank.length; cell++) cells[rank[cell]] = cell;
  return cells;
});

/** A table with one row for each cell, in that order. */
export function rankedRows(mesh: Mesh, table: Int32Array): Int32Array {
  const cells = cellsByRank(mesh);
  const n = table.length / cells.length;
  const ranked = new Int32Array(table.length);
  for (let k = 0; k < cells.length; k++) for (let i = 0; i < n; i++) ranked[n * k + i] = table[n * cells[k] + i];
  return ranked;
}
