import { draftMesh } from "./build.js";
import { nodeAt } from "./flat-cell.js";
import type { Mesh, MeshCurve } from "./mesh.js";

/** Three corner nodes, then the middle nodes of sides 0, 1 and 2. */
export type Triangle = readonly [number, number, number, number, number, number];

/** A cell counts as stretched if its height is under this fraction of its side on a curve. */
const STRETCHED = 0.1;
/** The fraction of a stretched cell's height by which a node may move to the curve without folding a child. */
const GREATEST_SNAP = 1 / 16;

/**
 * A finer mesh under construction. Split edges gain their middle node as a vertex. New middle nodes follow the parent's
 * quadratic map, so that its children tile it and cannot fold, or else the true curve where the mesh knows it.
 */
export class Subdivision {
  private readonly mesh: Mesh;
  private readonly isSplit: Uint8Array;
  private readonly nodes: number[];
  /** The middle node of each edge's first half; that of its second half follows it. */
  private readonly firstHalf: Int32Array;
  private readonly triangles: number[] = [];
  private readonly sideNodes: number[] = [];
  private readonly firstChild: Int32Array;

  constructor(mesh: Mesh, isSplit: Uint8Array) {
    const { vertices, edges, edgeCount, midpoints } = mesh;
    this.mesh = mesh;
    this.isSplit = isSplit;
    this.firstHalf = new Int32Array(edgeCount);
    this.firstChild = new Int32Array(mesh.cellCount + 1);
    const nodes = (this.nodes = Array.from(vertices));
    for (let k = 0; k < 2 * edgeCount; k++) {
      const axis = k & 1;
      nodes.push(
        midpoints?.[k] ?? (vertices[2 * edges[k - axis] + axis] + vertices[2 * edges[k - axis + 1] + axis]) / 2,
      );
    }
    const curveOf = new Map<number, MeshCurve>();
    for (const curve of mesh.curves ?? []) for (const edge of curve.members) curveOf.set(edge, curve);
    for (let edge = 0; edge < edgeCount; edge++) {
      if (!isSplit[edge]) continue;
      const [a, b, m] = [edges[2 * edge], edges[2 * edge + 1], mesh.vertexCount + edge];
      this.firstHalf[edge] = this.quarter(a, m, b, curveOf.get(edge));
      this.quarter(b, m, a, curveOf.get(edge));
    }
  }

  /** A cell of the coarse mesh, turned so that the given side comes first. */
  parent(cell: number, side: number = 0): Triangle {
    const { triangles, cellEdges, vertexCount } = this.mesh;
    const [i, j, k] = [3 * cell + side, 3 * cell + ((side + 1) % 3), 3 * cell + ((side + 2) % 3)];
    const V = vertexCount;
    return [triangles[i], triangles[j], triangles[k], V + cellEdges[i], V + cellEdges[j], V + cellEdges[k]];
  }

  /** Whether a node is the middle of a coarse edge that is split. */
  splitsAt(node: number): boolean {
    return this.isSplit[node - this.mesh.vertexCount] === 1;
  }

  /** The node between the middle of a split edge and one of its ends. */
  between(middle: number, end: number): number {
    const edge = middle - this.mesh.vertexCount;
    return this.firstHalf[edge] + (this.mesh.edges[2 * edge] === end ? 0 : 1);
  }

  /** A new node halfway from the middle of side 0 to vertex 2, which is also halfway between the other two middles. */
  inner([a, b, , ab, bc, ca]: Triangle): number {
    const { nodes } = this;
    const at = (d: number): number =>
      (nodes[2 * bc + d] + nodes[2 * ca + d]) / 2 + nodes[2 * ab + d] / 4 - (nodes[2 * a + d] + nodes[2 * b + d]) / 8;
    return nodes.push(at(0), at(1)) / 2 - 1;
  }

  /** Cells must be given their children in order. */
  addChild(cell: number, [a, b, c, ab, bc, ca]: Triangle): void {
    this.firstChild[cell + 1] = this.triangles.push(a, b, c) / 3;
    this.sideNodes.push(ab, bc, ca);
  }

  /** The finer mesh, unchecked. */
  finish(): Mesh {
    const { mesh, firstChild } = this;
    const lines: number[] = [];
    const linesOf = (edge: number): number[] => {
      const [a, b, m] = [mesh.edges[2 * edge], mesh.edges[2 * edge + 1], mesh.vertexCount + edge];
      const first = lines.length / 2;
      lines.push(...(this.isSplit[edge] ? [a, m, m, b] : [a, b]));
      return this.isSplit[edge] ? [first, first + 1] : [first];
    };
    const childrenOf = (cell: number): number[] =>
      Array.from({ length: firstChild[cell + 1] - firstChild[cell] }, (_, i) => firstChild[cell] + i);
    const inherit = <Part extends { readonly members: Int32Array }>(
      parts: readonly Part[] = [],
      heirs: (member: number) => number[],
    ): (Omit<Part, "members"> & { members: number[] })[] =>
      parts.map((part) => ({ ...part, members: [...part.members].flatMap(heirs) }));
    const fine = draftMesh({
      nodes: this.nodes,
      triangles: this.triangles,
      sideNodes: mesh.midpoints && this.sideNodes,
      lines,
      boundaries: inherit(mesh.boundaries, linesOf),
      curves: inherit(mesh.curves, linesOf),
      periodic: inherit(mesh.periodic, linesOf),
      regions: inherit(mesh.regions, childrenOf),
    });
    return mesh.isAxisymmetric ? { ...fine, isAxisymmetric: true } : fine;
  }

  private quarter(near: number, middle: number, far: number, curve?: MeshCurve): number {
    const { nodes } = this;
    const onParabola = (d: number): number =>
      (3 * nodes[2 * near + d] + 6 * nodes[2 * middle + d] - nodes[2 * far + d]) / 8;
    const point = curve?.halfway(nodes[2 * near], nodes[2 * near + 1], nodes[2 * middle], nodes[2 * middle + 1]);
    const x = onParabola(0);
    const y = onParabola(1);
    const snaps = point && this.hasRoom(near, middle, far, point[0] - x, point[1] - y);
    return (snaps ? nodes.push(...point) : nodes.push(x, y)) / 2 - 1;
  }

  /** Whether a quarter point of an edge may move by (dx, dy). Rough curves stray too far for the thinnest layers. */
  private hasRoom(near: number, middle: number, far: number, dx: number, dy: number): boolean {
    const { mesh } = this;
    const cell = mesh.edgeCells[2 * (middle - mesh.vertexCount)];
    const apex = mesh.triangles.subarray(3 * cell, 3 * cell + 3).reduce((sum, vertex) => sum + vertex) - near - far;
    const [[x, y], m, b, c] = [near, middle, far, apex].map((node) => nodeAt(mesh, node));
    const length = Math.hypot(b[0] - x, b[1] - y);
    const height = Math.abs((b[0] - x) * (c[1] - y) - (b[1] - y) * (c[0] - x)) / length;
    const across = Math.abs((m[0] - x) * dy - (m[1] - y) * dx) / Math.hypot(m[0] - x, m[1] - y);
    return height > STRETCHED * length || across < GREATEST_SNAP * height;
  }
}
