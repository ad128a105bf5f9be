// The races in the Schäfer–Turek channel. A run counts only if its answer is right.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { type Command, defcor, type Measurement, RANK_MEMORY } from "./measure.js";

/** What is measured, the target, the result, and the figures behind it. */
export type TargetRow = readonly [string, string, string, string];
export const HEADER: readonly string[] = ["Measure", "Target", "Result", "From"];

type Quantity = "drag" | "lift" | "dragMax" | "liftMax" | "pressureDifference";

/** The right value of each quantity, and how far a run may be from it. */
export type Answer = Partial<Record<Quantity, readonly [value: number, allowed: number]>>;

export const RACE_1: Answer = {
  dragMax: [2.924868, 3e-4],
  liftMax: [0.031498, 5e-4],
  pressureDifference: [-0.122691, 3e-4],
};
export const RACE_2: Required<Omit<Answer, "drag" | "lift">> = {
  dragMax: [2.950921575, 1e-3],
  liftMax: [0.47795, 2e-3],
  pressureDifference: [-0.1116, 3e-4],
};
export const RACE_3: Answer = { drag: [2.949557, 1e-5], lift: [-0.047344, 2e-5] };
export const RACE_4: Answer = { drag: [5.57953522, 1e-7], lift: [0.010619, 1e-7] };

/** The channel with these sizes at the cylinder, in its wake and far from it. Gmsh makes it once. */
export function channelMesh(near: number, wake: number, far: number): string {
  const path = resolve(`build/meshes/channel-${near}.msh`);
  mkdirSync("build/meshes", { recursive: true });
  const sizes = Object.entries({ near, wake, far }).flatMap(([name, size]) => ["-setnumber", name, String(size)]);
  if (!existsSync(path))
    execFileSync("gmsh", ["-2", "-order", "2", "-v", "0", "meshes/cylinder.geo", ...sizes, "-o", path]);
  return path;
}

export const thirdMesh = (): string => channelMesh(0.003, 0.0135, 0.027);
export const fourthMesh = (): string => channelMesh(0.0006, 0.0028, 0.0056);

export function ours(name: string, threads: number, ...sets: string[]): Command {
  return defcor("run", name, "--threads", String(threads), ...sets.flatMap((set) => ["--set", set]));
}

export const thirdRace = (threads: number): Command =>
  ours("benchmarks/race-3.toml", threads, `mesh.file=${thirdMesh()}`);
export const fourthRace = (threads: number): Command =>
  ours("benchmarks/race-4.toml", threads, `mesh.file=${fourthMesh()}`);

/** On two ranks. DOLFINX names the folder of its environment, if that is not on the path. */
export function dolfinx(...words: (string | number)[]): Command {
  const { DOLFINX, PATH } = process.env;
  return (scratch) => [
    "env",
    `PATH=${DOLFINX ? `${join(DOLFINX, "bin")}:` : ""}${PATH}`,
    ..."mpiexec -n 2 time -f %M -a -o".split(" "),
    join(scratch, RANK_MEMORY),
    "python",
    "benchmarks/peers/channel_dolfinx.py",
    ...words.map(String),
  ];
}

/** With our mesh and form. It misses the answer with 100 fewer steps. */
export const secondPeer = (steps: number = 1300): Command => dolfinx("meshes/cylinder-quartic.msh", 4, steps, 8);

/** DOLFINx's script gives no pressure. */
export function resultsOf({ output }: Measurement): Partial<Record<Quantity, number>> {
  const result = JSON.parse(output.slice(output.indexOf("{")));
  if (!result.forces) return result;
  const { drag, lift } = result.forces.cylinder;
  const { front, back } = result.probes ?? {};
  return {
    drag: drag.final,
    lift: lift.final,
    dragMax: drag.max,
    liftMax: lift.max,
    pressureDifference: front && front.pressure - back.pressure,
  };
}

export function isRight(run: Measurement, answer: Answer): boolean {
  const results = resultsOf(run);
  const counts = Object.entries(answer).every(([name, [value, allowed]]) => {
    const result = results[name as Quantity];
    return result === undefined ? name === "pressureDifference" : Math.abs(result - value) <= allowed;
  });
  if (!counts) process.exitCode = 1;
  return counts;
}

export function both(a: Measurement, b: Measurement): string {
  return [a, b]
    .map(({ seconds, megabytes }) => `${seconds.toPrecision(3)} s, ${megabytes.toFixed(0)} MB`)
    .join(" against ");
}

export function speedUp(name: string, target: string, run: Measurement, peer: Measurement, answer: Answer): TargetRow {
  const ratio =
    isRight(run, answer) && isRight(peer, answer) ? (peer.seconds / run.seconds).toPrecision(3) : "wrong answer";
  return [name, target, ratio, both(run, peer)];
}

export function over(name: string, target: string, a: Measurement, b: Measurement): TargetRow {
  return [name, target, (a.seconds / b.seconds).toFixed(2), both(a, b)];
}
