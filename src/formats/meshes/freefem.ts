import { checkCellCount, checkNodeCount } from "../../mesh/limits.js";
import type { MeshDraft, Shape } from "./draft.js";
import { expectEnd, expectRow } from "../text/rows.js";
import type { Scanner } from "../text/scanner.js";
import { tagByVertices } from "./vertex-markers.js";

/** Reads a FreeFEM mesh from just after its header, and returns the name of the format. Each row ends in a label. */
export function readFreeFem(scanner: Scanner, draft: MeshDraft, header: readonly number[]): string {
  const [vertexCount, triangleCount, edgeCount] = header;
  checkNodeCount(vertexCount);
  checkCellCount(triangleCount);

  for (let tag = 1; tag <= vertexCount; tag++) {
    expectRow(scanner, 3, "a vertex");
    draft.nodes.addTag(tag);
    draft.nodes.addCoordinates(scanner.real(), scanner.real(), 0);
    draft.nodes.markers.push(scanner.integer());
  }
  readElements(scanner, draft, triangleCount, { dimension: 2, nodeCount: 3 });
  readElements(scanner, draft, edgeCount, { dimension: 1, nodeCount: 2 });
  expectEnd(scanner);
  if (edgeCount === 0) tagByVertices(draft);
  return "FreeFEM";
}

function readElements(scanner: Scanner, draft: MeshDraft, count: number, shape: Shape): void {
  const groups = draft.groups(shape.dimension);
  for (let i = 0; i < count; i++) {
    expectRow(scanner, shape.nodeCount + 1, shape.dimension === 2 ? "a triangle" : "an edge");
    const index = draft.readElement(scanner, shape, 0);
    const label = scanner.integer();
    groups?.add(label, index);
  }
}
