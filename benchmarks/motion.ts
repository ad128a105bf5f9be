// Moving bodies beside published values, and what a step with a motion costs. CASES=Dütsch|massless|cost takes a part.
import { readFileSync } from "node:fs";
import { setThreads, solveCase, type SolveCaseOptions, type Summary } from "defcor";
import { printTable } from "./measure.js";
import type { Table } from "./run-cases.js";

const caseText = (name: string): string => readFileSync(`cases/${name}.toml`, "utf8");
const solve = (name: string, set: Table, onStep?: SolveCaseOptions["onStep"]): Promise<Summary> =>
  solveCase(caseText(name), { set: { "output.frames": 0, ...set }, onStep });

/** Morison's coefficients from the force's fundamental in the sixth period. With x = −cos(ωt)/ω, ẋ|ẋ| has the fundamental 8/(3π) sin ωt. */
async function morison(): Promise<void> {
  const period = 5;
  const omega = (2 * Math.PI) / period;
  const rows: Readonly<Record<string, number>>[] = [];
  await solve("oscillating-cylinder", {}, (row) => row.time > 5 * period && rows.push(row));
  const part = (wave: (phase: number) => number): number =>
    rows.reduce((sum, row) => sum + (2 * row["forces.body.x"] * wave(omega * row.time)) / rows.length, 0);
  printTable(
    ["Coefficient", "defcor", "Dütsch et al. (1998)"],
    [
      ["c_d", ((-3 * Math.PI * part(Math.sin)) / 4).toFixed(4), "2.09"],
      ["c_i", ((-4 * part(Math.cos)) / (Math.PI * omega)).toFixed(4), "1.45"],
    ],
  );
}

/** With no spring the body may drift, so the amplitude is taken between its last turning points. */
async function massless(): Promise<void> {
  const rows: Readonly<Record<string, number>>[] = [];
  const time = { until: "settled", end: 50, steps: 1000 };
  const set = { "constants.Re": 100, "motion.y": { mass: 0 }, time };
  const { unknowns } = await solve("vortex-induced-vibration", set, (row) => rows.push(row));
  const turns = rows.slice(1).flatMap((row, i) => {
    const [before, after] = [rows[i], row].map((one) => one["motion.yRate"]);
    const since = ((row.time - rows[i].time) * after) / (after - before);
    return before * after < 0 ? { time: row.time - since, y: row["motion.y"] - (after * since) / 2 } : [];
  });
  const [first, middle, last] = turns.slice(-3);
  printTable(
    [`Massless cylinder, ${unknowns} unknowns`, "defcor", "Shiels et al. (2001)"],
    [
      ["Amplitude", (Math.abs(first.y - 2 * middle.y + last.y) / 4).toFixed(4), "0.47"],
      ["Frequency", (1 / (last.time - first.time)).toFixed(4), "0.156"],
    ],
  );
}

const CYLINDER = `equation = "navier-stokes"
mesh.domain = { shape = "circle", radius = 20 }
mesh.holes.body = { shape = "circle", radius = 0.5 }
mesh.size = 4
mesh.boundary_sizes.body = 0.12
physics.viscosity = 0.01
initial.velocity = [1, 0]
boundary.outer.velocity = [1, 0]
forces.body = { reference_speed = 1, reference_length = 1 }
time = { end = 15, steps = 300 }
output.frames = 0
`;

/** All on one mesh. The body at rest has a wall that slides to and fro, so that its flow too keeps changing. */
async function cost(): Promise<void> {
  const plain = { "boundary.body.velocity": ["-0.5*y*sin(t)", "0.5*x*sin(t)"] };
  const variants: [string, Table][] = [
    ["At rest", plain],
    ["Heaving", { "motion.y": "0.25*(1 - cos(t))" }],
    ["Heaving and pitching", { motion: { y: "0.25*(1 - cos(t))", angle: "10*(1 - cos(t))" } }],
    ["On a spring", { "motion.y": { mass: 2, stiffness: 3, initial: 0.25 } }],
  ];
  await solveCase(CYLINDER, { set: { ...plain, time: { end: 5, steps: 100 } } });
  const rows: string[][] = [];
  let first = 0;
  for (const [label, set] of variants) {
    const before = process.cpuUsage();
    const { solver, steps, unknowns } = await solveCase(CYLINDER, { set });
    const perStep = process.cpuUsage(before).user / 1000 / steps;
    first ||= perStep;
    rows.push([
      label,
      ...[unknowns, solver.iterations, solver.factorisations].map(String),
      `${perStep.toFixed(1)} ms`,
      (perStep / first).toFixed(2),
    ]);
  }
  printTable(["Body", "Unknowns", "Iterations", "Factorisations", "CPU time of a step", "Ratio"], rows);
}

export async function movingBodies(): Promise<void> {
  setThreads(1);
  for (const [name, part] of Object.entries({ Dütsch: morison, massless, cost }))
    if (new RegExp(process.env.CASES ?? "").test(name)) await part();
}
