import { InputError } from "../../errors.js";
import { LimitError } from "../../mesh/limits.js";
import type { Mesh } from "../../mesh/mesh.js";
import { MeshDraft } from "./draft.js";
import { readFreeFem } from "./freefem.js";
import { readGmsh } from "./gmsh.js";
import { HEADER_BYTES, identify } from "./identify.js";
import { readMedit } from "./medit.js";
import { type Companions, OpenFile } from "../text/source.js";
import { readVtk } from "../vtk/read.js";
import { readFluent } from "./fluent.js";
import { readSu2 } from "./su2.js";
import { readTriangle } from "./triangle.js";
import { readVtkMesh } from "./vtk.js";

export interface MeshFile {
  readonly mesh: Mesh;
  /** Such as "Gmsh 4.1 binary". */
  readonly format: string;
  /** A sentence for the user on each thing in the file that was left out or changed. */
  readonly notes: string[];
}

/** How much of a file `checkHead` needs. */
export const HEAD_BYTES: number = 4 * HEADER_BYTES;

/** Reads a mesh file. Its content decides the format. */
export function readMesh(bytes: Uint8Array, fileName: string, companions: Companions = () => undefined): MeshFile {
  const file = new OpenFile({ name: fileName, bytes });
  const draft = new MeshDraft();
  const kind = file.blame(() => identify(file.scanner, fileName));
  const read = (): string => {
    switch (kind.format) {
      case "gmsh":
        return file.scan((scanner) => readGmsh(scanner, draft));
      case "medit":
        return file.scan((scanner) => readMedit(scanner, draft));
      case "su2":
        return file.scan((scanner) => readSu2(scanner, draft));
      case "fluent":
        return file.scan((scanner) => readFluent(scanner, draft));
      case "vtk": {
        const grid = file.scan(readVtk);
        return file.blame(() => readVtkMesh(grid, draft));
      }
      case "freefem":
        return file.scan((scanner) => readFreeFem(scanner, draft, kind.header));
      case "triangle":
        return readTriangle(
          fileName,
          (extension) => (extension === kind.extension ? { name: fileName, bytes } : companions(extension)),
          draft,
        );
    }
  };
  return { format: read(), ...file.blame(() => draft.finish()) };
}

/** Refuses a large file by its first bytes, if they show that it is no mesh or that it is past a limit. */
export function checkHead(head: Uint8Array, fileName: string, companionHeads: Companions): void {
  const file = new OpenFile({ name: fileName, bytes: head });
  file.blame(() => identify(file.scanner, fileName));
  try {
    readMesh(head, fileName, companionHeads);
  } catch (error) {
    if (error instanceof LimitError || !(error instanceof InputError)) throw error;
  }
}
