import { InputError } from "../errors.js";
import type { PageStudy } from "../formats/results/viewer-page.js";
import { onFiles, writeAtomically } from "../node/files.js";
import { exportPage } from "../node/viewer/view-export.js";
import { serveViewer } from "../node/viewer/view-server.js";
import { type ViewedRun, viewedRuns } from "../node/viewer/viewed-run.js";
import { isStudyFolder, viewedStudy } from "../node/viewer/viewed-study.js";
import { print, tell } from "./terminal.js";

export interface ViewOptions {
  readonly port?: number;
  readonly export?: string;
  readonly maxSize?: number;
}

const DEFAULT_MEGABYTES = 25;

/** `defcor view`: serves runs or a study until it is interrupted, or exports them. */
export async function view(paths: readonly string[], { port = 0, export: file, maxSize }: ViewOptions): Promise<void> {
  const folder = paths.find(isStudyFolder);
  if (folder !== undefined && paths.length > 1)
    throw new InputError(`${folder} is a study, which is shown alone. Name only it, or name folders in its runs/.`);
  const { runs, study } = folder === undefined ? { runs: viewedRuns(paths), study: undefined } : viewedStudy(folder);
  if (file !== undefined) return writeExport(runs, file, maxSize ?? DEFAULT_MEGABYTES, study);
  if (maxSize !== undefined) throw new InputError("--max-size applies to an export. Add --export FILE.html.");
  const { url } = await serveViewer(runs, port, study);
  print(url);
  tell("Open this address in a browser. Ctrl+C stops the server.");
}

function writeExport(runs: readonly ViewedRun[], file: string, megabytes: number, study?: PageStudy): void {
  if (runs.length === 0) throw new InputError(`Name the run to export, as in "defcor view RUN --export ${file}".`);
  // This also keeps a slip of the hand from replacing a case or a mesh.
  if (!/\.html?$/i.test(file)) throw new InputError(`--export ${file}: give a name that ends in .html.`);
  const { html, notes } = exportPage(runs, megabytes, study);
  onFiles(
    () => writeAtomically(file, html),
    (cause) => new InputError(`Cannot write ${file}: ${cause}. Name another file.`),
  );
  for (const note of notes) tell(`Note: ${note} --max-size sets the limit.`);
  print(`Wrote ${file} (${(Buffer.byteLength(html) / 1e6).toFixed(1)} MB).`);
}
