import { InputError } from "../../errors.js";
import { checkCellCount, checkNodeCount } from "../../mesh/limits.js";
import type { MeshDraft, Shape } from "./draft.js";
import { highOrder, volumeCells } from "./refusals.js";
import { type Scanner, truncated } from "../text/scanner.js";

const [SPACE, HASH, NINE] = [0x20, 0x23, 0x39];

const SHAPES = new Map<string, Shape>([
  ["edges", { dimension: 1, nodeCount: 2 }],
  ["edgesp2", { dimension: 1, nodeCount: 3 }],
  ["triangles", { dimension: 2, nodeCount: 3 }],
  ["trianglesp2", { dimension: 2, nodeCount: 6 }],
  ["quadrilaterals", { dimension: 2, nodeCount: 4 }],
  ["quadrangles", { dimension: 2, nodeCount: 4 }],
  ["quadrilateralsq2", { dimension: 2, nodeCount: 9 }],
]);

const REFUSED: readonly (readonly [RegExp, () => InputError])[] = [
  [/^(tetrahedra|hexahedra|prisms|pyramids|pentahedra)([pq]\d)?$/, volumeCells],

  [/^(trianglesp|quadrilateralsq)[3-9]$/, highOrder],
  [
    /^(trianglesp|quadrilateralsq)2ordering$/,
    () => new InputError("A custom order of nodes is not supported. Export without it."),
  ],
];

interface Section {
  /** In lower case. */
  readonly keyword: string;
  /** The position just after the keyword. */
  readonly position: number;
}

/** Reads a Medit text file from just after its "MeshVersionFormatted", and returns the name of the format. */
export function readMedit(scanner: Scanner, draft: MeshDraft): string {
  const sections = findSections(scanner);
  const hasEnd = sections.at(-1)?.keyword === "end";
  if (!hasEnd) draft.notes.add("The file has no End keyword, so it may be incomplete.");

  /** Moves to a section that must be there. */
  const open = (name: string): void => {
    const section = sections.find(({ keyword }) => keyword === name.toLowerCase());
    scanner.start = scanner.position = section?.position ?? scanner.bytes.length;
    if (section) return;
    throw hasEnd ? new InputError(`The file has no ${name} section. Export the mesh again.`) : truncated(name);
  };
  open("Dimension");
  const dimension = scanner.count();
  if (dimension !== 2 && dimension !== 3) throw scanner.unexpected("a dimension of 2 or 3");
  open("Vertices");
  readVertices(scanner, draft, dimension);

  for (const [pattern, refusal] of REFUSED) {
    for (const { keyword, position } of sections) {
      scanner.position = position;
      if (pattern.test(keyword) && scanner.count() > 0) throw refusal();
    }
  }
  for (const { keyword, position } of sections) {
    const shape = SHAPES.get(keyword);
    scanner.position = position;
    if (shape) readElements(scanner, draft, shape);
  }
  if (!hasEnd && !sections.some(({ keyword }) => SHAPES.get(keyword)?.dimension === 2)) open("Triangles");
  return "Medit text";
}

/** Binary Medit files start with the integer 1 and a version from 1 to 4, in either byte order. */
export function isBinaryMedit(bytes: Uint8Array): boolean {
  return /^(1,0,0,0,[1-4],0,0,0|0,0,0,1,0,0,0,[1-4])$/.test(bytes.subarray(0, 8).join());
}

/** Sections may come in any order, and there are scores of kinds, so the keywords, and the sizes, are found first. */
function findSections(scanner: Scanner): Section[] {
  const sections: Section[] = [];
  while (sections.at(-1)?.keyword !== "end" && skipNumbers(scanner)) {
    if (!atKeyword(scanner)) continue;
    const keyword = scanner.token().toLowerCase();
    sections.push({ keyword, position: scanner.position });
    if (keyword === "vertices") checkNodeCount(scanner.count());
    if (SHAPES.get(keyword)?.dimension === 2) checkCellCount(scanner.count());
  }
  return sections;
}

/** Steps over the next token that may be no number, and says whether there was one. */
function skipNumbers(scanner: Scanner): boolean {
  const { bytes, position } = scanner;
  let i = position;
  while (i < bytes.length && bytes[i] <= NINE && bytes[i] !== HASH) i++;
  while (i > position && bytes[i - 1] > SPACE) i--;
  scanner.position = i;
  return scanner.advance();
}

function readVertices(scanner: Scanner, draft: MeshDraft, dimension: number): void {
  const count = scanner.count();
  for (let tag = 1; tag <= count; tag++) {
    draft.nodes.addTag(tag);
    draft.nodes.addCoordinates(scanner.real(), scanner.real(), dimension === 3 ? scanner.real() : 0);
    scanner.integer();
  }
  closeSection(scanner);
}

/** Each element is followed by its label. */
function readElements(scanner: Scanner, draft: MeshDraft, shape: Shape): void {
  const count = scanner.count();
  const tags = new Float64Array(shape.nodeCount);
  let empty = 0;
  for (let i = 0; i < count; i++) {
    for (let k = 0; k < tags.length; k++) tags[k] = scanner.count();
    const label = scanner.integer();
    // Some programs leave rows of zeros where they reserved more than they used.
    if (tags[0] === 0 && tags.every((tag) => tag === 0)) empty++;
    else draft.addElement(shape, tags, 0, label);
  }
  if (empty > 0) draft.notes.add(`Skipped ${empty} empty row${empty === 1 ? "" : "s"}, whose nodes are all 0.`);
  closeSection(scanner);
}

/** Numbers left over mean that the count was too low, and part of the mesh would be lost. */
function closeSection(scanner: Scanner): void {
  if (scanner.advance() && !atKeyword(scanner)) throw scanner.unexpected("a keyword");
}

function atKeyword({ bytes, start }: Scanner): boolean {
  const lowerCase = bytes[start] | 0x20;
  return lowerCase >= 0x61 && lowerCase <= 0x7a;
}
