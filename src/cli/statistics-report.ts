import { peaksInStart } from "../case/results/start.js";
import type { Peaks, Summary } from "../case/results/summary.js";
import { counted, significant } from "./format.js";
import { columns } from "./terminal.js";

/** The long-time state of a run in time, or why it is not known. */
export function statisticsSection(summary: Summary): string | undefined {
  const { regime, statistics, forces = {}, integrals = {}, motion } = summary;
  if (!statistics) return undefined;
  const { from = 0, to = 0, periods, reason, unsettled = [], meanField } = statistics;
  if (reason) return regime ? `Not settled, so there are no means: ${reason}.` : `No statistics: ${reason}.`;
  const isSteady = regime === "steady";
  const row = (label: string, peaks: Peaks): string[][] => {
    const { settlingError: error } = peaks;
    const parts = isSteady ? (["mean"] as const) : (["mean", "rms", "amplitude"] as const);
    return error ? [[label, ...parts.map((part) => withError(peaks[part] ?? NaN, error[part]))]] : [];
  };
  const rows = [
    ...Object.entries(forces).flatMap(([name, { drag, lift, strouhal, settlingError }]) => [
      ...row(`drag of ${name}`, drag),
      ...row(`lift of ${name}`, lift),
      ...(strouhal && settlingError
        ? [[`Strouhal number of ${name}`, withError(strouhal, settlingError.strouhal)]]
        : []),
    ]),
    ...(["x", "y", "angle", "power"] as const).flatMap((name) =>
      motion?.[name] ? row(`motion.${name}`, motion[name]) : [],
    ),
    ...Object.entries(integrals).flatMap(([name, peaks]) => row(name, peaks)),
  ];
  const interval = `from t = ${significant(from, 4)} to ${significant(to, 4)}`;
  const heading = isSteady
    ? `Steady ${interval}`
    : periods
      ? `Periodic, over ${counted(periods, "period")} ${interval}`
      : `Irregular, averaged ${interval}`;
  const error = regime === "irregular" ? "the standard error of sampling" : "the drift that may remain";
  return [
    rows.length > 0 ? `${heading} (± is ${error}, not the error of mesh or steps)` : heading,
    ...(rows.length > 0 ? [columns([...(isSteady ? [] : [["", "mean", "rms", "amplitude"]]), ...rows])] : []),
    ...unsettled.map((name) => `  ${name} has not settled, so it has no mean.`),
    ...(meanField ? [] : ["  There is no mean field: it needs a longer run."]),
  ].join("\n");
}

/** A line for a table of peaks, if one of them is that of a sudden start. */
export function startWarning(all: readonly Peaks[], summary: Summary): string[] {
  const isEarly = all.some((peaks) => peaksInStart(peaks, summary));
  return isEarly ? ["  The largest value lies in the start of the run, which statistics.from leaves out."] : [];
}

function withError(value: number, error: number): string {
  return `${significant(value, 6)} ± ${significant(error, 1)}`;
}
