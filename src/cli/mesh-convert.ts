import { loadMeshFile } from "../node/inputs/load-mesh.js";
import { meshFormatFor, saveMesh } from "../node/inputs/save-mesh.js";
import { counted } from "./format.js";
import { print, tell } from "./terminal.js";

/** `defcor mesh convert`: writes a mesh in another format, with notes on what is lost on standard error. */
export async function meshConvert(
  input: string,
  output: string,
  options: { format?: string; json?: boolean },
): Promise<void> {
  const format = meshFormatFor(output, options.format);
  const loaded = await loadMeshFile(input);
  const saved = await saveMesh(loaded.mesh, output, { format, inputs: loaded.paths });
  const notes = [...loaded.notes, ...saved.notes];
  const triangles = loaded.mesh.cellCount;
  for (const note of notes) tell(`Note: ${note}`);
  print(
    options.json
      ? JSON.stringify({ file: output, from: loaded.format, format: saved.format, triangles, notes }, null, 2)
      : `Wrote ${counted(triangles, "triangle")} to ${output} (${saved.format}).`,
  );
}
