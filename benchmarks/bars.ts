// How often error bars hold the true value, how wide they are, and what they cost. CASES is a pattern of names.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import type { Summary } from "defcor";
import { type BarCase, REPORTED, TUNING } from "./bar-cases.js";
import { printTable } from "./measure.js";
import { onAllCores, runCase } from "./run-cases.js";

/** A true value is found with a tolerance this many times below the least that is tried. */
const FINER = 20;
const KEPT = "build/bars";

async function search({ name, data, quantities }: BarCase, tolerance: number | undefined): Promise<Summary> {
  const accuracy = Object.fromEntries(quantities.map(([quantity], i) => [i, { quantity, tolerance }]));
  const { summary, complaint } = await runCase({ ...data, accuracy });
  if (!summary) throw new Error(`${name}, to ${tolerance}: ${complaint}`);
  writeFileSync(keptPath(name, tolerance), JSON.stringify(summary));
  return summary;
}

const keptPath = (name: string, tolerance?: number): string => `${KEPT}/${name.replace(/\W+/g, "-")}-${tolerance}.json`;

/** The finer searches take most of the time, so they are kept. */
async function truthsOf(one: BarCase): Promise<{ value: number; uncertainty: number }[]> {
  const tolerance = Math.min(...one.tolerances.flatMap((own) => own ?? [])) / FINER;
  const path = keptPath(one.name, tolerance);
  const isKnown = one.quantities.every(([, truth]) => truth !== undefined);
  const finer: Summary | undefined = isKnown
    ? undefined
    : existsSync(path)
      ? JSON.parse(readFileSync(path, "utf8"))
      : await search(one, tolerance);
  return one.quantities.map(([, truth, uncertainty = 0], i) => ({
    value: truth ?? finer?.accuracy?.[i].value ?? NaN,
    uncertainty,
  }));
}

const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;

async function tryHalf(label: string, cases: readonly BarCase[]): Promise<string[]> {
  const chosen = cases.filter(({ name }) => new RegExp(process.env.CASES ?? "").test(name));
  const costs: number[] = [];
  const ofCases = await onAllCores(chosen, async (one) => {
    const truths = await truthsOf(one);
    const rows: { cells: string[]; over: number; width: number }[] = [];
    for (const tolerance of one.tolerances) {
      const { accuracy = {}, search: runs = [], seconds, unknowns } = await search(one, tolerance);
      // On a first mesh that suffices, the prelude has solved the last run.
      const cost =
        seconds /
        runs.reduce(
          (sum, run, i) =>
            sum + (i === runs.length - 1 || (run.unknowns === unknowns && !run.values) ? run.seconds : 0),
          0,
        );
      if (tolerance !== undefined) costs.push(cost);
      truths.forEach((truth, i) => {
        const { quantity, value, error, met } = accuracy[i];
        const off = Math.abs((value ?? NaN) - truth.value);
        const width = (error ?? NaN) / off;
        const figures = [error ?? NaN, off].map((figure) => figure.toExponential(1));
        const cells = [
          one.name,
          quantity,
          `${tolerance ?? "none"}`,
          `${met}`,
          ...figures,
          width.toFixed(1),
          `${unknowns}`,
          cost.toFixed(1),
        ];
        rows.push({ cells, over: Math.max(0, off - truth.uncertainty) / (error ?? NaN), width });
      });
    }
    return rows;
  });
  const rows = ofCases.flat();
  printTable(
    ["Case", "Quantity", "Tolerance", "Met", "Bar", "Error", "Bar over error", "Unknowns", "Search over last run"],
    rows.map(({ cells }) => cells),
  );
  const figures = [Math.max(...rows.map(({ over }) => over)), median(rows.map(({ width }) => width)), median(costs)];
  return [
    label,
    `${rows.length}`,
    `${rows.filter(({ over }) => over <= 1).length}`,
    ...figures.map((figure) => figure.toFixed(2)),
  ];
}

export async function bars(): Promise<void> {
  mkdirSync(KEPT, { recursive: true });
  const rows = [await tryHalf("Tuning", TUNING), await tryHalf("Reported", REPORTED)];
  printTable(
    ["Half", "Bars", "That hold", "Worst error over bar", "Median bar over error", "Median search over last run"],
    rows,
  );
}
