import { csvRow } from "../formats/results/csv.js";
import { FILES, surfacePath } from "../formats/results/run-layout.js";
import { vtuWriter } from "../formats/results/vtu.js";
import type { StatisticsOutput } from "./run-loop.js";

export type RunFile = [path: string, content: string | Uint8Array];

/** The files of a run folder that hold what its summary does not. */
export function* statisticsTexts({ spectra, mean, surfaces, fluxes }: StatisticsOutput): Generator<RunFile> {
  for (const [name, { header, rows }] of surfaces) yield [surfacePath(name), [header, ...rows].map(csvRow).join("")];
  for (const [name, { header, rows }] of fluxes)
    yield [surfacePath(name, "flux"), [header, ...rows].map(csvRow).join("")];
  if (mean) yield [FILES.mean, vtuWriter(mean.space)(mean.fields, mean.to)];
  const all = [...spectra.values()];
  if (all.length === 0) return;
  const rows = all[0].amplitudes.map((_, k) => [k * all[0].spacing, ...all.map(({ amplitudes }) => amplitudes[k])]);
  yield [FILES.spectrum, [["frequency", ...spectra.keys()], ...rows].map(csvRow).join("")];
}
