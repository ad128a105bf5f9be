import { InputError } from "../errors.js";
import { isCurved } from "./curved.js";
import { describeCell } from "./describe.js";
import { leastJacobian } from "./jacobian.js";
import type { Mesh, MeshPart } from "./mesh.js";
import { orientation } from "./orientation.js";
import { checkNoOverlap } from "./overlap.js";
import { firstOccurrences } from "./pairs.js";

/** Throws an InputError unless a mesh keeps every promise that `Mesh` makes. Takes near-linear time. */
export function checkMesh(mesh: Mesh): void {
  checkArrays(mesh);
  checkTopology(mesh);
  checkContent(mesh);
}

/** The part of `checkMesh` that a mesh can still fail once `connect` has found its edges. */
export function checkContent(mesh: Mesh): void {
  checkGeometry(mesh);
  checkNoOverlap(mesh);
  for (const part of mesh.boundaries) checkPart(part, mesh.edgeCount);
  for (const part of mesh.regions) checkPart(part, mesh.cellCount);
}

function checkArrays(mesh: Mesh): void {
  const { vertexCount, edgeCount, cellCount, midpoints } = mesh;
  if (!(cellCount > 0)) fail("it has no cells");
  if (!areFinite(mesh.vertices, 2 * vertexCount)) fail("each vertex needs two finite coordinates");
  if (midpoints && !areFinite(midpoints, 2 * edgeCount)) fail("each midpoint needs two finite coordinates");
  if (!areIndices(mesh.triangles, 3 * cellCount, 0, vertexCount)) fail("each cell needs three vertices");
  if (!areIndices(mesh.cellEdges, 3 * cellCount, 0, edgeCount)) fail("each cell needs three edges");
  if (!areIndices(mesh.edges, 2 * edgeCount, 0, vertexCount)) fail("each edge needs two vertices");
  if (!areIndices(mesh.edgeCells, 2 * edgeCount, -1, cellCount)) fail("each edge needs two cells, or one and −1");
}

function checkTopology({ vertexCount, edgeCount, cellCount, triangles, edges, cellEdges, edgeCells }: Mesh): void {
  const isUsed = new Uint8Array(vertexCount);
  const isTraversed = new Uint8Array(2 * edgeCount);
  for (let cell = 0; cell < cellCount; cell++) {
    for (let k = 0; k < 3; k++) {
      const edge = cellEdges[3 * cell + k];
      const slot = edgeCells[2 * edge] === cell ? 2 * edge : 2 * edge + 1;
      const from = triangles[3 * cell + k];
      const to = triangles[3 * cell + ((k + 1) % 3)];
      if (edgeCells[slot] !== cell || edges[slot] !== from || edges[slot ^ 1] !== to) {
        fail(`side ${k} of cell ${cell} does not match edge ${edge}`);
      }
      isUsed[from] = isTraversed[slot] = 1;
    }
  }
  if (isUsed.includes(0)) fail(`vertex ${isUsed.indexOf(0)} is in no cell`);

  const low = new Int32Array(edgeCount);
  const high = new Int32Array(edgeCount);
  for (let edge = 0; edge < edgeCount; edge++) {
    if (!isTraversed[2 * edge] || (edgeCells[2 * edge + 1] >= 0 && !isTraversed[2 * edge + 1])) {
      fail(`edge ${edge} is no side of the cells that it lists`);
    }
    low[edge] = Math.min(edges[2 * edge], edges[2 * edge + 1]);
    high[edge] = Math.max(edges[2 * edge], edges[2 * edge + 1]);
  }
  const repeated = firstOccurrences(low, high, vertexCount).findIndex((first, edge) => first !== edge);
  if (repeated >= 0) fail(`edge ${repeated} is stored twice`);
}

function checkGeometry(mesh: Mesh): void {
  const { vertices, triangles, edgeCells } = mesh;
  const hasCurvedSide = new Uint8Array(mesh.cellCount);
  for (let edge = 0; mesh.midpoints && edge < mesh.edgeCount; edge++) {
    if (!isCurved(mesh, edge)) continue;
    for (const cell of edgeCells.subarray(2 * edge, 2 * edge + 2)) if (cell >= 0) hasCurvedSide[cell] = 1;
  }
  for (let cell = 0, i = 0; cell < mesh.cellCount; cell++, i += 3) {
    if (orientation(vertices, triangles[i], triangles[i + 1], triangles[i + 2]) !== 1) {
      fail(`the ${describeCell(vertices, triangles, cell)} is flat or clockwise`);
    }
    if (hasCurvedSide[cell] && !(leastJacobian(mesh, cell) > 0)) {
      throw new InputError(
        `The curved ${describeCell(vertices, triangles, cell)} is inverted: its sides bend so far that it folds. ` +
          "Refine the mesh there, or set Mesh.HighOrderOptimize = 1 in Gmsh.",
      );
    }
  }
}

function checkPart({ name, number, members }: MeshPart, count: number): void {
  if (name === undefined && number === undefined) fail("a part has neither name nor number");
  if (!members.every((member, i) => member > (i > 0 ? members[i - 1] : -1) && member < count)) {
    fail(`the members of part ${name ?? number} are not ascending indices`);
  }
}

function areFinite(values: Float64Array, length: number): boolean {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return false;
  return values.length === length;
}

function areIndices(values: Int32Array, length: number, lowest: number, end: number): boolean {
  for (let i = 0; i < values.length; i++) if (values[i] < lowest || values[i] >= end) return false;
  return values.length === length;
}

function fail(fault: string): never {
  throw new InputError(`The mesh is not valid: ${fault}.`);
}
