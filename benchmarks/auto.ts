// The default scheme beside a built-in case's own, on the same mesh and steps. `under-resolved` has the shear layer.
import type { Summary } from "defcor";
import { defcor, measure, printTable } from "./measure.js";
import { cavityError } from "./steady.js";

function referenceErrors(output: string): string {
  const { reference = [] }: Summary = JSON.parse(output);
  return reference.map(({ result, value }) => `${(100 * ((result ?? NaN) / value - 1)).toFixed(3)}%`).join(", ");
}

export function autoBesideNamed(): void {
  const cases: [string, string[], (output: string) => string][] = [
    ["cavity", ["--set", "constants.Re=10000"], (output) => cavityError(10000, output).toFixed(4)],
    ["dfg-2d3", [], referenceErrors],
  ];
  const rows = cases.flatMap(([name, sets, errorOf]) =>
    [[], ["--set", "scheme=null", "--set", "scheme.degree=4"]].map((choice) => {
      const { output, seconds } = measure(defcor("run", name, "--threads", "1", ...sets, ...choice));
      return [name, JSON.parse(output).scheme.name, errorOf(output), `${seconds.toFixed(1)} s`];
    }),
  );
  printTable(["Case", "Scheme", "Errors", "Time"], rows);
}
