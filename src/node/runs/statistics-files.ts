import { join } from "node:path";
import type { StatisticsOutput } from "../../case/run-loop.js";
import { csvRow } from "../../formats/results/csv.js";
import { FILES } from "../../formats/results/run-layout.js";
import { vtuWriter } from "../../formats/results/vtu.js";
import { writeAtomically } from "../files.js";

export function writeStatistics(folder: string, { spectra, mean }: StatisticsOutput): void {
  if (mean) writeAtomically(join(folder, FILES.mean), vtuWriter(mean.space)(mean.fields, mean.to));
  const all = [...spectra.values()];
  if (all.length === 0) return;
  const rows = all[0].amplitudes.map((_, k) => [k * all[0].spacing, ...all.map(({ amplitudes }) => amplitudes[k])]);
  writeAtomically(join(folder, FILES.spectrum), [["frequency", ...spectra.keys()], ...rows].map(csvRow).join(""));
}
