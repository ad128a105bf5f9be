import { requirePositive } from "../../arguments.js";
import { requireFinite } from "../core/checks.js";
import { uniformLine } from "../core/line.js";
import { type CellPeclet, type ConvectionDifferences, judgePeclet, neighbourWeight } from "./differences.js";
import { eachNode, gridOf, type PlaneFunction, type RectangleGrid, type RectangleNodes } from "./grid.js";
import { emptyStar, solveStar } from "./star.js";

/** −εu″ + bu′ = f, with u given at both ends. */
export interface LineConvectionOptions {
  /** [0, 1] by default. */
  readonly interval?: readonly [number, number];
  readonly intervals: number;
  readonly diffusivity: number;
  readonly velocity: (x: number) => number;
  readonly source?: (x: number) => number;
  readonly ends: readonly [number, number];
  /** `central` by default. */
  readonly differences?: ConvectionDifferences;
}

export interface LineConvectionResult extends CellPeclet {
  readonly nodes: Float64Array;
  readonly solution: Float64Array;
}

/** Three-point differences for convection and diffusion on an interval. */
export function convectionDiffusionOnLine(options: LineConvectionOptions): LineConvectionResult {
  const { intervals, diffusivity, velocity, source = () => 0, ends, differences } = options;
  requirePositive("diffusivity", diffusivity);
  const weight = neighbourWeight(differences);
  const { nodes: x, h } = uniformLine(options.interval ?? [0, 1], intervals);
  const star = emptyStar(intervals + 1, [-1, 1]);
  star.load[0] = requireFinite("end value", ends[0], x[0]);
  star.load[intervals] = requireFinite("end value", ends[1], x[intervals]);
  let peclet = 0;
  for (let i = 1; i < intervals; i++) {
    const P = (requireFinite("velocity", velocity(x[i]), x[i]) * h) / diffusivity;
    star.weights[2 * i] = weight(P);
    star.weights[2 * i + 1] = weight(-P);
    star.own[i] = 0;
    star.load[i] = (requireFinite("source", source(x[i]), x[i]) * h * h) / diffusivity;
    peclet = Math.max(peclet, Math.abs(P));
  }
  return { nodes: x, solution: solveStar(star), ...judgePeclet(peclet, differences) };
}

/** −εΔu + b·∇u = f, with u given on the sides. */
export interface RectangleConvectionOptions extends RectangleGrid {
  readonly diffusivity: number;
  readonly velocity: (x: number, y: number) => readonly [number, number];
  readonly source?: PlaneFunction;
  readonly value: PlaneFunction;
  /** `central` by default. */
  readonly differences?: ConvectionDifferences;
}

export interface RectangleConvectionResult extends RectangleNodes, CellPeclet {
  readonly solution: Float64Array;
}

/** Five-point differences for convection and diffusion on a rectangle. */
export function convectionDiffusionOnRectangle(options: RectangleConvectionOptions): RectangleConvectionResult {
  const { diffusivity, velocity, source = () => 0, value, differences } = options;
  requirePositive("diffusivity", diffusivity);
  const weight = neighbourWeight(differences);
  const grid = gridOf(options, 2);
  const { hx, hy } = grid;
  const star = emptyStar(grid.size, grid.offsets);
  let peclet = 0;
  eachNode(grid, (p, x, y) => {
    if (!grid.isInner[p]) return void (star.load[p] = requireFinite("boundary value", value(x, y), x, y));
    const b = velocity(x, y);
    for (let axis = 0; axis < 2; axis++) {
      const h = axis === 0 ? hx : hy;
      const P = (requireFinite("velocity", b[axis], x, y) * h) / diffusivity;
      star.weights[4 * p + 2 * axis] = (weight(P) * hx * hy) / (h * h);
      star.weights[4 * p + 2 * axis + 1] = (weight(-P) * hx * hy) / (h * h);
      peclet = Math.max(peclet, Math.abs(P));
    }
    star.own[p] = 0;
    star.load[p] = (requireFinite("source", source(x, y), x, y) * hx * hy) / diffusivity;
  });
  return { x: grid.x, y: grid.y, solution: solveStar(star), ...judgePeclet(peclet, differences) };
}
