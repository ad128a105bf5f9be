import { requireWhole } from "../../arguments.js";
import { uniformLine } from "../core/line.js";

export type PlaneFunction = (x: number, y: number) => number;

/** A rectangle, cut into equal cells. */
export interface RectangleGrid {
  /** Both ranges are [0, 1] by default. */
  readonly x?: readonly [number, number];
  readonly y?: readonly [number, number];
  readonly intervals: readonly [number, number];
}

/** The value at (x[i], y[j]) has the index i + j·x.length. */
export interface RectangleNodes {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** @internal */
export interface Grid extends RectangleNodes {
  readonly hx: number;
  readonly hy: number;
  readonly size: number;
  /** From a node to its west, east, south and north neighbours. */
  readonly offsets: readonly number[];
  /** 1 at the nodes that are on no side. */
  readonly isInner: Uint8Array;
}

/** @internal */
export function gridOf({ x = [0, 1], y = [0, 1], intervals: [nx, ny] }: RectangleGrid, least: number): Grid {
  for (const count of [nx, ny]) requireWhole("number of intervals", count, least);
  const nodes = { x: uniformLine(x, nx).nodes, y: uniformLine(y, ny).nodes };
  const row = nx + 1;
  const isInner = new Uint8Array(row * (ny + 1));
  for (let j = 1; j < ny; j++) isInner.fill(1, j * row + 1, j * row + nx);
  const [hx, hy] = [(x[1] - x[0]) / nx, (y[1] - y[0]) / ny];
  return { ...nodes, hx, hy, size: isInner.length, offsets: [-1, 1, -row, row], isInner };
}

/** @internal */
export function eachNode({ x, y }: RectangleNodes, visit: (node: number, x: number, y: number) => void): void {
  for (let j = 0; j < y.length; j++) for (let i = 0; i < x.length; i++) visit(i + j * x.length, x[i], y[j]);
}
