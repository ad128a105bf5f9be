import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { StatisticsOutput } from "../../case/run-loop.js";
import { csvRow } from "../../formats/results/csv.js";
import { FILES, surfacePath } from "../../formats/results/run-layout.js";
import { vtuWriter } from "../../formats/results/vtu.js";
import { writeAtomically } from "../files.js";

/** Removes the tables of the bodies that the folder's summary names. */
export function removeSurfaces(folder: string): void {
  for (const name of bodiesIn(folder)) rmSync(join(folder, surfacePath(name)), { force: true });
}

function bodiesIn(folder: string): string[] {
  try {
    return Object.keys(JSON.parse(readFileSync(join(folder, FILES.summary), "utf8")).forces ?? {});
  } catch {
    return [];
  }
}

export function writeStatistics(folder: string, { spectra, mean, surfaces }: StatisticsOutput): void {
  for (const [name, { header, rows }] of surfaces)
    writeAtomically(join(folder, surfacePath(name)), [header, ...rows].map(csvRow).join(""));
  if (mean) writeAtomically(join(folder, FILES.mean), vtuWriter(mean.space)(mean.fields, mean.to));
  const all = [...spectra.values()];
  if (all.length === 0) return;
  const rows = all[0].amplitudes.map((_, k) => [k * all[0].spacing, ...all.map(({ amplitudes }) => amplitudes[k])]);
  writeAtomically(join(folder, FILES.spectrum), [["frequency", ...spectra.keys()], ...rows].map(csvRow).join(""));
}
