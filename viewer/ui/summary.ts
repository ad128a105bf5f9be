import { formatKey } from "../../src/case/document/key.js";
import type { ForceResult, Peaks, Summary } from "../../src/case/results/summary.js";
import { barText } from "../../src/formats/text/error-bar.js";
import { findBar } from "../../src/study/bars.js";
import { brief } from "./dom.js";
import { quantityOf } from "./quantities.js";

/** A name, and a line or more about it. */
export type Entry = readonly [name: string, ...lines: string[]];

const DIGITS = 6;
const shown = (value: number): string => brief(value, DIGITS);

function optional(name: string, value: number | undefined, unit: string = ""): Entry[] {
  return typeof value === "number" ? [[name, shown(value) + unit]] : [];
}

/** Where a quantity has an error bar, that is the result which is compared. */
export function referenceEntries(summary: Summary): Entry[] {
  return (summary.reference ?? []).map(({ label, quantity, at, value, result, source }) => {
    const bar = findBar(summary, quantity, at);
    const ours = bar?.value ?? result;
    const cited = source === undefined ? [] : [source];
    if (ours === null) return [label, `The run does not give it. Reference ${brief(value, 12)}`, ...cited];
    const text = bar && bar.value !== null ? `${barText(bar)}${bar.met ? "" : " (not met)"}` : shown(ours);
    const share = value === 0 ? "" : ` (${brief((100 * (ours - value)) / Math.abs(value), 2)}%)`;
    return [label, `${text} against ${brief(value, 12)}`, `Difference ${brief(ours - value, 2)}${share}`, ...cited];
  });
}

export function summaryEntries(summary: Summary): Entry[] {
  const { scheme, triangles, unknowns, time, steps, regime, statistics, errors, scalar } = summary;
  const peaks = (key: readonly string[], values: Peaks | number | undefined): Entry[] =>
    typeof values === "object" ? [[quantityOf(formatKey(key)).title, ...peakLines(values, time !== undefined)]] : [];
  const table = (name: string, entries: Readonly<Record<string, Peaks | number>> = {}): Entry[] =>
    Object.entries(entries).flatMap(([own, values]) => peaks([name, own], values));
  const body = ([name, force]: [string, ForceResult]): Entry[] => [
    ...(["drag", "pressureDrag", "frictionDrag", "lift", "moment"] as const).flatMap((part) =>
      peaks(["forces", name, part], force[part]),
    ),
    ...optional(`Strouhal number of ${name}`, force.strouhal),
    ...optional(`Separation angle on ${name}`, force.separationAngle, "°"),
    ...optional(`Wake length of ${name}`, force.wakeLength),
  ];
  const settled = statistics?.from === undefined ? [] : [`Settled from t = ${shown(statistics.from)}`];
  const state: Entry[] = time && regime ? [["Regime", regime, ...settled, ...[statistics?.reason ?? []].flat()]] : [];
  return [
    ["Scheme", `${scheme.name}, degree ${scheme.degree}`],
    ["Size", `${triangles.toLocaleString("en")} triangles, ${unknowns.toLocaleString("en")} unknowns`],
    ["Time", time ? `${steps.toLocaleString("en")} steps to t = ${shown(time.end)}` : "steady"],
    ...state,
    ...Object.entries(summary.forces ?? {}).flatMap(body),
    ...table("motion", summary.motion),
    ...optional("Work done by the fluid", summary.motion?.work),
    ...table("integrals", summary.integrals),
    ...table("fluxes", summary.fluxes ?? scalar?.fluxes),
    ...Object.entries(summary.probes ?? {}).map(([name, { velocity, pressure, value, values }]): Entry => {
      const readings = Object.entries({ velocity, pressure, ...(values ?? { value }) });
      const lines = readings.flatMap(([of, one]) =>
        one === undefined ? [] : `${of} ${[one].flat().map(shown).join(", ")}`,
      );
      return [`Probe ${name}`, ...lines];
    }),
    ...optional("L² error", errors?.at(-1)?.l2),
    ...optional("L² error of the scalar", scalar?.errors?.at(-1)?.l2),
    ...optional("Solved in", Number(summary.seconds.toPrecision(2)), " s"),
  ];
}

function peakLines({ final, max, min, timeOfMax, timeOfMin, mean }: Peaks, isInTime: boolean): string[] {
  if (!isInTime) return [shown(final)];
  return [
    ...(typeof mean === "number" ? [`mean ${shown(mean)}`] : []),
    `final ${shown(final)}`,
    `max ${shown(max)} at t = ${brief(timeOfMax)}`,
    `min ${shown(min)} at t = ${brief(timeOfMin)}`,
  ];
}
