// Navier–Stokes typed as a weak-form case, against the built-in equation: the same numbers, and the ratio of the times.
import type { Summary } from "defcor";
import { compare, type Measurement, printTable } from "./measure.js";
import { both, ours } from "./races.js";

const TYPED = "benchmarks/typed-flow.toml";
const TARGET = 1.5;

/** `sets` turn the typed case into the built-in one. The results may differ by what the solver's tolerance leaves. */
const PAIRS = [
  { name: "dfg-2d1", sets: [], allowed: 1e-8 },
  {
    name: "dfg-2d3-fast",
    sets: [
      "mesh.file=../meshes/cylinder-quartic.msh",
      "fields.u.degree=4",
      "fields.p.degree=3",
      "constants.U=1.5",
      "boundary.inlet.u.0=4*U*y*(H - y)/H^2 * sin(pi*t/8)",
      'time={"end": 8, "steps": 1600}',
      "scheme.order=3",
      "solver.tolerance=1e-2",
    ],
    allowed: 1e-4,
  },
];

/** Peak drag, peak lift and the final pressure difference. */
function answer({ output }: Measurement): number[] {
  const { forces = {}, probes = {} }: Summary = JSON.parse(output);
  const [front, back] = [probes.front, probes.back].map(({ pressure, values }) => Number(pressure ?? values?.p));
  return [forces.cylinder.drag.max, forces.cylinder.lift.max, front - back];
}

export function forms(): void {
  const rows = PAIRS.map(({ name, sets, allowed }) => {
    const [typed, builtIn] = compare([ours(TYPED, 1, ...sets), ours(name, 1)]);
    const expected = answer(builtIn);
    const difference = Math.max(...answer(typed).map((value, i) => Math.abs(value - expected[i])));
    const ratio = difference <= allowed ? typed.seconds / builtIn.seconds : NaN;
    if (!(ratio <= TARGET)) process.exitCode = 1;
    const result = Number.isNaN(ratio) ? "wrong answer" : ratio.toFixed(2);
    return [name, difference.toExponential(1), `≤ ${TARGET}`, result, both(typed, builtIn)];
  });
  printTable(["Case", "Largest difference", "Target", "Time, typed over built-in", "From"], rows);
}
