import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { StatisticsOutput } from "../../case/run-loop.js";
import { csvRow } from "../../formats/results/csv.js";
import { FILES, surfacePath } from "../../formats/results/run-layout.js";
import { vtuWriter } from "../../formats/results/vtu.js";
import { writeAtomically } from "../files.js";

/** Removes the tables of the boundaries that the folder's summary names. */
export function removeSurfaces(folder: string): void {
  for (const path of tablesIn(folder)) rmSync(join(folder, path), { force: true });
}

function tablesIn(folder: string): string[] {
  try {
    const { forces, fluxes, scalar } = JSON.parse(readFileSync(join(folder, FILES.summary), "utf8"));
    return [
      ...Object.keys(forces ?? {}).map((name) => surfacePath(name)),
      ...Object.keys(fluxes ?? scalar?.fluxes ?? {}).map((name) => surfacePath(name, "flux")),
    ];
  } catch {
    return [];
  }
}

export function writeStatistics(folder: string, { spectra, mean, surfaces, fluxes }: StatisticsOutput): void {
  for (const [name, { header, rows }] of surfaces)
    writeAtomically(join(folder, surfacePath(name)), [header, ...rows].map(csvRow).join(""));
  for (const [name, { header, rows }] of fluxes)
    writeAtomically(join(folder, surfacePath(name, "flux")), [header, ...rows].map(csvRow).join(""));
  if (mean) writeAtomically(join(folder, FILES.mean), vtuWriter(mean.space)(mean.fields, mean.to));
  const all = [...spectra.values()];
  if (all.length === 0) return;
  const rows = all[0].amplitudes.map((_, k) => [k * all[0].spacing, ...all.map(({ amplitudes }) => amplitudes[k])]);
  writeAtomically(join(folder, FILES.spectrum), [["frequency", ...spectra.keys()], ...rows].map(csvRow).join(""));
}
