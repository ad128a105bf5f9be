import { InputError } from "../../errors.js";
import { isVtk } from "../vtk/read.js";
import { foreignFormat, headText } from "./foreign.js";
import { unsupportedGmshVersion } from "./gmsh.js";
import { isBinaryMedit } from "./medit.js";
import { readHeader, rowLength } from "../text/rows.js";
import { Scanner } from "../text/scanner.js";
import { TRIANGLE_EXTENSIONS } from "./triangle.js";

export type FileKind =
  | { readonly format: "gmsh" | "medit" | "su2" | "vtk" | "fluent" }
  | { readonly format: "freefem"; readonly header: readonly number[] }
  /** The extension that Triangle gives to this one of its files. */
  | { readonly format: "triangle"; readonly extension: string };

/** How far into a file, past any title or comments, the mark of its format may lie. */
export const HEADER_BYTES: number = 1 << 16;

/** Tells the format of a mesh file, and moves the scanner past the keyword or the header that shows it. */
export function identify(scanner: Scanner, fileName: string): FileKind {
  const { bytes } = scanner;
  if (isBinaryMedit(bytes)) {
    throw new InputError("Binary Medit files (.meshb) are not supported. Save the mesh as text (.mesh).");
  }
  const head = new Scanner(bytes.subarray(0, HEADER_BYTES));
  if (bytes.length <= HEADER_BYTES && rowLength(head) === 0) {
    throw new InputError("The file is empty. Export the mesh again.");
  }
  const kind = byKeyword(head) ?? byMark(headText(bytes, HEADER_BYTES)) ?? byShape(head, fileName);
  if (!kind) {
    throw new InputError(
      "The format is not recognised. Use a mesh from Gmsh, which starts with $MeshFormat, from Medit, which starts " +
        "with MeshVersionFormatted, from FreeFEM or Triangle, which start with a line of counts, or an SU2, VTK, " +
        "VTU or Fluent file.",
    );
  }
  [scanner.start, scanner.position] = [head.start, head.position];
  return kind;
}

function byKeyword(head: Scanner): FileKind | undefined {
  for (let word = head.word(); word !== ""; word = head.word()) {
    if (word === "$MeshFormat") return { format: "gmsh" };
    if (word === "$NOD") throw unsupportedGmshVersion(1);
    if (word.toLowerCase() === "meshversionformatted") return { format: "medit" };
  }
  return undefined;
}

function byMark(head: string): FileKind | undefined {
  if (isVtk(head)) return { format: "vtk" };
  if (/^[ \t]*NDIME[ \t]*=/im.test(head)) return { format: "su2" };
  if (/^\s*\(\d+[\s(]/.test(head) && /\((2\s+[23]\s*\)|10\s*\()/.test(head)) return { format: "fluent" };
  const refusal = foreignFormat(head);
  if (refusal) throw refusal;
  return undefined;
}

/** The formats without keywords differ in the lengths of their header and their first row. */
function byShape(head: Scanner, fileName: string): FileKind | undefined {
  head.position = 0;
  const header = readHeader(head);
  if (!header) return undefined;
  const { start, position } = head;
  const length = rowLength(head);
  [head.start, head.position] = [start, position];

  // Triangle's files look alike, and their headers may be cut short, so the extension tells them apart if it can.
  const extension = TRIANGLE_EXTENSIONS.find((known) => fileName.toLowerCase().endsWith(known));
  const isFreeFem = header.length === 3 && length === 3 && header[1] !== 2;
  if (extension && !isFreeFem) return { format: "triangle", extension };
  if (header.length === 4) return { format: "triangle", extension: header[0] > 0 ? ".node" : ".poly" };
  if (header.length !== 3) return undefined;
  const [, nodeCount, attributes] = header;
  if (nodeCount >= 3 && length === 1 + nodeCount + attributes) return { format: "triangle", extension: ".ele" };
  if (length === 4) throw new InputError("The mesh is 3D: its vertices have three coordinates. Use a plane mesh.");
  return { format: "freefem", header };
}
