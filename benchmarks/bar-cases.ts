// The cases on which error bars are tried. The estimates' constants were chosen on the first half alone.
import type { Table } from "./run-cases.js";

export interface BarCase {
  readonly name: string;
  readonly data: Table;
  /** Each quantity, with its true value and how well that is known. Without one, a far finer search finds it. */
  readonly quantities: readonly (readonly [quantity: string, truth?: number, uncertainty?: number])[];
  /** One search for each. With none, the error of the case as given is estimated. */
  readonly tolerances: readonly (number | undefined)[];
}

const circle = (radius: number, position: number[] = [0, 0]): Table => ({ shape: "circle", radius, position });
const forces = (...keys: string[]): [string][] => keys.map((key) => [`forces.body.${key}`]);

/** A body of size 1 in a channel of width 4. */
const inChannel = (body: Table, viscosity: number, pulse: string = "1"): Table => ({
  physics: { viscosity },
  mesh: { domain: { shape: "rectangle", x: [-3, 8], y: [-2, 2] }, holes: { body } },
  boundary: { left: { velocity: [`(1 - y^2/4) * ${pulse}`, 0] }, right: { type: "outflow" } },
  forces: { body: { reference_speed: 1, reference_length: 1 } },
  probes: { wake: [1.7, 0.3] },
});

const inStream = (body: Table, viscosity: number, stream: Table): Table => ({
  physics: { viscosity },
  stream: { speed: 1, ...stream },
  mesh: { holes: { body } },
  analysis: { stability: false },
});

const dfg = (inflow: string, speed: number, further: Table = {}): Table => ({
  physics: { viscosity: 1e-3 },
  mesh: { domain: { shape: "rectangle", x: [0, 2.2], y: [0, 0.41] }, holes: { body: circle(0.05, [0.2, 0.2]) } },
  boundary: { left: { velocity: [`4*y*(0.41 - y)/0.41^2 * ${inflow}`, 0] }, right: { type: "outflow" } },
  forces: { body: { reference_speed: speed, reference_length: 0.1 } },
  probes: { front: [0.15, 0.2], back: [0.25, 0.2] },
  ...further,
});

const LAMBDA = 20 - Math.sqrt(400 + 4 * Math.PI ** 2);
const DECAY = Math.exp(-8 * Math.PI ** 2 * 0.02);
const PRESSURE_DROP = "probes.front.pressure - probes.back.pressure";

export const TUNING: readonly BarCase[] = [
  {
    name: "Kovasznay flow",
    data: {
      physics: { viscosity: 1 / 40 },
      mesh: { shape: "rectangle", x: [-0.5, 1], y: [-0.5, 1.5], cells: [4, 5] },
      exact: {
        velocity: [`1 - exp(${LAMBDA}*x)*cos(2*pi*y)`, `${LAMBDA}/(2*pi)*exp(${LAMBDA}*x)*sin(2*pi*y)`],
        pressure: `-exp(2*${LAMBDA}*x)/2`,
      },
      probes: { a: [0.13, 0.37], b: [0.71, 0.83] },
    },
    quantities: [
      ["probes.a.velocity.0", 1 - Math.exp(LAMBDA * 0.13) * Math.cos(2 * Math.PI * 0.37)],
      ["probes.b.velocity.1", (LAMBDA / (2 * Math.PI)) * Math.exp(LAMBDA * 0.71) * Math.sin(2 * Math.PI * 0.83)],
      ["probes.a.pressure - probes.b.pressure", (Math.exp(2 * LAMBDA * 0.71) - Math.exp(2 * LAMBDA * 0.13)) / 2],
    ],
    tolerances: [undefined, 1e-3, 1e-5],
  },
  {
    name: "Ellipse in a channel",
    data: inChannel({ shape: "ellipse", radii: [0.5, 0.2], angle: 25 }, 1 / 30),
    quantities: [...forces("drag.final", "lift.final"), ["probes.wake.velocity.0"]],
    tolerances: [undefined, 3e-3, 2e-4],
  },
  {
    name: "Triangle in a channel",
    data: inChannel(
      {
        shape: "polygon",
        points: [
          [-0.4, 0.1],
          [0.5, -0.4],
          [0.4, 0.5],
        ],
      },
      1 / 20,
    ),
    quantities: [...forces("drag.final", "lift.final"), ["probes.wake.velocity.1"]],
    tolerances: [undefined, 3e-3, 3e-4],
  },
  {
    name: "Ellipse in a stream",
    data: inStream({ shape: "ellipse", radii: [0.5, 0.3] }, 1 / 15, { angle: 30 }),
    quantities: forces("drag.final", "lift.final"),
    tolerances: [undefined, 3e-3],
  },
  {
    name: "Taylor–Green vortex",
    data: {
      physics: { viscosity: 0.02 },
      mesh: { shape: "rectangle", cells: [5, 5] },
      boundary: { left: { periodic: "right" }, bottom: { periodic: "top" } },
      initial: { velocity: ["0.3 - cos(2*pi*x)*sin(2*pi*y)", "sin(2*pi*x)*cos(2*pi*y)"] },
      time: { end: 1 },
      integrals: { energy: true },
      probes: { a: [0.37, 0.11] },
    },
    quantities: [
      ["integrals.energy.final", 0.045 + DECAY ** 2 / 4],
      ["probes.a.velocity.0", 0.3 - DECAY * Math.cos(2 * Math.PI * 0.07) * Math.sin(2 * Math.PI * 0.11)],
    ],
    tolerances: [undefined, 1e-3, 2e-5],
  },
  {
    name: "A pulse past a square",
    data: { ...inChannel({ shape: "rectangle", angle: 20 }, 1 / 40, "sin(pi*t/6)^2"), time: { end: 5 } },
    quantities: forces("drag.max", "lift.final"),
    tolerances: [undefined, 1e-2],
  },
];

export const REPORTED: readonly BarCase[] = [
  {
    name: "2D-1 (Nabh 1998)",
    data: dfg("0.3", 0.2),
    quantities: [
      ["forces.body.drag.final", 5.57953523384],
      ["forces.body.lift.final", 0.010618948146],
      [PRESSURE_DROP, 0.11752016697],
    ],
    tolerances: [undefined, 1e-3, 3e-5],
  },
  {
    name: "Couette flow",
    data: {
      physics: { viscosity: 0.1 },
      mesh: { size: 0.6, domain: circle(2), holes: { body: circle(1) } },
      boundary: { body: { velocity: ["-y", "x"] } },
      forces: { body: { reference_speed: 1, reference_length: 2, moment_about: [0, 0] } },
      probes: { a: [1.3, 0] },
    },
    quantities: [
      ["forces.body.torque.final", (-1.6 * Math.PI) / 3],
      ["probes.a.velocity.1", (4 / 1.3 - 1.3) / 3],
    ],
    tolerances: [undefined, 1e-3, 1e-5],
  },
  {
    name: "Cavity at Re 1000 (Botella and Peyret 1998)",
    data: {
      physics: { viscosity: 1e-3 },
      mesh: { domain: { shape: "rectangle", x: [0, 1], y: [0, 1] } },
      boundary: { top: { velocity: [1, 0] } },
      probes: { a: [0.5, 0.1717], b: [0.1578, 0.5], c: [0.9092, 0.5] },
    },
    quantities: [
      ["probes.a.velocity.0", -0.3885698, 2e-7],
      ["probes.b.velocity.1", 0.3769447, 2e-7],
      ["probes.c.velocity.1", -0.5270771, 2e-7],
    ],
    tolerances: [undefined, 3e-3, 1e-4],
  },
  {
    name: "NACA 2412 in a stream",
    data: inStream({ shape: "naca", code: "2412" }, 1 / 200, { angle: 5 }),
    quantities: forces("drag.final", "lift.final"),
    tolerances: [undefined, 2e-3],
  },
  {
    name: "Heat at a re-entrant corner",
    data: {
      equation: "convection-diffusion",
      physics: { diffusivity: 1 },
      mesh: {
        size: 0.5,
        domain: {
          shape: "polygon",
          points: [
            [0, 0],
            [1, -1],
            [1, 1],
            [-1, 1],
            [-1, -1],
          ],
        },
      },
      boundary: { all: { where: "1", value: "(x^2 + y^2)^(1/3) * cos(2/3 * atan2(x, y))" } },
      probes: { a: [0.1, 0.2] },
    },
    quantities: [["probes.a.value", Math.cbrt(0.05) * Math.cos((2 / 3) * Math.atan2(0.1, 0.2))]],
    tolerances: [undefined, 1e-3, 1e-5],
  },
  {
    name: "Transport by cn-dc",
    data: {
      equation: "convection-diffusion",
      physics: { diffusivity: 1e-2, velocity: [1, 0.5] },
      mesh: { shape: "rectangle", cells: [6, 6] },
      exact: { value: "cos(3*t)*sin(pi*x)*sin(2*pi*y)" },
      time: { end: 1, steps: 30 },
      scheme: { name: "cn-dc", artificial_viscosity: 0.005 },
      probes: { a: [0.62, 0.31] },
      integrals: { square: "c^2" },
    },
    quantities: [
      ["probes.a.value", Math.cos(3) * Math.sin(0.62 * Math.PI) * Math.sin(0.62 * Math.PI)],
      ["integrals.square.final", Math.cos(3) ** 2 / 4],
    ],
    tolerances: [undefined, 1e-3, 1e-5],
  },
  {
    name: "2D-3 (John 2004)",
    data: dfg("1.5 * sin(pi*t/8)", 1, { time: { end: 8 } }),
    quantities: [
      ["forces.body.drag.max", 2.950921575, 1e-6],
      ["forces.body.lift.max", 0.47795, 1e-4],
      [PRESSURE_DROP, -0.1116, 5e-5],
    ],
    tolerances: [5e-3],
  },
];
