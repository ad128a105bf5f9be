// The forms of a layout and the solver's vectors lie in one memory, so that kernels work on those vectors in place.
import { Arena } from "../../linalg/workspace.js";
import { oncePer } from "../../memo.js";
import { threadsForUnknowns } from "../../parallel/team.js";
import type { Layout } from "../layout.js";

/** Enough for the forms of a flow at degree 4. Any that do not fit get a memory of their own, and copies. */
const BYTES_PER_UNKNOWN = 1000;
const BYTES_OF_TABLES = 2 ** 19;

export const layoutArena: (layout: Layout) => Arena = oncePer(
  ({ size }: Layout) =>
    new Arena(BYTES_OF_TABLES + BYTES_PER_UNKNOWN * size, threadsForUnknowns(size, "residuals") > 1),
);

/** Returns what gives the same vector for the same name. */
export function residentVectors(layout: Layout): (name: string) => Float64Array {
  const known = new Map<string, Float64Array>();
  return (name) => {
    const vector =
      known.get(name) ?? layoutArena(layout).allocate({ vector: [Float64Array, layout.size] }).arrays.vector;
    known.set(name, vector);
    return vector;
  };
}

/** Room in a kernel's memory for the values of a vector from `first` on, should the vector lie elsewhere. */
export class Staging {
  readonly #room: Float64Array;
  readonly #first: number;

  constructor(room: Float64Array, first: number) {
    this.#room = room;
    this.#first = first;
  }

  /** The address at which the kernel finds the vector. Only the part that there is room for may be read. */
  enter(vector: Float64Array): number {
    if (vector.buffer === this.#room.buffer) return vector.byteOffset;
    this.#room.set(vector.subarray(this.#first, this.#first + this.#room.length));
    return this.#room.byteOffset - 8 * this.#first;
  }

  /** Brings back what the kernel has written. */
  leave(vector: Float64Array): void {
    if (vector.buffer !== this.#room.buffer) vector.set(this.#room, this.#first);
  }
}
