import { InputError } from "../../errors.js";
import { checkElementCount, MAX_ELEMENTS } from "../../mesh/limits.js";
import { BinaryNumbers } from "../text/binary-numbers.js";
import type { MeshDraft } from "./draft.js";
import { gmsh2Sections } from "./gmsh-2.js";
import { gmsh4Sections } from "./gmsh-4.js";
import { type GmshLink, withPeriodicLinks } from "./gmsh-periodic.js";
import { type Numbers, type Scanner, truncated } from "../text/scanner.js";

/** In bytes. */
const SHORTEST_ELEMENT = 8;

/** Reads a Gmsh file from just after its "$MeshFormat", and returns the name of the format. */
export function readGmsh(scanner: Scanner, draft: MeshDraft): string {
  const version = scanner.real();
  const isBinary = scanner.count() !== 0;
  const dataSize = scanner.count();
  if (version !== 2.2 && version !== 4.1) throw unsupportedGmshVersion(version);
  const numbers = isBinary ? openBinary(scanner, version, dataSize) : scanner;
  closeSection(scanner, "MeshFormat");
  checkElementsAhead(scanner, numbers, version);

  const links: GmshLink[] = [];
  const sections = (version === 2.2 ? gmsh2Sections : gmsh4Sections)(scanner, numbers, draft, links);
  sections.set("PhysicalNames", () => readNames(scanner, draft));
  let hasElements = false;
  for (let word = scanner.word(); word !== ""; word = scanner.word()) {
    if (!word.startsWith("$")) throw scanner.unexpected("a section such as $Nodes");
    const name = word.slice(1);
    const read = sections.get(name);
    if (read) {
      readSection(scanner, name, read);
    } else if (!scanner.skipPast(`$End${name}`)) {
      throw truncated("the end of the section that starts here");
    }
    if (name === "Elements") hasElements = true;
  }
  if (!hasElements) throw truncated("an $Elements section");
  if (links.length > 0) draft.complete = (built) => withPeriodicLinks(links, draft, built);
  return `Gmsh ${version} ${isBinary ? "binary" : "text"}`;
}

export function unsupportedGmshVersion(version: number): InputError {
  return new InputError(
    `Gmsh format ${version.toFixed(1)} is not supported, only 2.2 and 4.1. ` +
      'Convert the file with "gmsh old.msh -save -format msh41 -o new.msh".',
  );
}

/** The header of a binary file ends with the integer 1, which shows the byte order. */
function openBinary(scanner: Scanner, version: number, dataSize: number): Numbers {
  // The data size is that of a double in 2.2, and that of a count in 4.1.
  if (dataSize !== 8 && (dataSize !== 4 || version === 2.2)) throw scanner.unexpected("a data size of 8");
  scanner.restOfLine();
  const isLittleEndian = scanner.bytes[scanner.position] === 1;
  const numbers = new BinaryNumbers(scanner, isLittleEndian, version === 2.2 ? 4 : dataSize);
  if (numbers.integer() !== 1) {
    throw new InputError("The header says binary, but no binary data follows it. Export the mesh again.");
  }
  return numbers;
}

/** The count of elements comes after all the nodes, which in a mesh past the limit would take seconds to read. */
function checkElementsAhead(scanner: Scanner, numbers: Numbers, version: number): void {
  const { position } = scanner;
  const isLarge = scanner.bytes.length > SHORTEST_ELEMENT * MAX_ELEMENTS;
  if (isLarge && scanner.skipPast("$Elements") && scanner.restOfLine() === "") {
    if (version === 4.1) numbers.count();
    checkElementCount(version === 4.1 ? numbers.count() : scanner.count());
  }
  scanner.position = position;
}

function readSection(scanner: Scanner, name: string, read: () => void): void {
  try {
    read();
  } catch (error) {
    // A number cut short by the end of the file can pass for any other fault, such as a repeated tag.
    throw error instanceof InputError && scanner.position >= scanner.bytes.length ? truncated(`$End${name}`) : error;
  }
  closeSection(scanner, name);
}

function closeSection(scanner: Scanner, name: string): void {
  if (scanner.word() !== `$End${name}`) throw scanner.unexpected(`$End${name}`);
}

function readNames(scanner: Scanner, draft: MeshDraft): void {
  const ofPoints: string[] = [];
  for (let left = scanner.count(); left > 0; left--) {
    const dimension = scanner.count();
    const number = Math.abs(scanner.integer());
    const name = scanner.restOfLine().replace(/^"(.*)"$/s, "$1");
    if (dimension === 0) ofPoints.push(`"${name}"`);
    if (name !== "") draft.groups(dimension)?.names.set(number, name);
  }
  if (ofPoints.length > 0) draft.notes.add(`Ignored the groups of points: ${ofPoints.join(", ")}.`);
}
