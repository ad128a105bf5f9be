import { boundaryEdges } from "../../mesh/boundaries.js";
import type { BuiltMesh } from "../../mesh/build.js";
import { describePoints } from "../../mesh/describe.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { MeshDraft } from "./draft.js";
import { Groups } from "./groups.js";

/** One end of an edge is a corner if the outline turns more there than at the other end, by this many radians. */
const CORNER = Math.PI / 12;

/** Has a draft take its boundaries from the markers of its nodes, for a file that marks no edges. */
export function tagByVertices(draft: MeshDraft): void {
  const markers = draft.nodes.markers.values();
  if (markers.every((marker) => marker === 0)) return;
  if (draft.tagSidesByMiddle(markers)) return;
  draft.notes.add("Took the boundaries from the markers of the vertices, because no edge has one.");
  draft.complete = (built) => withBoundaries(built, markers, draft.notes);
}

/**
 * A vertex where two boundaries meet has the marker of only one. So an edge whose ends differ takes the marker of the
 * end that is no corner, and stays untagged if that cannot be told.
 */
function withBoundaries({ mesh, vertexOf }: BuiltMesh, ofNodes: Float64Array, notes: Set<string>): Mesh {
  const { vertices, edges } = mesh;
  const markers = new Float64Array(mesh.vertexCount);
  vertexOf.forEach((vertex, node) => {
    if (vertex >= 0) markers[vertex] = ofNodes[node];
  });

  const outer = boundaryEdges(mesh);
  const turning = new Float64Array(mesh.vertexCount);
  for (const edge of outer) {
    const [from, to] = edges.subarray(2 * edge, 2 * edge + 2);
    const heading = Math.atan2(vertices[2 * to + 1] - vertices[2 * from + 1], vertices[2 * to] - vertices[2 * from]);
    turning[from] += heading;
    turning[to] -= heading;
  }
  const turn = (vertex: number): number => Math.acos(Math.cos(turning[vertex]));

  const groups = new Groups();
  const unclear: number[] = [];
  for (const edge of outer) {
    const [from, to] = edges.subarray(2 * edge, 2 * edge + 2);
    const sharper = turn(from) - turn(to);
    if (markers[from] === markers[to] || Math.abs(sharper) > CORNER) groups.add(markers[sharper > 0 ? to : from], edge);
    else unclear.push(edge);
  }
  if (unclear.length > 0) {
    const first = describePoints(vertices, edges.subarray(2 * unclear[0], 2 * unclear[0] + 2));
    const others = unclear.length > 1 ? `, and ${unclear.length - 1} more like it` : "";
    notes.add(`Left the edge ${first} untagged${others}: its ends have different markers. Export marked edges too.`);
  }
  return { ...mesh, boundaries: groups.parts() };
}
