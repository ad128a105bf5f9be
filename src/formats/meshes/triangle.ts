import { InputError } from "../../errors.js";
import { checkCellCount, checkNodeCount } from "../../mesh/limits.js";
import { MeshDraft, type Shape } from "./draft.js";
import { quadrilaterals, volumeCells } from "./refusals.js";
import { expectEnd, expectRow, readHeader, rowLength } from "../text/rows.js";
import { type Scanner, truncated } from "../text/scanner.js";
import { type Companions, OpenFile, type Source } from "../text/source.js";
import { tagByVertices } from "./vertex-markers.js";

export const TRIANGLE_EXTENSIONS: readonly string[] = [".node", ".ele", ".poly", ".edge"];

const LINE: Shape = { dimension: 1, nodeCount: 2 };

/** A file whose header has been read. Triangle lets all but the first of its numbers be left out. */
interface Part {
  readonly file: OpenFile;
  readonly header: readonly number[];
}

/** Reads the mesh to which a file of Triangle's belongs, and returns the name of the format. */
export function readTriangle(name: string, companions: Companions, draft: MeshDraft): string {
  const [node, ele, poly, edge] = TRIANGLE_EXTENSIONS.map((extension) => open(companions(extension)));
  // A .poly file that counts no vertices leaves them to the .node file.
  const outline = poly && poly.header[0] > 0 ? poly : undefined;
  const vertices = node ?? outline;
  if (!ele) {
    throw new InputError(
      `${name}: There is no .ele file of the same name beside it, so there are no triangles. If this is Triangle's ` +
        'input, mesh it with "triangle -pq" and name the result, which ends in .1.ele.',
    );
  }
  if (!vertices) {
    throw new InputError(`${name}: There is no .node file of the same name beside it. Keep Triangle's files together.`);
  }
  ele.file.scan(() => checkCellCount(ele.header[0]));

  vertices.file.scan((scanner) => readVertices(scanner, vertices.header, draft));
  node?.file.scan(expectEnd);
  ele.file.scan((scanner) => readTriangles(scanner, ele.header, draft));

  let isMarked = false;
  if (outline && outline.header[0] !== vertices.header[0]) {
    draft.notes.add(`Ignored ${outline.file.name}, which has other vertices than the mesh.`);
  } else if (poly) {
    if (node && outline) poly.file.scan((scanner) => readVertices(scanner, poly.header, new MeshDraft()));
    isMarked = poly.file.scan((scanner) => readSegments(scanner, draft));
  }
  if (edge) {
    isMarked = edge.file.scan((scanner) => readLines(scanner, edge.header, draft)) || isMarked;
    edge.file.scan(expectEnd);
  }
  if (!isMarked) tagByVertices(draft);
  return "Triangle";
}

function open(source: Source | undefined): Part | undefined {
  if (!source) return undefined;
  const file = new OpenFile(source);
  return { file, header: file.scan(expectHeader) };
}

function expectHeader(scanner: Scanner): number[] {
  const header = readHeader(scanner);
  if (header) return header;
  throw rowLength(scanner) === 0
    ? truncated("a line of counts")
    : new InputError("Expected a line of counts, as Triangle writes it. Export the mesh again.");
}

function readVertices(scanner: Scanner, header: readonly number[], { nodes }: MeshDraft): void {
  const [count, dimension = 2, attributes = 0, markers = 0] = header;
  checkNodeCount(count);
  if (dimension !== 2 && dimension !== 3) throw wrongHeader(`a dimension of ${dimension}`, "2");
  const extras = attributes + markerCount(markers);
  for (let i = 0; i < count; i++) {
    expectRow(scanner, 1 + dimension + extras, "a vertex");
    nodes.addTag(scanner.count());
    nodes.addCoordinates(scanner.real(), scanner.real(), dimension === 3 ? scanner.real() : 0);
    for (let k = 0; k < attributes; k++) scanner.advance();
    nodes.markers.push(markers > 0 ? scanner.integer() : 0);
  }
}

/** The last attribute is the region, because that is where "triangle -A" puts it. */
function readTriangles(scanner: Scanner, header: readonly number[], draft: MeshDraft): void {
  const [count, nodeCount = 3, attributes = 0] = header;
  if (nodeCount === 4 || nodeCount === 10) {
    const z = draft.nodes.z.values();
    if (z.some((value) => value !== z[0])) throw volumeCells();
    if (nodeCount === 4) throw quadrilaterals();
  }
  if (nodeCount !== 3 && nodeCount !== 6) throw wrongHeader(`${nodeCount} nodes per triangle`, "3 or 6");

  const shape: Shape = { dimension: 2, nodeCount, isOpposite: true };
  const regions: number[] = [];
  for (let i = 0; i < count; i++) {
    expectRow(scanner, 1 + nodeCount + attributes, "a triangle");
    draft.readElement(scanner, shape, scanner.count());
    for (let k = 1; k < attributes; k++) scanner.advance();
    if (attributes > 0) regions.push(scanner.real());
  }
  expectEnd(scanner);
  if (regions.every(Number.isSafeInteger)) regions.forEach((region, index) => draft.regions.add(region, index));
  else draft.notes.add("Ignored the attributes of the triangles: only whole numbers can stand for regions.");
}

/** The holes and regions after the segments matter only to the mesher. */
function readSegments(scanner: Scanner, draft: MeshDraft): boolean {
  const isMarked = readLines(scanner, expectHeader(scanner), draft);
  if (rowLength(scanner) > 0) expectRow(scanner, 1, "the count of holes");
  return isMarked;
}

/** Reads segments or edges, and says whether any has a marker. */
function readLines(scanner: Scanner, [count, markers = 0]: readonly number[], draft: MeshDraft): boolean {
  const length = 3 + markerCount(markers);
  let isMarked = false;
  for (let i = 0; i < count; i++) {
    expectRow(scanner, length, "an edge");
    const index = draft.readElement(scanner, LINE, scanner.count());
    const marker = markers > 0 ? scanner.integer() : 0;
    draft.boundaries.add(marker, index);
    isMarked ||= marker !== 0;
  }
  return isMarked;
}

function markerCount(count: number): number {
  if (count > 1) throw wrongHeader(`${count} boundary markers`, "0 or 1");
  return count;
}

function wrongHeader(found: string, wanted: string): InputError {
  return new InputError(`The header declares ${found}, not ${wanted}. Correct it, or export the mesh again.`);
}
