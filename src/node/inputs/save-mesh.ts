import { extname } from "node:path";
import { InputError } from "../../errors.js";
import { writeFreeFem } from "../../formats/meshes/freefem-write.js";
import { writeGmsh } from "../../formats/meshes/gmsh-write.js";
import { writeVtuMesh } from "../../formats/meshes/vtu-mesh.js";
import type { Mesh } from "../../mesh/mesh.js";
import { suggest } from "../../suggest.js";
import { isSameFile, onFiles, OutputError, PARTIAL_SUFFIX, statOf, writeAtomically } from "../files.js";

export type MeshFormat = "gmsh" | "freefem" | "vtu";

export interface SaveMeshOptions {
  /** By default Gmsh for a name that ends in .msh, and VTU for .vtu. */
  readonly format?: MeshFormat;
  /** The files that the mesh came from. None of them is overwritten. */
  readonly inputs?: readonly string[];
}

export interface SavedMesh {
  /** Such as "Gmsh 4.1 text". */
  readonly format: string;
  /** A sentence for the user on each thing that the format cannot hold. */
  readonly notes: string[];
}

interface Writer {
  readonly name: string;
  readonly write: (mesh: Mesh) => { content: string | Uint8Array; notes: string[] };
}

const WRITERS: Readonly<Record<MeshFormat, Writer>> = {
  gmsh: { name: "Gmsh 4.1 text", write: (mesh) => ({ content: writeGmsh(mesh), notes: [] }) },
  freefem: { name: "FreeFEM", write: writeFreeFem },
  vtu: { name: "VTU", write: writeVtuMesh },
};

const FORMAT_OF_EXTENSION: ReadonlyMap<string, MeshFormat> = new Map([
  [".msh", "gmsh"],
  [".vtu", "vtu"],
]);

/** Writes a mesh to a file, whole or not at all. */
export async function saveMesh(mesh: Mesh, path: string, options: SaveMeshOptions = {}): Promise<SavedMesh> {
  const { name, write } = WRITERS[meshFormatFor(path, options.format)];
  checkDestination(path, options.inputs ?? []);
  const { content, notes } = write(mesh);
  onFiles(
    () => writeAtomically(path, content),
    (cause) => new OutputError(`Cannot write ${path}: ${cause}.`),
  );
  return { format: name, notes };
}

/** The format that a user named, or else the one that the file's extension stands for. */
export function meshFormatFor(path: string, named?: string): MeshFormat {
  const formats = Object.keys(WRITERS) as MeshFormat[];
  const wanted = named?.toLowerCase() ?? FORMAT_OF_EXTENSION.get(extname(path).toLowerCase());
  const format = formats.find((known) => known === wanted);
  if (format) return format;
  const choices = formats.join(", ");
  throw new InputError(
    named === undefined
      ? `${path}: The extension names no format that can be written. Use .msh or .vtu, or give a format: ${choices}.`
      : `"${named}" is no format that can be written.${suggest(named, formats)} The formats are ${choices}.`,
  );
}

function checkDestination(path: string, inputs: readonly string[]): void {
  const input = inputs.find((file) => isSameFile(file, path) || isSameFile(file, path + PARTIAL_SUFFIX));
  if (input !== undefined) throw new InputError(`Writing ${path} would destroy the input ${input}. Name another file.`);
  // Renaming onto a device or a pipe would replace it.
  if (statOf(path)?.isFile() === false) {
    throw new InputError(`${path} is a folder, a device or a pipe. Name a file to write.`);
  }
}
