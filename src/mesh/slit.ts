import { Partition } from "../linalg/partition.js";
import { boundaryEdges } from "./boundaries.js";
import { connect } from "./connect.js";
import type { Mesh } from "./mesh.js";

const origins = new WeakMap<Mesh, Mesh>();

/**
 * The mesh cut open along some edges, so that each side has its own vertices but at a free end. Cells keep their
 * numbers, and a part that held an edge holds both its sides. A lone edge with two free ends stays closed.
 */
export function slitMesh(mesh: Mesh, along: Iterable<number>): Mesh {
  const { edges, edgeCells, cellEdges } = mesh;
  const cut = new Set([...along].filter((edge) => edgeCells[2 * edge + 1] >= 0));
  if (cut.size === 0) return mesh;
  const { vertices, triangles } = separateVertices(mesh, cut);
  if (vertices.length === 2 * mesh.vertexCount) return mesh;
  const { lineEdges: _, ...connectivity } = connect(vertices, triangles, new Int32Array(0));
  const parent = new Int32Array(connectivity.edgeCount);
  connectivity.cellEdges.forEach((edge, side) => (parent[edge] = cellEdges[side]));
  const copies = new Int32Array(edges.length).fill(-1);
  parent.forEach((old, edge) => (copies[2 * old + Number(copies[2 * old] >= 0)] = edge));
  const renumbered = <Part extends { readonly members: Int32Array }>(part: Part): Part => ({
    ...part,
    members: Int32Array.from([...part.members].flatMap((old) => [copies[2 * old], copies[2 * old + 1]]))
      .filter((edge) => edge >= 0)
      .sort(),
  });
  const { midpoints, curves, periodic } = mesh;
  const slit: Mesh = {
    ...mesh,
    ...connectivity,
    vertexCount: vertices.length / 2,
    vertices,
    triangles,
    boundaries: mesh.boundaries.map(renumbered),
    ...(midpoints && {
      midpoints: new Float64Array(2 * parent.length).map((_, i) => midpoints[2 * parent[i >> 1] + (i & 1)]),
    }),
    ...(curves && { curves: curves.map(renumbered) }),
    ...(periodic && { periodic: periodic.map(renumbered) }),
  };
  origins.set(slit, mesh);
  return slit;
}

/** Whether a mesh is another, or was made by slitting it. */
export const isSlitOf = (mesh: Mesh, origin: Mesh): boolean => mesh === origin || origins.get(mesh) === origin;

/** Gives a vertex to each fan of cells that the cut leaves around it. */
function separateVertices(mesh: Mesh, cut: ReadonlySet<number>): Pick<Mesh, "vertices" | "triangles"> {
  const { edges, edgeCells } = mesh;
  const onCut = new Set([...cut].flatMap((edge) => [edges[2 * edge], edges[2 * edge + 1]]));
  const fans = new Partition(mesh.triangles.length);
  edges.forEach((vertex, end) => {
    const edge = end >> 1;
    if (!onCut.has(vertex) || cut.has(edge) || edgeCells[2 * edge + 1] < 0) return;
    const [left, right] = [0, 1].map((side) => mesh.triangles.indexOf(vertex, 3 * edgeCells[2 * edge + side]));
    fans.join(left, right);
  });
  const fanOf = fans.leaders();
  const vertexOf = new Map<number, number>();
  const taken = new Set<number>();
  const added: number[] = [];
  const triangles = mesh.triangles.map((vertex, corner) => {
    if (!onCut.has(vertex)) return vertex;
    let own = vertexOf.get(fanOf[corner]);
    if (own === undefined) {
      own = taken.has(vertex) ? mesh.vertexCount + added.length / 2 : vertex;
      if (own !== vertex) added.push(mesh.vertices[2 * vertex], mesh.vertices[2 * vertex + 1]);
      taken.add(vertex);
      vertexOf.set(fanOf[corner], own);
    }
    return own;
  });
  const vertices = new Float64Array(mesh.vertices.length + added.length);
  vertices.set(mesh.vertices);
  vertices.set(added, mesh.vertices.length);
  return { vertices, triangles };
}

/** For each edge on a slit, the edge on its other side. */
export function twinEdges(mesh: Mesh): Map<number, number> {
  const { vertices, edges } = mesh;
  const place = (end: number): string => `${vertices[2 * edges[end]]} ${vertices[2 * edges[end] + 1]}`;
  const seen = new Map<string, number>();
  const twins = new Map<number, number>();
  for (const edge of boundaryEdges(mesh)) {
    const [from, to] = [place(2 * edge), place(2 * edge + 1)];
    const twin = seen.get(`${to} ${from}`);
    if (twin === undefined) seen.set(`${from} ${to}`, edge);
    else twins.set(edge, twin).set(twin, edge);
  }
  return twins;
}
