import { readFileSync } from "node:fs";
import type { Host } from "../../case/context.js";
import { InputError } from "../../errors.js";
import type { CaseFile } from "./case-file.js";
import { onFiles } from "../files.js";
import { loadMeshFile } from "./load-mesh.js";
import { loadOutline } from "./load-outline.js";
import { version } from "../package.js";

/** Loads the files that a case names, and reports each that it has read. */
export function hostOf({ inputs }: CaseFile, onRead: (path: string) => void = () => {}): Host {
  const locate = (written: string): string => inputs.find((input) => input.written === written)?.path ?? written;
  return {
    version,
    async loadMesh(written) {
      const loaded = await loadMeshFile(locate(written));
      for (const path of loaded.paths) onRead(path);
      return loaded;
    },
    loadFields: (written) =>
      onFiles(
        () => readFileSync(locate(written)),
        () => new InputError(`${written} has no fields. Name a run folder that has written some.`),
      ),
    loadOutline(written) {
      onRead(locate(written));
      return loadOutline(locate(written));
    },
  };
}
