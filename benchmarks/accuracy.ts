// Error against time on 2D-3, and whether the built-in cases stay right when they are refined.
import { writeFileSync } from "node:fs";
import { type Command, measure, printTable } from "./measure.js";
import { isRight, ours, RACE_2, resultsOf, secondPeer } from "./races.js";

const { svgPlot } = await import(new URL("../../dist/formats/results/svg-plot.js", import.meta.url).href);

export function accuracy(): void {
  const series: [string, number[], (steps: number) => Command][] = [
    ["DOLFINx, BDF3", [1000, 1400, 2000], secondPeer],
    ["galerkin, BDF3", [800, 1100, 1600, 2400], (n) => ours("dfg-2d3-fast", 2, `time.steps=${n}`)],
    ["galerkin, BDF2", [800, 1600, 3200], (n) => ours("dfg-2d3-fast", 2, `time.steps=${n}`, "scheme.order=2")],
    ["sav-bdf", [1000, 1400, 2000], (n) => ours("dfg-2d3", 2, `time.steps=${n}`)],
    ["sav-ddc", [1600, 3200], (n) => ours("dfg-2d3", 2, `time.steps=${n}`, "scheme.name=sav-ddc")],
  ];
  const curves = series.map(([label, counts, command]) => ({
    label,
    points: counts
      .map((steps) => measure(command(steps)))
      .map((run) => [run.seconds, Math.abs(Number(resultsOf(run).liftMax) - RACE_2.liftMax[0])]),
  }));
  const [x, y] = ["wall time, s", "error of the peak lift"].map((label) => ({ label, isLog: true }));
  writeFileSync(
    "build/error-against-time.svg",
    svgPlot({ title: "2D-3 at degree 4 on one mesh, as the step shrinks", x, y, curves }),
  );
  console.log("Wrote build/error-against-time.svg");
}

export function refined(): void {
  const rows = Object.entries({ "dfg-2d3": 2160, "dfg-2d3-fast": 1920 }).flatMap(([name, steps]) =>
    [`time.steps=${steps}`, "mesh.refine=1", "mesh.file=../meshes/cylinder-coarse-curved.msh"].map((set) => {
      const run = measure(ours(name, 2, set));
      const { dragMax, liftMax, pressureDifference } = resultsOf(run);
      return [
        name,
        set,
        [dragMax, liftMax, pressureDifference].map((value) => value?.toFixed(5)).join(", "),
        isRight(run, RACE_2) ? "yes" : "no",
      ];
    }),
  );
  printTable(["Case", "With", "Drag, lift, pressure difference", "Within the tolerances"], rows);
}
