// Predicts what more threads would gain. A race is divided as for so many threads, but runs on one, which times each
// part of each job. The parts are then dealt out to the threads as they would be. This leaves out what threads cost each
// other: the memory's bandwidth, the traffic between caches, and their start.
import { printTable } from "./measure.js";
import { fourthMesh, thirdMesh } from "./races.js";
import { execFileSync } from "node:child_process";
import type { Timing } from "./scaling-once.js";

export function scaling(): void {
  const races = { 3: thirdMesh(), 4: fourthMesh() };
  const rows = Object.entries(races).flatMap(([race, mesh]) =>
    [4, 8, 32].map((threads) => {
      const words = ["build/benchmarks/scaling-once.js", `benchmarks/race-${race}.toml`, mesh, String(threads)];
      const { total, divided, busiest, critical }: Timing = JSON.parse(
        execFileSync(process.execPath, words, { encoding: "utf8" }),
      );
      const serial = total - divided;
      const seconds = [serial, divided / threads, busiest, serial + critical].map((value) => `${value.toFixed(2)} s`);
      return [race, String(threads), ...seconds, (total / (serial + critical)).toFixed(1)];
    }),
  );
  printTable(
    ["Race", "Threads", "Undivided", "Mean share", "Greatest share", "Critical path", "Predicted speed-up"],
    rows,
  );
}
