import type { ForceResult, Peaks, Results, SchemeSetup, Setup, Summary } from "../case/results/summary.js";
import { barText } from "../formats/text/error-bar.js";
import { findBar } from "../study/bars.js";
import { accuracySection } from "./accuracy-report.js";
import { counted, duration, significant } from "./format.js";
import { startWarning, statisticsSection } from "./statistics-report.js";
import { adaptSection, analysisSections } from "./steady-report.js";
import { columns } from "./terminal.js";

/** What is about to be solved. */
export function setupReport(name: string, setup: Setup): string {
  const conditions = setup.boundaries.map(({ name: part, of, type, edges, isDefault }) => [
    of ? `${part} (${of})` : part,
    `${type}${isDefault ? " (default)" : ""}`,
    counted(edges, "edge"),
  ]);
  const rows = [
    ["Size", sizeLine(setup)],
    ["Scheme", schemeLine(setup.scheme)],
    ...(setup.scalarScheme ? [["Scalar", schemeLine(setup.scalarScheme)]] : []),
    ["Time", timeLine(setup)],
    ...columns(conditions, "")
      .split("\n")
      .map((line, i) => [i === 0 ? "Boundary" : "", line]),
  ];
  return `${setup.title ?? name}\n${columns(rows)}`;
}

export function sizeLine({ triangles, unknowns }: Setup): string {
  return `${counted(triangles, "triangle")}, ${counted(unknowns, "unknown")}`;
}

function timeLine({ time, steps }: Setup): string {
  if (!time) return "steady";
  const [dt, end] = [significant(time.dt), significant(time.end)];
  const goal = time.until ? `until settled, at most to t = ${end}` : `to t = ${end}`;
  return time.tolerance
    ? `steps of ${dt} or longer ${goal}, with the tolerance ${significant(time.tolerance)}`
    : `${time.until ? "steps" : counted(steps, "step")} of ${dt} ${goal}`;
}

function schemeLine({
  name,
  degree,
  order,
  corrections,
  tolerance,
  artificialViscosity: alpha,
  filter,
  filterWidth,
  model,
  gradDiv,
  convection,
  options = {},
}: SchemeSetup): string {
  const shown = (value: number | string): string => (typeof value === "number" ? significant(value) : value);
  const parts = [name, `degree ${degree}`];
  if (order !== undefined) parts.push(name === "galerkin" || name === "supg" ? `BDF${order}` : `order ${order}`);
  if (tolerance) parts.push(`corrected to ${significant(tolerance)}`);
  else if (corrections > 0 && name !== "auto") parts.push(counted(corrections, "correction"));
  if (alpha !== undefined) parts.push(`artificial viscosity ${shown(alpha)}`);
  if (model !== undefined) parts.push(`model ${model}`);
  if (filterWidth !== undefined) parts.push(`${filter ? `${filter} ` : ""}filter of width ${shown(filterWidth)}`);
  if (gradDiv) parts.push(`grad-div ${shown(gradDiv)}`);
  if (convection === "emac") parts.push("EMAC");
  for (const [option, value] of Object.entries(options)) parts.push(`${option} ${shown(value)}`);
  return parts.join(", ");
}

/** The results, for a person to read. */
export function summaryReport(summary: Summary, folder: string): string {
  const { iterations, factorisations } = summary.solver;
  const work = `${counted(iterations, "iteration")}, ${counted(factorisations, "factorisation")}`;
  return [
    summary.adapt && adaptSection(summary.adapt),
    ...Object.entries(summary.forces ?? {}).map(([name, force]) => forceSection(name, force, summary)),
    motionSection(summary),
    probeSection(summary),
    peakSection("Integrals", summary.integrals, summary),
    peakSection("Fluxes of the scalar into the domain", summary.fluxes ?? summary.scalar?.fluxes, summary),
    statisticsSection(summary),
    normSection(summary, /diffusion$|^weak-form$/.test(summary.equation) ? "value" : "velocity", summary),
    normSection(summary.scalar ?? {}, "scalar", summary),
    ...analysisSections(summary.analysis ?? {}),
    accuracySection(summary),
    referenceSection(summary),
    stabilisationSection(summary),
    stepSection(summary),
    `Solved in ${duration(summary.seconds)} (${work}). The results are in ${folder}`,
  ]
    .filter((section) => section !== undefined)
    .join("\n\n");
}

function stabilisationSection({ stabilisation, triangles, time }: Summary): string | undefined {
  if (!stabilisation) return undefined;
  const { corrections, dampedCells, largestViscosity, forceChanges } = stabilisation;
  const left =
    dampedCells > 0
      ? `a viscosity of up to ${significant(largestViscosity, 2)} in ${dampedCells} of ${counted(triangles, "cell")}`
      : "no added viscosity";
  const changes = Object.entries(forceChanges).map(
    ([name, { drag, lift }]) =>
      `\n  On ${name} that changed the drag by ${significant(drag, 2)} and the lift by ${significant(lift, 2)}.`,
  );
  return `${time ? "In the last step, auto" : "auto"} made ${counted(corrections, "correction")} and left ${left}.${changes.join("")}`;
}

function stepSection({ steps, stepControl }: Summary): string | undefined {
  if (!stepControl) return undefined;
  const { shortest, longest, largestError, stepsOverTolerance: over } = stepControl;
  const taken = `Took ${counted(steps, "step")} of ${significant(shortest, 3)} to ${significant(longest, 3)}.`;
  if (over === 0) return taken;
  const error = significant(largestError, 2);
  return `${taken} ${over} of the shortest exceeded the tolerance, with errors up to ${error}; more time.steps allow shorter ones.`;
}

const PEAK_HEADER = ["", "final", "max", "at t", "min", "at t"];

function peakCells({ final, max, timeOfMax, min, timeOfMin }: Peaks, isInTime: boolean): string[] {
  return (isInTime ? [final, max, timeOfMax, min, timeOfMin] : [final]).map((value) => significant(value));
}

function motionSection({ motion }: Summary): string | undefined {
  if (!motion) return undefined;
  const { work, ...series } = motion;
  const rows = Object.entries(series).map(([name, peaks]) => [name, ...peakCells(peaks, true)]);
  return `Motion (the fluid has done the work ${significant(work)})\n${columns([PEAK_HEADER, ...rows])}`;
}

function peakSection(title: string, entries: Results["integrals"], summary: Summary): string | undefined {
  const { time } = summary;
  if (!entries) return undefined;
  const rows = Object.entries(entries).map(([name, peaks]) => [name, ...peakCells(peaks, Boolean(time))]);
  const table = columns([...(time ? [PEAK_HEADER] : []), ...rows]);
  return [title, table, ...startWarning(Object.values(entries), summary)].join("\n");
}

function forceSection(name: string, force: ForceResult, summary: Summary): string {
  const { time } = summary;
  const scales = `speed ${significant(force.referenceSpeed)}, length ${significant(force.referenceLength)}`;
  const window = time?.statisticsFrom ? `, peaks from t = ${significant(time.statisticsFrom)}` : "";
  const row = (label: string, peaks?: Peaks): string[][] =>
    peaks ? [[label, ...peakCells(peaks, Boolean(time))]] : [];
  const rows = [
    ...(time ? [PEAK_HEADER] : []),
    ...row("drag coefficient", force.drag),
    ...row("  from pressure", force.pressureDrag),
    ...row("  from friction", force.frictionDrag),
    ...row("lift coefficient", force.lift),
    ...row("moment coefficient", force.moment),
    ...row("force in x", force.x),
    ...row("force in y", force.y),
    ...row("torque", force.torque),
  ];
  const ofMean = time ? " of the mean flow" : "";
  if (force.separationAngle) rows.push([`separation angle${ofMean}`, `${significant(force.separationAngle, 4)}°`]);
  if (force.wakeLength) rows.push([`wake length${ofMean}`, significant(force.wakeLength, 4)]);
  if (force.period && force.strouhal) {
    rows.push(["period of the lift", significant(force.period)], ["Strouhal number", significant(force.strouhal)]);
  }
  const lines = [columns(rows), ...startWarning([force.drag, force.lift], summary)];
  return `Force on ${name} (reference ${scales}; ${force.method} method${window})\n${lines.join("\n")}`;
}

function probeSection({ probes = {}, time }: Summary): string | undefined {
  const readings = Object.values(probes).map(({ point: [x, y], velocity, pressure, value, values }) => [
    ...Object.entries({ x, y, ...(velocity && { u: velocity[0], v: velocity[1], pressure }) }),
    ...Object.entries(values ?? (value === undefined ? {} : { value })).flatMap(
      ([label, reading]): [string, number][] =>
        typeof reading === "number" ? [[label, reading]] : reading.map((part, c) => [`${label}[${c}]`, part]),
    ),
  ]);
  if (readings.length === 0) return undefined;
  const rows = Object.keys(probes).map((name, i) => [
    name,
    ...readings[i].map(([, value]) => significant(value ?? NaN)),
  ]);
  const heading = time ? `Probes at t = ${significant(time.end)}` : "Probes";
  return `${heading}\n${columns([["", ...readings[0].map(([label]) => label)], ...rows])}`;
}

function normSection({ errors = [], estimates = [] }: Results, field: string, { time }: Summary): string | undefined {
  const norms = [
    ...errors.map((norm, stage) => ({ label: `error of stage ${stage}`, ...norm })),
    ...estimates.map((norm, stage) => ({ label: `gap between stages ${stage} and ${stage + 1}`, ...norm })),
  ];
  if (norms.length === 0) return undefined;
  const header = ["", field, "gradient", errors[0]?.pressure === undefined ? "" : "pressure"];
  const rows = norms.map(({ label, l2, h1, pressure }) => [
    label,
    ...[l2, h1, pressure].map((value) => value?.toExponential(5) ?? ""),
  ]);
  return `L² norms over ${time ? "space and time" : "space"}\n${columns([header, ...rows])}`;
}

function referenceSection(summary: Summary): string | undefined {
  const comparisons = summary.reference;
  if (comparisons.length === 0) return undefined;
  const sources = [...new Set(comparisons.flatMap(({ source }) => source ?? []))];
  const rows = comparisons.map(({ label, quantity, at, value, result, source }) => {
    const bar = findBar(summary, quantity, at);
    const ours = bar?.value ?? result;
    const difference = ours === null ? null : ours - value;
    const plain = ours === null ? "none" : significant(ours);
    return [
      label,
      bar && bar.value !== null ? `${barText(bar)}${bar.met ? "" : " (not met)"}` : plain,
      significant(value, 12),
      difference === null ? "" : significant(difference, 2),
      difference === null || value === 0 ? "" : `${significant((100 * difference) / Math.abs(value), 2)}%`,
      source === undefined ? "" : `[${sources.indexOf(source) + 1}]`,
    ];
  });
  const lines = [
    "Against the reference",
    columns([["", "defcor", "reference", "difference"], ...rows]),
    ...sources.map((source, i) => `  [${i + 1}] ${source}`),
  ];
  if (comparisons.some(({ result }) => result === null)) {
    lines.push(
      "  none: the run does not give this. A mean needs a settled run, and a period two like cycles of the lift.",
    );
  }
  return lines.join("\n");
}
