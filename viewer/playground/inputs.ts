// The files that a case in the browser can name.
import { InputError } from "../../src/errors.js";
import { readMesh } from "../../src/formats/meshes/read-mesh.js";

const MESHES = import.meta.glob<string>("../../meshes/*.msh", { query: "?url", import: "default", eager: true });

/** The user's files by name. */
export type OwnFiles = ReadonlyMap<string, Uint8Array>;

export interface CaseWithFiles {
  readonly name: string;
  readonly text: string;
  readonly files: OwnFiles;
}

/** Only the very path that the built-in cases use counts, since the user's mesh may have the same name. */
export function builtInMesh(path: string): string | undefined {
  return path.startsWith("../meshes/") ? MESHES[`../${path}`] : undefined;
}

export function fileName(path: string): string {
  return path.replace(/^.*[/\\]/, "");
}

export async function readInput(path: string, files: OwnFiles): Promise<Uint8Array> {
  const url = builtInMesh(path);
  if (url) {
    const response = await fetch(url).catch(() => undefined);
    if (!response?.ok) throw new InputError(`${path} could not be loaded. Start "defcor view" again.`);
    return new Uint8Array(await response.arrayBuffer());
  }
  const own = files.get(fileName(path));
  if (!own) throw new InputError(`the browser cannot read ${path}. Drop that file on the page, or use "Open file".`);
  return own;
}

/** Some formats have a second file, with the same name and another extension. */
export function readOwnMesh(bytes: Uint8Array, path: string, files: OwnFiles): ReturnType<typeof readMesh> {
  return readMesh(bytes, path, (extension) => {
    const name = fileName(path).replace(/\.[^.]*$/, "") + extension;
    const companion = files.get(name);
    return companion && { name, bytes: companion };
  });
}
