import { type Series, since } from "../../analysis/series.js";
import { formatKey, type Key } from "../document/key.js";

/** What a run has measured so far: one series per column, named by its place in the summary. */
export class History {
  readonly keys: readonly Key[];
  readonly #times: number[] = [];
  readonly #columns: ReadonlyMap<string, number[]>;

  constructor(columns: readonly Key[]) {
    this.keys = columns;
    this.#columns = new Map(columns.map((key) => [formatKey(key), []]));
  }

  /** Adds one value per column. */
  add(time: number, values: readonly number[]): void {
    this.#times.push(time);
    let i = 0;
    for (const column of this.#columns.values()) column.push(values[i++]);
  }

  get times(): readonly number[] {
    return this.#times;
  }

  get length(): number {
    return this.#times.length;
  }

  /** A steady solution has the time 0, which no step has. */
  get isSteady(): boolean {
    return this.#times.at(-1) === 0;
  }

  /** The samples from a time on, or the one value of a steady solution. */
  since(key: Key, start: number): Series {
    return since(this.series(key), this.isSteady ? 0 : start);
  }

  has(key: Key): boolean {
    return this.#columns.has(formatKey(key));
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
