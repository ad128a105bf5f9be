import { InputError } from "../../errors.js";

const meshio = (format: string, to = "vtu"): string => `Convert it with "meshio convert -i ${format} FILE mesh.${to}"`;
const DRAWING = 'Turn its curve into a table of points, as docs/geometry.md shows, and use that as an "outline"';

/** Formats that are not read: how each starts, what it is, and what to do. */
const FOREIGN: readonly (readonly [RegExp, string, string])[] = [
  // oxlint-disable-next-line no-control-regex
  [/^\x1f\x8b/, "compressed with gzip", 'Unpack it with "gunzip -k FILE"'],
  [/^\x89HDF/, "an HDF5 file", `If an XDMF file belongs to it, take that one. ${meshio("xdmf")}`],
  [/<dolfin[\s>]/, "a FEniCS (DOLFIN) XML file", `${meshio("dolfin-xml")}, which keeps no boundaries`],
  [/<Xdmf[\s>]/, "an XDMF file", meshio("xdmf")],
  [/<svg[\s>]/, "an SVG drawing", DRAWING],
  [/^AutoCAD Binary DXF|^[ \t]*0[ \t]*\r?\nSECTION\s/m, "a DXF drawing", DRAWING],
  [/^mesh3d\s/m, "a Netgen mesh", meshio("netgen", "vtk")],
  [/^\*(node|heading)[ \t]*[,\r\n]/im, "an Abaqus input file", meshio("abaqus")],
  [
    /^[ \t]*(Point|Line|Circle|Rectangle|Disk|SetFactory)[ \t]*\(/m,
    "a Gmsh geometry, not a mesh",
    'Mesh it with "gmsh -2", and use the .msh file',
  ],
];

/** The first bytes of a file, each as one character. */
export function headText(bytes: Uint8Array, length: number): string {
  return Array.from(bytes.subarray(0, length), (byte) => String.fromCharCode(byte)).join("");
}

/** The refusal for a file that starts like a format that is known but not read. */
export function foreignFormat(head: string): InputError | undefined {
  const [, name, remedy] = FOREIGN.find(([mark]) => mark.test(head)) ?? [];
  return name === undefined ? undefined : new InputError(`This is ${name}. ${remedy}.`);
}
