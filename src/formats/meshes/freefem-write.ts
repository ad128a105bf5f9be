import type { Mesh } from "../../mesh/mesh.js";
import { labelsOf } from "./labels.js";

/** A mesh as FreeFEM's `readmesh` takes it, and a note on each thing that the format cannot hold. */
export function writeFreeFem(mesh: Mesh): { content: string; notes: string[] } {
  const { vertexCount, cellCount, edgeCount, vertices, triangles, edges, edgeCells } = mesh;
  const { ofEdges, ofCells, notes } = labelsOf(mesh, "FreeFEM");
  if (mesh.midpoints) notes.push("FreeFEM has no curved edges: they are written as their chords.");

  // Untagged edges of the outline are listed too, because FreeFEM integrates over the listed edges alone.
  const edgeRows: string[] = [];
  const ofVertices = new Int32Array(vertexCount);
  for (let edge = 0; edge < edgeCount; edge++) {
    const label = ofEdges[edge];
    if (label === 0 && edgeCells[2 * edge + 1] >= 0) continue;
    const [from, to] = edges.subarray(2 * edge, 2 * edge + 2);
    edgeRows.push(`${from + 1} ${to + 1} ${label}\n`);
    for (const end of [from, to]) ofVertices[end] = Math.max(ofVertices[end], label);
  }

  const rows = [`${vertexCount} ${cellCount} ${edgeRows.length}\n`];
  for (let v = 0; v < vertexCount; v++) rows.push(`${vertices[2 * v]} ${vertices[2 * v + 1]} ${ofVertices[v]}\n`);
  for (let cell = 0, i = 0; cell < cellCount; cell++, i += 3) {
    rows.push(`${triangles[i] + 1} ${triangles[i + 1] + 1} ${triangles[i + 2] + 1} ${ofCells[cell]}\n`);
  }
  return { content: rows.join("") + edgeRows.join(""), notes };
}
