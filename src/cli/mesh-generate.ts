import { parseOverride } from "../case/document/override.js";
import { prepareMesh } from "../case/simulation.js";
import { summariseMesh } from "../mesh/summary.js";
import { readCase } from "../node/inputs/case-file.js";
import { hostOf } from "../node/inputs/host.js";
import { meshFormatFor, saveMesh } from "../node/inputs/save-mesh.js";
import { counted, significant } from "./format.js";
import { print, tell } from "./terminal.js";

export interface MeshGenerateOptions {
  readonly set?: readonly string[];
  readonly format?: string;
  readonly json?: boolean;
}

/** `defcor mesh generate`: writes the mesh of a case, by default to NAME.msh in the working folder. */
export async function meshGenerate(
  pathOrName: string,
  output: string | undefined,
  { set = [], format: named, json }: MeshGenerateOptions,
): Promise<void> {
  const source = readCase(pathOrName, set.map(parseOverride));
  const file = output ?? `${source.name}.${named?.toLowerCase() === "vtu" ? "vtu" : "msh"}`;
  const format = meshFormatFor(file, named);
  const inputs = [source.path];
  const { mesh, notes: caseNotes } = await prepareMesh(
    source.document,
    hostOf(source, (path) => inputs.push(path)),
  );
  const saved = await saveMesh(mesh, file, { format, inputs });

  const notes = [...caseNotes, ...saved.notes];
  const summary = summariseMesh(mesh);
  for (const note of notes) tell(`Note: ${note}`);
  print(
    json
      ? JSON.stringify({ file, format: saved.format, ...summary, notes }, null, 2)
      : `Wrote ${counted(mesh.cellCount, "triangle")} to ${file} (${saved.format}). ` +
          `The least angle is ${significant(summary.quality.leastAngle.value, 3)}°.`,
  );
}
