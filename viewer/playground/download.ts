import { strToU8, zipSync } from "fflate";
import { meshFiles } from "../../src/case/mesh/mesh-files.js";
import { dataOf, withValue } from "./edit.js";
import { builtInMesh, type CaseWithFiles, fileName, readInput } from "./inputs.js";

/** The case as a file that runs: its text, or a zip archive if it needs other files. */
export async function downloadable({ name, text, files }: CaseWithFiles): Promise<[name: string, content: Blob]> {
  const inputs = meshFiles(dataOf(text) ?? {}).filter(({ path }) => builtInMesh(path) ?? files.has(fileName(path)));
  if (inputs.length === 0) return [`${name}.toml`, new Blob([text], { type: "application/toml" })];
  const entries = new Map(files);
  let local = text;
  for (const { key, path } of inputs) {
    const place = builtInMesh(path) ? `meshes/${fileName(path)}` : fileName(path);
    entries.set(place, await readInput(path, files));
    local = withValue(local, key, place);
  }
  entries.set(`${name}.toml`, strToU8(local));
  return [`${name}.zip`, new Blob([zipSync(Object.fromEntries(entries)) as BlobPart], { type: "application/zip" })];
}
