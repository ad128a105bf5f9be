import { march } from "../../correction/time/march.js";
import { reactionDiffusion } from "../../equations/reaction-diffusion/problem.js";
import { midpointDc } from "../../equations/reaction-diffusion/schemes/midpoint-dc.js";
import { fixedValue, flux } from "../../equations/scalar/boundary.js";
import type { ScalarProblem } from "../../equations/scalar/problem.js";
import { addForms } from "../../fem/forms/form.js";
import { combine, dot } from "../../linalg/vector.js";
import { interval } from "../../mesh/interval.js";
import type { Table } from "../table.js";

/** N, then DC2 to DC10. Two misprints, DC2 at N = 40 and DC4 at N = 180, are corrected by a factor of 10. */
const FRONT = [
  [40, 1.15e-2, 4.62e-3, 9.14e-4, 1.97e-4, 1.11e-3],
  [90, 8.48e-4, 4.59e-5, 2.05e-6, 1.55e-6, 1.45e-6],
  [180, 5.91e-5, 2.17e-7, 5.53e-9, 4.09e-9, 1.9e-9],
  [360, 3.87e-6, 8.59e-10, 2.57e-12, 4.51e-13, 8.57e-14],
  [900, 9.97e-8, 5.63e-13, 2.67e-16, 8.62e-19, 7.36e-21],
  [1800, 6.25e-9, 2.18e-15, 2.13e-19, 1.74e-22],
];

/** The lifted solution is eᵗp(x), with p″ = `bend`. Each line has N, then DC2 to DC6. */
const LINEAR = [
  {
    name: "Dirichlet",
    cells: 4000,
    ends: [fixedValue(0), fixedValue(0)],
    p: (x: number) => x * x - x,
    bend: 2,
    lines: [
      [5, 3.87e-4, 1.07e-7, 4.6e-10],
      [10, 2.43e-5, 9.38e-10, 3.11e-12],
      [20, 1.52e-6, 6.4e-12, 3.81e-14],
    ],
  },
  {
    name: "Neumann",
    cells: 100,
    ends: [flux(0), flux(0)],
    p: () => 3 / 4,
    bend: 0,
    lines: [
      [5, 3.31e-4, 2.01e-9, 6.59e-14],
      [20, 1.29e-6, 3.82e-14, 0],
    ],
  },
  {
    name: "mixed",
    cells: 4000,
    ends: [flux(0), fixedValue(0)],
    p: (x: number) => x * x - 1,
    bend: 2,
    lines: [
      [5, 4.32e-3, 8.39e-8, 1.45e-10],
      [20, 1.69e-5, 2.93e-12, 1.72e-14],
    ],
  },
];

/** Every stage at every step. */
function levelsOf(problem: ScalarProblem, order: number, end: number, steps: number): Float64Array[][] {
  return Array.from(march(problem, midpointDc({ order }), { end, steps }), ({ stages }) =>
    stages.map(({ values }) => values),
  );
}

/** For each stage, the greatest squared L² distance from a reference, which is given by the level. */
function squaredErrors(
  problem: ScalarProblem,
  levels: Float64Array[][],
  reference: (level: number) => Float64Array,
): number[] {
  const [gap, image] = [0, 1].map(() => new Float64Array(problem.size));
  const squared = (values: Float64Array, level: number): number => {
    addForms(problem.normForms[0], image.fill(0), 1, combine(gap, [1, -1], [values, reference(level)]));
    return dot(gap, image);
  };
  return levels[0].map((_, stage) => Math.max(...levels.map((stages, n) => squared(stages[stage], n + 1))));
}

function frontTable(full: boolean): Table {
  const rate = new Float64Array(1);
  const problem = reactionDiffusion({
    mesh: interval({ cells: 1000 }),
    degree: 1,
    species: [{ diffusivity: 1, initial: (x) => Math.exp(-100 * x * x) }],
    reaction: (u) => ((rate[0] = -1e4 * u[0] * (u[0] - 1) * (u[0] - 0.25)), rate),
  });
  const finest = full ? 1800 : 720;
  const reference = levelsOf(problem, 10, 0.0295, finest);
  const rows = FRONT.filter(([N]) => N <= finest).map(([N, ...published]) => {
    const levels = N === finest ? reference : levelsOf(problem, 10, 0.0295, N);
    const ours = squaredErrors(problem, levels, (n) => reference[(n * finest) / N - 1][4]);
    return { label: `N = ${N}`, size: 1 / N, ours: ours.slice(0, published.length), published };
  });
  return {
    title: "Bistable front, squared errors",
    note: `The paper prints these squares as norms, so its rates are twice the orders. The reference is DC10 with N = ${finest}.`,
    columns: ["DC2", "DC4", "DC6", "DC8", "DC10"],
    rows,
    isSquared: true,
  };
}

export function* tables(full: boolean): Iterable<Table> {
  yield frontTable(full);
  for (const {
    name,
    cells,
    ends: [left, right],
    p,
    bend,
    lines,
  } of LINEAR) {
    const source = (x: number, _y: number, t: number): number => Math.exp(t) * (p(x) - bend);
    const species = [{ diffusivity: 1, source, initial: p, boundary: { left, right } }];
    const problem = reactionDiffusion({ mesh: interval({ cells }), degree: 1, species });
    const start = new Float64Array(problem.size).map((_, node) => p(problem.space.points[2 * node]));
    const rows = lines.map(([N, ...published]) => {
      const ours = squaredErrors(problem, levelsOf(problem, 6, 1, N), (n) =>
        start.map((value) => Math.exp(n / N) * value),
      );
      return { label: `N = ${N}`, size: 1 / N, ours, published };
    });
    yield {
      title: `Linear problem, ${name} data, squared errors`,
      note: "Not reproduced: the published figures carry an unexplained factor of up to 72. The rates agree roughly.",
      columns: ["DC2", "DC4", "DC6"],
      rows,
      isSquared: true,
    };
  }
}
