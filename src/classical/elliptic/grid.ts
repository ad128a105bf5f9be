import { requireWhole } from "../../arguments.js";
import { InputError } from "../../errors.js";
import { requireInterval } from "../core/checks.js";

/** A uniform grid in any number of dimensions, and the data that both elliptic solvers take. */
export interface EllipticData {
  /** The two ends of each axis. */
  readonly box: readonly (readonly [number, number])[];
  /** How many intervals each axis has, or all of them. */
  readonly intervals: number | readonly number[];
  /** a > 0 along an axis, 1 by default. Here and below, the array x is reused from call to call. */
  readonly diffusivity?: (x: readonly number[], axis: number) => number;
  /** f, 0 by default. */
  readonly source?: (x: readonly number[]) => number;
  /** The value of u on the boundary. */
  readonly boundary: (x: readonly number[]) => number;
}

/** @internal Nodes are numbered with the first axis running fastest. */
export class CartesianGrid {
  readonly dimension: number;
  readonly intervals: readonly number[];
  readonly spacing: readonly number[];
  readonly axes: readonly Float64Array[];
  readonly strides: readonly number[];
  readonly size: number = 1;
  private readonly point: number[];

  constructor({ box, intervals }: EllipticData) {
    const counts = typeof intervals === "number" ? box.map(() => intervals) : intervals;
    if (box.length === 0 || counts.length !== box.length) {
      throw new InputError(
        `The box has ${box.length} axes and ${counts.length} numbers of intervals. Give one for each.`,
      );
    }
    const strides: number[] = [];
    for (const [d, interval] of box.entries()) {
      requireWhole("number of intervals", counts[d], 2);
      requireInterval(interval);
      strides.push(this.size);
      this.size *= counts[d] + 1;
    }
    requireWhole("number of nodes", this.size, 1, 2 ** 26);
    this.dimension = box.length;
    this.intervals = counts;
    this.strides = strides;
    this.spacing = box.map(([from, to], d) => (to - from) / counts[d]);
    this.axes = box.map(([from, to], d) =>
      Float64Array.from({ length: counts[d] + 1 }, (_, i) => (i === counts[d] ? to : from + i * this.spacing[d])),
    );
    this.point = box.map(([from]) => from);
  }

  /** The place of a node on its line along an axis. */
  position(node: number, axis: number): number {
    return Math.floor(node / this.strides[axis]) % (this.intervals[axis] + 1);
  }

  isOnFace(node: number): boolean {
    for (let d = 0; d < this.dimension; d++) if (this.position(node, d) % this.intervals[d] === 0) return true;
    return false;
  }

  /** The coordinates of a node, in an array that the next call overwrites. */
  locate(node: number): number[] {
    for (let d = 0; d < this.dimension; d++) this.point[d] = this.axes[d][this.position(node, d)];
    return this.point;
  }
}

/** @internal */
export function diffusivityAt({ diffusivity }: EllipticData, x: readonly number[], axis: number): number {
  const a = diffusivity ? diffusivity(x, axis) : 1;
  if (a > 0 && a < Infinity) return a;
  throw new InputError(`The diffusivity is ${a} at (${x.join(", ")}). It must be a positive number.`);
}

/** @internal Central differences keep their maximum principle while the cell Péclet number |b|·h/2a is at most 1. */
export function requireResolved(peclet: number, axis: number): void {
  if (peclet <= 1) return;
  throw new InputError(
    `The grid is too coarse for the velocity: the cell Péclet number along axis ${axis} reaches ` +
      `${peclet.toPrecision(3)}. Multiply the intervals of that axis by more than this.`,
  );
}
