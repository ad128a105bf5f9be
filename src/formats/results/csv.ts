import { InputError } from "../../errors.js";

/** One line of CSV, with its newline. Numbers keep every digit. */
export function csvRow(cells: readonly (string | number)[]): string {
  return `${cells.map((cell) => (typeof cell === "number" ? String(cell) : csvText(cell))).join(",")}\n`;
}

function csvText(text: string): string {
  // A spreadsheet would run such a cell as a formula, even in quotes; the apostrophe marks it as text.
  const inert = /^\s*[=+\-@]/.test(text) ? `'${text}` : text;
  // Spreadsheets also split at semicolons and tabs.
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** Columns of numbers under a line of names, read piece by piece while their file grows. */
export class CsvColumns {
  readonly columns: Map<string, number[]> = new Map();
  #unfinished: string = "";
  #rowCount: number = 0;

  /** Takes the next piece of the text. A line counts once its newline has come. */
  add(piece: string): void {
    const lines = (this.#unfinished + piece).split(/\r?\n/);
    this.#unfinished = lines.pop() ?? "";
    for (const line of lines.filter((text) => text.trim() !== "")) {
      if (this.columns.size > 0) this.#addRow(line);
      else for (const name of csvCells(line)) this.columns.set(name, []);
    }
  }

  #addRow(line: string): void {
    const values = line.split(",").map((cell) => (cell.trim() === "" ? NaN : Number(cell)));
    if (values.length !== this.columns.size || !values.every(Number.isFinite)) {
      throw new InputError(`row ${this.#rowCount + 1} does not hold ${this.columns.size} numbers`);
    }
    let i = 0;
    for (const column of this.columns.values()) column.push(values[i++]);
    this.#rowCount++;
  }
}

function csvCells(line: string): string[] {
  const cells = `${line},`.matchAll(/(?:"((?:[^"]|"")*)"|([^,]*)),/g);
  return Array.from(cells, ([, quoted, plain]) => plain ?? quoted.replaceAll('""', '"'));
}
