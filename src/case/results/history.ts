import type { Series } from "../../analysis/series.js";
import { formatKey, type Key } from "../document/key.js";

/** What a run has measured so far: one series per column, named by its place in the summary. */
export class History {
  readonly #times: number[] = [];
  readonly #columns: ReadonlyMap<string, number[]>;

  constructor(columns: readonly Key[]) {
    this.#columns = new Map(columns.map((key) => [formatKey(key), []]));
  }

  /** Adds one value per column. */
  add(time: number, values: readonly number[]): void {
    this.#times.push(time);
    let i = 0;
    for (const column of this.#columns.values()) column.push(values[i++]);
  }

  series(key: Key): Series {
    const values = this.#columns.get(formatKey(key));
    if (!values) throw new RangeError(`There is no series ${formatKey(key)}.`);
    return { times: this.#times, values };
  }

  final(key: Key): number {
    return this.series(key).values[this.#times.length - 1];
  }
}
