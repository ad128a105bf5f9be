import type { Summary } from "../../src/case/results/summary.js";
import { CsvColumns } from "../../src/formats/results/csv.js";
import { FILES, surfacePath } from "../../src/formats/results/run-layout.js";
import type { Columns } from "../model.js";

/** Where a run with this summary may have left tables. */
export function tablePaths({ forces = {}, fluxes, scalar }: Summary): string[] {
  return [
    ...Object.keys(forces).map((name) => surfacePath(name)),
    ...Object.keys(fluxes ?? scalar?.fluxes ?? {}).map((name) => surfacePath(name, "flux")),
    ...(Object.values(forces).some(({ spectrum }) => spectrum) ? [FILES.spectrum] : []),
  ];
}

export function columnsOf({ columns }: CsvColumns): Columns {
  return new Map([...columns].map(([name, values]) => [name, Float64Array.from(values)]));
}

export function readTable(text: string): Columns {
  if (!text.endsWith("\n")) throw new Error("it is cut short");
  const csv = new CsvColumns();
  csv.add(text);
  return columnsOf(csv);
}
