import type { AdaptResult, AnalysisResults, StabilityResult } from "../case/results/summary.js";
import { significant } from "./format.js";
import { columns } from "./terminal.js";

const LISTED_VORTICES = 8;
const pointText = (point: readonly number[]): string => `(${point.map((value) => significant(value, 5)).join(", ")})`;

export function adaptSection({ goal, meshes, converged, stop, obstacle, tolerance }: AdaptResult): string {
  const rows = meshes.map(({ triangles, unknowns, value, estimate }, i) => [
    ...[i + 1, triangles, unknowns].map(String),
    estimate.toExponential(2),
    value === undefined ? "" : significant(value, 10),
  ]);
  const budget = `The budget of ${stop} ended the run${tolerance ? `, before the tolerance of ${significant(tolerance)} was met` : ""}.`;
  return [
    "Adaptivity",
    columns([["mesh", "triangles", "unknowns", goal ? "estimated error" : "residual estimate", goal ?? ""], ...rows]),
    `  ${converged ? "The tolerance is met." : obstacle ? "The run ended early, as a note says." : budget}`,
  ].join("\n");
}

const VERDICTS: Readonly<Record<StabilityResult["verdict"], string>> = {
  stable: "The steady state is stable.",
  neutral: "The steady state is neutrally stable: its first mode neither grows nor decays.",
  unstable: "The steady state is UNSTABLE: small disturbances grow, so it would not last.",
  unknown: "The stability is not known, since the modes did not converge.",
};

function stabilitySection({ verdict, modes, onset }: StabilityResult): string {
  const rows = modes.map(({ growthRate, angularFrequency, peak }, i) => [
    String(i),
    significant(growthRate),
    significant(angularFrequency),
    pointText(peak),
  ]);
  const lines = rows.length > 0 ? [columns([["mode", "growth rate", "angular frequency", "largest at"], ...rows])] : [];
  lines.push(`  ${VERDICTS[verdict]}`);
  if (onset) {
    const { constant, value, unstable, angularFrequency } = onset;
    lines.push(
      `  It is unstable ${unstable} ${constant} = ${significant(value, 5)}, where the angular frequency is ${significant(angularFrequency, 5)}.`,
    );
  }
  return ["Stability", ...lines].join("\n");
}

export function analysisSections({ stability, vortices, walls = {}, bounds, lines = {} }: AnalysisResults): string[] {
  const centres = vortices
    ?.slice(0, LISTED_VORTICES)
    .map(({ centre, streamFunction, vorticity }) => [
      pointText(centre),
      significant(streamFunction),
      significant(vorticity),
    ]);
  return [
    ...(stability ? [stabilitySection(stability)] : []),
    ...(centres ? [`Vortices\n${columns([["centre", "stream function", "vorticity"], ...centres])}`] : []),
    ...Object.entries(walls).map(([name, { separation, reattachment, stagnation }]) => {
      const rows = Object.entries({ separation, reattachment, ...(stagnation?.length ? { stagnation } : {}) }).map(
        ([kind, points]) => [kind, points.map(pointText).join(" ") || "none"],
      );
      return `On ${name}\n${columns(rows)}`;
    }),
    ...(bounds
      ? [`The scalar\n${columns(Object.entries(bounds).map(([name, value]) => [name, significant(value)]))}`]
      : []),
    ...Object.entries(lines).map(([name, { fields }]) => {
      const rows = Object.entries(fields).map(([field, { min, minAt, max, maxAt, crossings }]) => [
        field,
        significant(min),
        pointText(minAt),
        significant(max),
        pointText(maxAt),
        crossings.map((distance) => (distance === null ? "none" : significant(distance))).join(", "),
      ]);
      return `Along ${name}\n${columns([["", "min", "at", "max", "at", rows[0][5] && "levels crossed after"], ...rows])}`;
    }),
  ];
}
