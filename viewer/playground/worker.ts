// Solves one case, and posts what a run folder would get.
import { version } from "../../package.json";
import { CaseDocument } from "../../src/case/document/document.js";
import type { Host } from "../../src/case/context.js";
import { prepare, type Simulation, solveWith } from "../../src/case/simulation.js";
import type { Summary } from "../../src/case/results/summary.js";
import { InputError } from "../../src/errors.js";
import { csvRow } from "../../src/formats/results/csv.js";
import { writeGmsh } from "../../src/formats/meshes/gmsh-write.js";
import { readMesh } from "../../src/formats/meshes/read-mesh.js";
import { vtuWriter } from "../../src/formats/results/vtu.js";

export type Report =
  | { readonly kind: "started"; readonly end: number; readonly mesh: Blob; readonly header: string }
  | { readonly kind: "steps"; readonly index: number; readonly time: number; readonly rows: string; frame?: Blob }
  | { readonly kind: "finished"; readonly summary: Summary }
  | { readonly kind: "failed"; readonly message: string };

const MESHES = import.meta.glob<string>("../../meshes/*.msh", { query: "?url", import: "default", eager: true });
const REPORT_MS = 200;

const post = (report: Report): void => postMessage(report);
const blobOf = (content: string | Uint8Array): Blob => new Blob([content as BlobPart]);
const noFiles = (path: string): InputError =>
  new InputError(`the browser cannot read ${path}. Use a built-in mesh or shape, or download the case and run it.`);

const host: Host = {
  version,
  async loadMesh(path) {
    const url = MESHES[`../../meshes/${path.replace(/^.*\//, "")}`];
    if (!url) throw noFiles(path);
    return readMesh(new Uint8Array(await (await fetch(url)).arrayBuffer()), path);
  },
  loadOutline: (path) => Promise.reject(noFiles(path)),
};

async function solve(name: string, text: string): Promise<void> {
  const simulation = await prepare(new CaseDocument(text, name), host);
  post({ kind: "finished", summary: await solveWith(simulation, runAndPost) });
}

async function runAndPost(simulation: Simulation): Promise<Summary> {
  const { setup, mesh, columns } = simulation.begin();
  const header = csvRow(["step", "time", ...columns]);
  const end = setup.time?.end ?? 0;
  post({ kind: "started", end, mesh: blobOf(writeGmsh(mesh)), header });
  const records = simulation.run();
  let [rows, reportedAt] = ["", 0];
  for (let next = records.next(); ; next = records.next()) {
    if (next.done) return next.value;
    const { index, time, values, fields, space, placement } = next.value;
    rows += csvRow([index, time, ...values]);
    if (!fields && time < end && performance.now() - reportedAt < REPORT_MS) continue;
    post({ kind: "steps", index, time, rows, frame: fields && blobOf(vtuWriter(space)(fields, time, placement)) });
    [rows, reportedAt] = ["", performance.now()];
  }
}

onmessage = ({ data: { name, text } }: MessageEvent<{ name: string; text: string }>) => {
  solve(name, text).catch((error: unknown) =>
    post({ kind: "failed", message: error instanceof Error ? error.message : String(error) }),
  );
};
