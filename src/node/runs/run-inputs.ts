import { constants, copyFileSync, readFileSync } from "node:fs";
import { join, parse } from "node:path";
import { stringify } from "smol-toml";
import { formatKey } from "../../case/document/key.js";
import { applyOverride } from "../../case/document/override.js";
import type { Simulation } from "../../case/simulation.js";
import { writeGmsh } from "../../formats/meshes/gmsh-write.js";
import { FILES, START_FILE } from "../../formats/results/run-layout.js";
import type { CaseFile } from "../inputs/case-file.js";
import { originalText } from "../inputs/load-mesh.js";
import { isSameFile, statOf, writeAtomically } from "../files.js";
import type { SchemeFile } from "../inputs/scheme-files.js";
import { removeStaleCopies, storeSchemeFiles } from "./scheme-copies.js";

/**
 * Stores the resolved case, its mesh, its outlines and the loaded files in a run folder, so that it runs from there.
 * The case being run may itself be the stored one, perhaps edited. Then a file that has to change is first copied,
 * and the returned notes say so. A run that goes on keeps the start that the folder has.
 */
export function storeInputs(
  folder: string,
  source: CaseFile,
  { resolved, mesh }: Simulation,
  loaded: readonly SchemeFile[],
  keepsStart: boolean,
): string[] {
  const [casePath, meshPath] = [join(folder, FILES.case), join(folder, FILES.mesh)];
  const isStoredCase = isSameFile(source.path, casePath);
  const notes: string[] = [];
  const replace = (path: string, content: string | Uint8Array): void => {
    if (isStoredCase && statOf(path) && !readFileSync(path).equals(Buffer.from(content))) {
      notes.push(`The earlier ${parse(path).base} is kept as ${keepCopy(path)}.`);
    }
    writeAtomically(path, content);
  };

  const meshFile = source.inputs.find(({ key }) => formatKey(key) === "mesh.file");
  const isStoredMesh = meshFile !== undefined && isSameFile(meshFile.path, meshPath);
  if (!isStoredMesh) replace(meshPath, originalText(mesh) ?? writeGmsh(mesh));

  // A geometry or a grid stays what it is, so that its sizes can still be changed.
  let stored = resolved;
  if (isStoredMesh) stored = applyOverride(resolved, { key: meshFile.key, value: FILES.mesh });
  // The mesh that was just written is refined already.
  else if (meshFile) stored = { ...resolved, mesh: { file: FILES.mesh } };

  if (keepsStart) stored = { ...stored, start_from: START_FILE };

  // All are read before any is written, because they may be earlier copies under each other's names.
  const outlines = source.inputs.filter(
    (input) => input !== meshFile && !(keepsStart && input.key[0] === "start_from"),
  );
  for (const [i, content] of outlines.map(({ path }) => readFileSync(path)).entries()) {
    const isFluidMesh = outlines[i].key.length === 4 && outlines[i].key[0] === "fluid";
    const name =
      outlines[i].key[0] === "start_from" ? START_FILE : isFluidMesh ? `fluid-${i + 1}.msh` : `outline-${i + 1}.dat`;
    replace(join(folder, name), content);
    stored = applyOverride(stored, { key: outlines[i].key, value: name });
  }

  storeSchemeFiles(folder, loaded, replace);
  if (!isStoredCase) removeStaleCopies(folder, loaded.length);

  const text = stringify(stored);
  if (!isStoredCase || text !== stringify(source.document.original)) replace(casePath, text);
  return notes;
}

/** Copies case.toml to the first of case.1.toml, case.2.toml, … that is free. */
export function keepCopy(path: string): string {
  const { dir, name, ext } = parse(path);
  for (let number = 1; ; number++) {
    const copy = join(dir, `${name}.${number}${ext}`);
    if (statOf(copy)) continue;
    copyFileSync(path, copy, constants.COPYFILE_EXCL);
    return copy;
  }
}
