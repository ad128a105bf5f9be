import { InputError } from "../errors.js";
import { gather } from "../gather.js";
import { checkContent } from "./check.js";
import { connect } from "./connect.js";
import { edgeMidpoints } from "./curved.js";
import { describeCell } from "./describe.js";
import { checkCellCount } from "./limits.js";
import type { Mesh, MeshCurve, MeshPart, PeriodicLink } from "./mesh.js";
import { orientation } from "./orientation.js";
import { firstOccurrences } from "./pairs.js";

/** A tagged set of a raw mesh's lines or triangles, in any order and with repeats. */
type Raw<Part> = Omit<Part, "members"> & { readonly members: ArrayLike<number> };
export type RawPart = Raw<MeshPart>;

/** A mesh as a file or a generator lists it. All indices count from 0. */
export interface RawMesh {
  /** x and y of each node. */
  readonly nodes: ArrayLike<number>;
  /** Three corner nodes per triangle, running either way round. */
  readonly triangles: ArrayLike<number>;
  /** The middle node of each triangle's three sides, or −1 for a straight side. */
  readonly sideNodes?: ArrayLike<number>;
  /** Two end nodes per line. */
  readonly lines?: ArrayLike<number>;
  /** Sets of lines. */
  readonly boundaries?: readonly RawPart[];
  /** Sets of triangles. */
  readonly regions?: readonly RawPart[];
  /** Sets of lines. */
  readonly curves?: readonly Raw<MeshCurve>[];
  readonly periodic?: readonly Raw<PeriodicLink>[];
}

/** A mesh, and what had to be mended to make it. */
export interface BuiltMesh {
  readonly mesh: Mesh;
  readonly unusedNodes: number;
  readonly reorientedCells: number;
  readonly duplicateCells: number;
  /** For each raw boundary, how many of its lines were dropped because they are no side of a triangle. */
  readonly strayLines: readonly number[];
  /** The vertex that each raw node became, or −1. */
  readonly vertexOf: Int32Array;
  /** The edge under each raw line, or −1. */
  readonly lineEdges: Int32Array;
}

/** Makes a checked mesh, in near-linear time. Vertices and cells keep their order; parts left empty are dropped. */
export function buildMesh(raw: RawMesh): BuiltMesh {
  const built = assembleMesh(raw, orient);
  checkContent(built.mesh);
  return built;
}

/** A mesh whose triangles are taken as they are listed, and whose geometry is yet to be checked. */
export function draftMesh(raw: RawMesh): Mesh {
  return assembleMesh(raw, () => 0).mesh;
}

function assembleMesh(raw: RawMesh, reorient: typeof orient): BuiltMesh {
  checkCellCount(raw.triangles.length / 3);
  checkRaw(raw);
  const nodes = new Float64Array(raw.nodes);
  const listed = new Int32Array(raw.triangles);
  const listedSides = raw.sideNodes && new Int32Array(raw.sideNodes);

  const reorientedCells = reorient(nodes, listed, listedSides);
  const { cellOf, cellCount } = mergeDuplicates(listed, listedSides, nodes.length / 2);
  const corners = listed.subarray(0, 3 * cellCount);
  const sideNodes = listedSides?.subarray(0, 3 * cellCount);

  const { vertices, vertexOf, unusedNodes } = pickVertices(nodes, corners, sideNodes);
  const triangles = gather(vertexOf, corners);
  const lines = Int32Array.from(raw.lines ?? [], (node) => vertexOf[node]);
  const { lineEdges, ...connectivity } = connect(vertices, triangles, lines);

  const straight: Mesh = {
    vertexCount: vertices.length / 2,
    cellCount,
    vertices,
    triangles,
    ...connectivity,
    boundaries: renumberParts(raw.boundaries ?? [], lineEdges),
    regions: renumberParts(raw.regions ?? [], cellOf),
    ...(raw.curves?.length ? { curves: renumberParts(raw.curves, lineEdges) } : {}),
    ...(raw.periodic?.length ? { periodic: renumberParts(raw.periodic, lineEdges) } : {}),
  };
  const midpoints = sideNodes && edgeMidpoints(straight, nodes, sideNodes);
  const mesh = midpoints ? { ...straight, midpoints } : straight;

  const strayLines = (raw.boundaries ?? []).map(
    ({ members }) => new Int32Array(members).filter((line) => lineEdges[line] < 0).length,
  );
  const duplicateCells = cellOf.length - cellCount;
  return { mesh, unusedNodes, reorientedCells, duplicateCells, strayLines, vertexOf, lineEdges };
}

function checkRaw({ nodes, triangles, sideNodes, lines = [], boundaries = [], regions = [] }: RawMesh): void {
  if (triangles.length === 0) throw new InputError("The mesh has no triangles.");
  const sidesFit = !sideNodes || sideNodes.length === triangles.length;
  if (nodes.length % 2 !== 0 || lines.length % 2 !== 0 || triangles.length % 3 !== 0 || !sidesFit) {
    throw new InputError("A mesh needs two numbers per node and per line, and three per triangle and for its sides.");
  }
  for (let i = 0; i < nodes.length; i++) {
    if (!Number.isFinite(nodes[i])) throw new InputError(`Node ${i >> 1} has the coordinate ${nodes[i]}.`);
  }
  checkIndices(triangles, 0, nodes.length / 2, "node");
  checkIndices(sideNodes ?? [], -1, nodes.length / 2, "node");
  checkIndices(lines, 0, nodes.length / 2, "node");
  for (const { members } of boundaries) checkIndices(members, 0, lines.length / 2, "line");
  for (const { members } of regions) checkIndices(members, 0, triangles.length / 3, "triangle");
}

function checkIndices(indices: ArrayLike<number>, lowest: number, count: number, noun: string): void {
  for (let i = 0; i < indices.length; i++) {
    if (Number.isInteger(indices[i]) && indices[i] >= lowest && indices[i] < count) continue;
    throw new InputError(`The mesh refers to ${noun} ${indices[i]}, but has ${count} of them, numbered from 0.`);
  }
}

/** Turns clockwise triangles round, in place, and counts them. */
function orient(nodes: Float64Array, triangles: Int32Array, sideNodes: Int32Array | undefined): number {
  let count = 0;
  for (let i = 0; i < triangles.length; i += 3) {
    const sign = orientation(nodes, triangles[i], triangles[i + 1], triangles[i + 2]);
    if (sign === 0) {
      throw new InputError(
        `The ${describeCell(nodes, triangles, i / 3)} is degenerate: it has no area. ` +
          "Look for repeated points or curves there, and mesh again.",
      );
    }
    if (sign > 0) continue;
    swap(triangles, i + 1, i + 2);
    if (sideNodes) swap(sideNodes, i, i + 2);
    count++;
  }
  return count;
}

/** Moves the first copy of each triangle to the front, in place, and says which cell each listed triangle became. */
function mergeDuplicates(
  triangles: Int32Array,
  sideNodes: Int32Array | undefined,
  nodeCount: number,
): { cellOf: Int32Array; cellCount: number } {
  const count = triangles.length / 3;
  const [a, b, c] = [new Int32Array(count), new Int32Array(count), new Int32Array(count)];
  for (let t = 0; t < count; t++) {
    let k = triangles[3 * t + 1] < triangles[3 * t] ? 1 : 0;
    if (triangles[3 * t + 2] < triangles[3 * t + k]) k = 2;
    a[t] = triangles[3 * t + k];
    b[t] = triangles[3 * t + ((k + 1) % 3)];
    c[t] = triangles[3 * t + ((k + 2) % 3)];
  }

  // Triangles that share a directed side but not the third corner overlap, and `connect` refuses them.
  const first = firstOccurrences(a, b, nodeCount);
  const cellOf = new Int32Array(count);
  let cellCount = 0;
  for (let t = 0; t < count; t++) {
    if (first[t] < t && c[first[t]] === c[t]) {
      cellOf[t] = cellOf[first[t]];
      continue;
    }
    if (cellCount < t) {
      triangles.copyWithin(3 * cellCount, 3 * t, 3 * t + 3);
      sideNodes?.copyWithin(3 * cellCount, 3 * t, 3 * t + 3);
    }
    cellOf[t] = cellCount++;
  }
  return { cellOf, cellCount };
}

/** Keeps the nodes that are corners. `vertexOf` is −1 for the others. */
function pickVertices(
  nodes: Float64Array,
  corners: Int32Array,
  sideNodes: Int32Array | undefined,
): { vertices: Float64Array; vertexOf: Int32Array; unusedNodes: number } {
  const [UNUSED, MIDDLE, CORNER] = [0, 1, 2];
  const role = new Uint8Array(nodes.length / 2);
  for (let k = 0; sideNodes && k < sideNodes.length; k++) if (sideNodes[k] >= 0) role[sideNodes[k]] = MIDDLE;
  for (let k = 0; k < corners.length; k++) role[corners[k]] = CORNER;

  const vertices = new Float64Array(nodes.length);
  const vertexOf = new Int32Array(role.length).fill(-1);
  let vertexCount = 0;
  let unusedNodes = 0;
  for (let node = 0; node < role.length; node++) {
    if (role[node] === UNUSED) unusedNodes++;
    if (role[node] !== CORNER) continue;
    vertices[2 * vertexCount] = nodes[2 * node];
    vertices[2 * vertexCount + 1] = nodes[2 * node + 1];
    vertexOf[node] = vertexCount++;
  }
  return { vertices: vertices.slice(0, 2 * vertexCount), vertexOf, unusedNodes };
}

function renumberParts<Part extends { readonly members: ArrayLike<number> }>(
  parts: readonly Part[],
  newIndex: Int32Array,
): (Part & { members: Int32Array })[] {
  return parts.flatMap((part) => {
    const sorted = gather(newIndex, new Int32Array(part.members)).sort();
    let count = 0;
    for (let i = 0; i < sorted.length; i++) {
      if (sorted[i] >= 0 && (count === 0 || sorted[i] !== sorted[count - 1])) sorted[count++] = sorted[i];
    }
    const members = sorted.slice(0, count);
    return members.length > 0 ? [{ ...part, members }] : [];
  });
}

function swap(values: Int32Array, i: number, j: number): void {
  const value = values[i];
  values[i] = values[j];
  values[j] = value;
}
