// How time and memory grow with the problem.
import { compare, printTable } from "./measure.js";
import { both, HEADER, ours, type TargetRow } from "./races.js";

/** A decaying vortex on n × n boxes, which have about 9n² unknowns. */
const vortex = (n: number): ReturnType<typeof ours> =>
  ours(
    "shear-layer",
    1,
    `mesh.cells=[${n}, ${n}]`,
    'time={"end": 0.1, "steps": 50}',
    'scheme={"name": "galerkin"}',
    "output.frames=0",
  );

function growthRows(): TargetRow[] {
  const [small, large] = compare([vortex(66), vortex(211)]);

  const [version, bare] = compare(
    [() => [process.execPath, "dist/cli/main.js", "--version"], () => [process.execPath, "-e", "0"]],
    21,
  );
  return [
    [
      "Time of 50 steps, 400,000 over 40,000 unknowns",
      "≤ 20",
      (large.seconds / small.seconds).toFixed(1),
      both(large, small),
    ],
    ["Memory of the same", "≤ 14", (large.megabytes / small.megabytes).toFixed(1), ""],

    ["defcor --version, over node -e 0", "≤ 2", (version.seconds / bare.seconds).toFixed(2), both(version, bare)],
  ];
}

export const growth = (): void => printTable(HEADER, growthRows());
