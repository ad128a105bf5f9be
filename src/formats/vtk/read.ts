import type { Scanner } from "../text/scanner.js";
import type { VtkGrid } from "./grid.js";
import { readLegacyVtk } from "./legacy.js";
import { readXmlVtk } from "./xml.js";

const LEGACY = /^[ \t]*#[ \t]*vtk\s+DataFile/im;

/** Whether a file that starts with this text is in one of VTK's formats. */
export function isVtk(head: string): boolean {
  return LEGACY.test(head) || head.includes("<VTKFile");
}

/** Reads a legacy VTK file or a VTU file. */
export function readVtk(scanner: Scanner): VtkGrid {
  const isLegacy = LEGACY.test(new TextDecoder().decode(scanner.bytes.subarray(0, 1000)));
  return isLegacy ? readLegacyVtk(scanner) : readXmlVtk(scanner);
}
