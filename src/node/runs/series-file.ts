import { appendFileSync, statSync, truncateSync } from "node:fs";
import { csvRow } from "../../formats/results/csv.js";

/** Opening the file for each of many quick steps would take a tenth of a run. */
const FLUSH_INTERVAL_MS = 50;

/** A CSV file that grows by whole rows. */
export class SeriesFile {
  readonly #path: string;
  #bytes: number;
  #waiting: string = "";
  #flushedAt: number = -Infinity;

  /** It goes on after so many bytes of the file. */
  constructor(path: string, bytes: number) {
    this.#path = path;
    this.#bytes = bytes;
  }

  add(cells: readonly (string | number)[]): void {
    this.#waiting += csvRow(cells);
    if (performance.now() - this.#flushedAt > FLUSH_INTERVAL_MS) this.flush();
  }

  flush(): void {
    try {
      appendFileSync(this.#path, this.#waiting);
    } catch (error) {
      if (this.#bytes > 0) this.#keepWholeRows();
      throw error;
    }
    this.#bytes += Buffer.byteLength(this.#waiting);
    this.#waiting = "";
    this.#flushedAt = performance.now();
  }

  clear(): void {
    this.#waiting = "";
    this.#bytes = 0;
    this.trim();
  }

  /** Drops what follows the rows that were written. */
  trim(): void {
    truncateSync(this.#path, this.#bytes);
  }

  /** A full disk takes some of the waiting rows, and can leave half of one. */
  #keepWholeRows(): void {
    // Rows of numbers have one byte to a character.
    const taken = this.#waiting.slice(0, Math.max(0, statSync(this.#path).size - this.#bytes));
    const whole = taken.lastIndexOf("\n") + 1;
    this.#bytes += whole;
    this.#waiting = this.#waiting.slice(whole);
    this.trim();
  }
}
