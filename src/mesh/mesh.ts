/** A tagged set of edges or of cells. Sets may overlap. Each has a name, a number, or both. */
export interface MeshPart {
  readonly name?: string;
  readonly number?: number;
  /** Edge or cell indices, ascending. */
  readonly members: Int32Array;
}

/** Edges that stand for one smooth curve. */
export interface MeshCurve {
  /** Ascending. */
  readonly members: Int32Array;
  /** The point of the curve halfway between two of its points that lie close together. */
  readonly halfway: (x0: number, y0: number, x1: number, y1: number) => readonly [number, number];
}

/** Boundary edges that come in pairs, each the other moved by the same shift. */
export interface PeriodicLink {
  /** The edges of both sides, ascending. */
  readonly members: Int32Array;
  readonly shift: readonly [number, number];
}

/**
 * A conforming triangle mesh in flat arrays.
 *
 * Triangles run counter-clockwise. Side k of a triangle joins its vertices k and k + 1 (mod 3). An edge runs as its
 * first cell traverses it, so that cell lies to its left, and the outward normal of a boundary edge points right.
 */
export interface Mesh {
  readonly vertexCount: number;
  readonly edgeCount: number;
  readonly cellCount: number;
  /** x and y of each vertex. */
  readonly vertices: Float64Array;
  /** Three vertices per cell. */
  readonly triangles: Int32Array;
  /** Two vertices per edge. */
  readonly edges: Int32Array;
  /** The edge on each of a cell's three sides. */
  readonly cellEdges: Int32Array;
  /** Two cells per edge; the second is −1 on the boundary. */
  readonly edgeCells: Int32Array;
  /** x and y of each edge's middle node, through which the edge is a parabola. Absent if all edges are straight. */
  readonly midpoints?: Float64Array;
  /** Tagged sets of edges. They need not cover the boundary, and may hold interior edges. */
  readonly boundaries: readonly MeshPart[];
  /** Tagged sets of cells. */
  readonly regions: readonly MeshPart[];
  /** Set if the mesh is a strip of height 1 that stands for an interval, with fields that depend on x alone. */
  readonly isInterval?: boolean;
  /** @internal Set if the mesh stands for a domain of revolution about the x axis. */
  readonly isAxisymmetric?: boolean;
  /** @internal The true curves, where they are known. Refinement puts new nodes on them. */
  readonly curves?: readonly MeshCurve[];
  /** @internal The periodic pairs that the mesh was made with. */
  readonly periodic?: readonly PeriodicLink[];
  /** @internal Set if the mesh was made by bisection, so that vertex 2 of each cell is its newest. */
  readonly isBisected?: boolean;
}
