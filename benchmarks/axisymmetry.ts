// Axisymmetric flows beside published values, and the cost of a step beside that of a plane one.
import type { Summary } from "defcor";
import { printTable, ROUNDS } from "./measure.js";
import { runCase, type Table } from "./run-cases.js";

const DRAG_TARGETS = { stream: 5e-3, tube: 1e-3 };
const COST_TARGET = 1.5;

async function summaryOf(data: Table): Promise<Summary> {
  const { summary, complaint } = await runCase(data);
  if (!summary) throw new Error(`A case failed: ${complaint}`);
  return summary;
}

function row(name: string, ours: number, published: number, target?: number): string[] {
  const difference = ours / published - 1;
  if (target && !(Math.abs(difference) <= target)) process.exitCode = 1;
  return [
    name,
    ours.toFixed(4),
    String(published),
    `${(100 * difference).toFixed(2)}%`,
    target ? `${100 * target}%` : "",
  ];
}

/** Fornberg (1988), "Steady viscous flow past a sphere at high Reynolds numbers". */
const FORNBERG = [
  { Re: 100, drag: 1.0852, wake: 0.874 },
  { Re: 200, drag: 0.7683, wake: 1.436 },
];

/** A sphere of radius 1 in a tube of radius 5, at a Reynolds number of 2·10⁻⁴. */
const TUBE = {
  mesh: {
    domain: { shape: "rectangle", name: "tube", x: [-20, 20], y: [-5, 5] },
    holes: { sphere: { shape: "circle", radius: 1 } },
  },
  physics: { viscosity: 1e4, axisymmetric: true },
  boundary: { tube: { velocity: [1, 0] } },
  forces: { sphere: { reference_speed: 1, reference_length: 2 } },
};

async function drags(): Promise<void> {
  const rows: string[][] = [];
  for (const { Re, drag, wake } of FORNBERG) {
    const { forces = {} } = await summaryOf({
      stream: { speed: 1 },
      mesh: { holes: { sphere: { shape: "circle", radius: 0.5 } } },
      physics: { viscosity: 1 / Re, axisymmetric: true },
      analysis: { stability: false },
    });
    rows.push(row(`Drag, Re ${Re}`, forces.sphere.drag.final, drag, DRAG_TARGETS.stream));
    rows.push(row(`Wake length, Re ${Re}`, forces.sphere.wakeLength ?? NaN, wake));
  }
  const { forces = {} } = await summaryOf(TUBE);
  // Haberman and Sayre (1958), "Motion of rigid and fluid spheres in stationary and moving liquids inside cylindrical tubes".
  const factor = forces.sphere.x.final / (6 * Math.PI * TUBE.physics.viscosity);
  rows.push(row("Drag over Stokes', k = 0.2", factor, 1.6797, DRAG_TARGETS.tube));
  printTable(["Quantity", "defcor", "Published", "Difference", "Target"], rows);
}

/** A pulsing flow through a channel, or a pipe. */
const pulsing = (degree: number, axisymmetric: boolean, steps: number): Table => ({
  mesh: { shape: "rectangle", x: [0, 4], cells: degree === 2 ? [60, 15] : [40, 10] },
  physics: { viscosity: 0.01, axisymmetric },
  boundary: {
    left: { velocity: ["sin(t)^2 * (1 - y^4)", 0] },
    bottom: { type: "slip" },
    right: { type: "outflow" },
  },
  scheme: { degree },
  time: { end: steps / 100, steps },
});

const STEPS = 400;

async function costs(): Promise<void> {
  const rows: string[][] = [];
  for (const degree of [2, 3]) {
    const least = [Infinity, Infinity];
    for (let round = 0; round < 2 * ROUNDS; round++) {
      const { seconds } = await summaryOf(pulsing(degree, round % 2 === 1, STEPS));
      least[round % 2] = Math.min(least[round % 2], seconds);
    }
    const ratio = least[1] / least[0];
    if (!(ratio <= COST_TARGET)) process.exitCode = 1;
    rows.push([
      String(degree),
      ...least.map((seconds) => ((1000 * seconds) / STEPS).toFixed(1)),
      ratio.toFixed(2),
      `≤ ${COST_TARGET}`,
    ]);
  }
  printTable(["Degree", "Plane step, ms", "Axisymmetric step, ms", "Ratio", "Target"], rows);
}

export async function axisymmetry(): Promise<void> {
  await drags();
  await costs();
}
