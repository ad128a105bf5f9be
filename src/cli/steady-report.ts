import type { AdaptResult, AnalysisResults } from "../case/results/summary.js";
import { significant } from "./format.js";
import { columns } from "./terminal.js";

const LISTED_VORTICES = 8;
const pointText = (point: readonly number[]): string => `(${point.map((value) => significant(value, 5)).join(", ")})`;

export function adaptSection({ goal, meshes, converged, stop, tolerance }: AdaptResult): string {
  const rows = meshes.map(({ triangles, unknowns, value, estimate }, i) => [
    ...[i + 1, triangles, unknowns].map(String),
    estimate.toExponential(2),
    value === undefined ? "" : significant(value, 10),
  ]);
  const budget = `The budget of ${stop} ended the run${tolerance ? `, before the tolerance of ${significant(tolerance)} was met` : ""}.`;
  return [
    "Adaptivity",
    columns([["mesh", "triangles", "unknowns", goal ? "estimated error" : "residual estimate", goal ?? ""], ...rows]),
    `  ${converged ? "The tolerance is met." : budget}`,
  ].join("\n");
}

export function analysisSections({ vortices, walls = {}, bounds, lines = {} }: AnalysisResults): string[] {
  const centres = vortices
    ?.slice(0, LISTED_VORTICES)
    .map(({ centre, streamFunction, vorticity }) => [
      pointText(centre),
      significant(streamFunction),
      significant(vorticity),
    ]);
  return [
    ...(centres ? [`Vortices\n${columns([["centre", "stream function", "vorticity"], ...centres])}`] : []),
    ...Object.entries(walls).map(([name, { separation, reattachment }]) => {
      const rows = Object.entries({ separation, reattachment }).map(([kind, points]) => [
        kind,
        points.map(pointText).join(" ") || "none",
      ]);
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
