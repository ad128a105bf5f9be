import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { StatisticsOutput } from "../../case/run-loop.js";
import { statisticsTexts } from "../../case/statistics-texts.js";
import { FILES, surfacePath } from "../../formats/results/run-layout.js";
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

export function writeStatistics(folder: string, output: StatisticsOutput): void {
  for (const [path, content] of statisticsTexts(output)) writeAtomically(join(folder, path), content);
}
