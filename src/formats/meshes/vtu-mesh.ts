import type { Mesh } from "../../mesh/mesh.js";
import { labelsOf } from "./labels.js";
import { dataArray, geometryPiece, unstructuredGrid, VTK_TYPE } from "../results/vtk-xml.js";

/**
 * A mesh as VTU: its triangles, then its tagged edges, with the cell fields "region" and "boundary". The notes say what
 * the format cannot hold.
 */
export function writeVtuMesh(mesh: Mesh): { content: Uint8Array; notes: string[] } {
  const { vertexCount, cellCount, vertices, triangles, edges, cellEdges, midpoints } = mesh;
  const { ofEdges, ofCells, notes } = labelsOf(mesh, "VTU");
  const tagged = ofEdges.map((_, edge) => edge).filter((edge) => ofEdges[edge] !== 0);
  const count = cellCount + tagged.length;

  const points = new Float64Array(vertices.length + (midpoints?.length ?? 0));
  points.set(vertices);
  points.set(midpoints ?? [], vertices.length);

  const nodes = new Int32Array(6 * cellCount + 3 * tagged.length);
  const offsets = new Int32Array(count);
  let end = 0;
  for (let cell = 0; cell < cellCount; cell++) {
    for (let k = 0; k < 3; k++) nodes[end++] = triangles[3 * cell + k];
    if (midpoints) for (let k = 0; k < 3; k++) nodes[end++] = vertexCount + cellEdges[3 * cell + k];
    offsets[cell] = end;
  }
  const [region, boundary] = [new Int32Array(count), new Int32Array(count)];
  region.set(ofCells);
  tagged.forEach((edge, i) => {
    for (let k = 0; k < 2; k++) nodes[end++] = edges[2 * edge + k];
    if (midpoints) nodes[end++] = vertexCount + edge;
    offsets[cellCount + i] = end;
    boundary[cellCount + i] = ofEdges[edge];
  });
  const types = new Uint8Array(count)
    .fill(midpoints ? VTK_TYPE.quadraticTriangle : VTK_TYPE.triangle, 0, cellCount)
    .fill(midpoints ? VTK_TYPE.quadraticEdge : VTK_TYPE.line, cellCount);

  const content = unstructuredGrid([
    geometryPiece(points, nodes.subarray(0, end), offsets, types),
    "<CellData>\n",
    ...dataArray('type="Int32" Name="region"', region),
    ...dataArray('type="Int32" Name="boundary"', boundary),
    "</CellData>\n</Piece>\n",
  ]);
  return { content, notes };
}
