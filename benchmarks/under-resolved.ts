// A double shear layer at Reynolds number 10,000 on coarse meshes: each scheme's error against a fine run, and its cost.
import {
  adc,
  adm,
  auto,
  avDdc,
  dc,
  type Flow,
  galerkin,
  march,
  navierStokes,
  periodic,
  probe,
  rectangle,
} from "defcor";
import { type FlowOptions, lerayAlpha, lesC, savBdf, savDdc, type Scheme, smagorinsky, SolverError } from "defcor";
import type { Vector2 } from "defcor";
import { printTable } from "./measure.js";

const SAMPLES = 96;
const POINTS = Array.from({ length: SAMPLES ** 2 }, (_, i): Vector2 => [
  ((i % SAMPLES) + 0.37) / SAMPLES,
  (Math.floor(i / SAMPLES) + 0.61) / SAMPLES,
]);

type Variant = Pick<FlowOptions, "gradDiv" | "convection">;

/** The final velocity of each stage at the points, and the seconds taken. */
function run(
  scheme: Scheme<Flow>,
  cells: number,
  degree: number,
  steps: number,
  variant: Variant = {},
): { stages: number[][]; seconds: number } {
  const start = performance.now();
  const flow = navierStokes({
    mesh: rectangle({ cells: [cells, cells] }),
    viscosity: 1e-4,
    degree,
    ...variant,
    boundary: { left: periodic("right"), bottom: periodic("top") },
    initial: (x, y) => [Math.tanh(30 * (0.25 - Math.abs(y - 0.5))), 0.05 * Math.sin(2 * Math.PI * x)],
  });
  try {
    for (const step of march(flow, scheme, { end: 1.2, steps })) {
      if (step.index < steps) continue;
      const seconds = (performance.now() - start) / 1000;
      const readers = POINTS.map((point) => probe(flow, point));
      return { stages: step.stages.map((_, stage) => readers.flatMap((read) => read(step, stage).velocity)), seconds };
    }
  } catch (error) {
    if (!(error instanceof SolverError)) throw error;
  }
  return { stages: [], seconds: NaN };
}

/** SCHEMES is a pattern that selects rows. */
export function underResolved(): void {
  const [reference] = run(galerkin({ order: 3 }), 48, 4, 400).stages;
  const errorOf = (values: number[]): string =>
    Math.sqrt(values.reduce((sum, value, i) => sum + (value - reference[i]) ** 2, 0) / POINTS.length).toFixed(4);
  console.log(
    `The reference differs by ${errorOf(run(galerkin({ order: 3 }), 36, 4, 300).stages[0])} from a coarser one.\n`,
  );

  const alpha = (share: number): { artificialViscosity: (cell: { h: number }) => number } => ({
    artificialViscosity: ({ h }) => share * h,
  });
  const width = (share: number): { filterWidth: (cell: { h: number }) => number } => ({
    filterWidth: ({ h }) => share * h,
  });
  const schemes: [string, Scheme<Flow>, Variant?][] = [
    ["auto", auto()],
    ["galerkin", galerkin()],
    ["dc, α = 0.01h", dc(alpha(0.01))],
    ["av-ddc, α = 0.01h", avDdc(alpha(0.01))],
    ["sav-ddc, α = 0.01h", savDdc(alpha(0.01))],
    ["sav-bdf, α = 0.01h", savBdf(alpha(0.01))],
    ["sav-bdf, α = 0.1h", savBdf(alpha(0.1))],
    ["adc, δ = h/8", adc(width(1 / 8))],
    ["adm of order 1, δ = h/8", adm({ ...width(1 / 8), order: 1 })],
    ["galerkin, grad-div 0.1", galerkin(), { gradDiv: 0.1 }],
    ["galerkin, grad-div 1", galerkin(), { gradDiv: 1 }],
    ["galerkin, EMAC", galerkin(), { convection: "emac" }],
    ["galerkin, EMAC, grad-div 0.1", galerkin(), { convection: "emac", gradDiv: 0.1 }],
    ["dc, α = 0.01h, grad-div 0.1", dc(alpha(0.01)), { gradDiv: 0.1 }],
    // The predictor of les-c is the model without its correction.
    ["les-c, Smagorinsky, δ = h/2", lesC({ model: smagorinsky(width(1 / 2)) })],
    ["les-c, Smagorinsky, δ = h", lesC({ model: smagorinsky(width(1)) })],
    ["les-c, Leray-α, δ = h/8", lesC({ model: lerayAlpha(width(1 / 8)) })],
  ];
  const chosen = schemes.filter(([label]) => new RegExp(process.env.SCHEMES ?? "").test(label));
  const rows = chosen.map(([label, scheme, variant]) => [
    label,
    ...[16, 32].flatMap((cells) => {
      const { stages, seconds } = run(scheme, cells, 2, 240, variant);
      return [stages.map(errorOf).join(" → ") || "fails", `${seconds.toFixed(1)} s`];
    }),
  ]);
  printTable(["Scheme", "Error, 16 × 16", "Time", "Error, 32 × 32", "Time"], rows);
}
