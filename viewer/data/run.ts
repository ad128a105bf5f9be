import { CaseDocument } from "../../src/case/document/document.js";
import { formatKey, parseKey } from "../../src/case/document/key.js";
import type { Known } from "../../src/case/results/known.js";
import type { Summary } from "../../src/case/results/summary.js";
import { CsvColumns } from "../../src/formats/results/csv.js";
import { type PvdEntry, readPvd } from "../../src/formats/results/pvd.js";
import { FILES, FRAME_PATH, type Manifest, RUN_FORMAT } from "../../src/formats/results/run-layout.js";
import { DEAD_STAMP, type Stamps } from "../../src/formats/results/viewer-page.js";
import type { Mesh } from "../../src/mesh/mesh.js";
import type { Columns, Frame, ReferenceValue, Run } from "../model.js";
import { type Files, ServerSilent } from "./files.js";
import { Frames } from "./frames.js";
import { columnsOf, readTable, tablePaths } from "./tables.js";

const DEAD =
  'This run is dead: its process ended before it had finished. "defcor run" with --resume takes it up again.';

/** A run as its folder has it. A damaged file costs only what is in that file, and becomes a note. */
export class StoredRun implements Run {
  readonly name: string;
  title: string;
  summary?: Summary;
  tables: Run["tables"] = new Map();
  times: readonly number[] = [];
  series: Run["series"] = new Map();
  references: readonly ReferenceValue[] = [];
  accuracy: Run["accuracy"] = {};
  exact: Known["exact"] = new Map();
  readonly #files: Files;
  readonly #given: readonly string[];
  /** By the file that each is about. */
  readonly #notes: Map<string, string> = new Map();
  #stamps: Stamps = {};
  #marked: Manifest["status"] = "finished";
  /** Whether the server fell silent, so that anything may have been missed. */
  #isBehind: boolean = false;
  #index: readonly PvdEntry[] = [];
  #frames: Frames = new Frames();
  #table: { csv: CsvColumns; bytes: number } = { csv: new CsvColumns(), bytes: 0 };
  #mesh?: Promise<Mesh>;
  #isAxisymmetric: boolean = false;

  private constructor(name: string, files: Files, notes: readonly string[]) {
    this.name = this.title = name;
    this.#files = files;
    this.#given = notes;
  }

  static async open(name: string, files: Files, notes: readonly string[] = []): Promise<StoredRun> {
    const run = new StoredRun(name, files, notes);
    await run.#update(await files.stamps(), () => true);
    return run;
  }

  get status(): Run["status"] {
    return this.#marked === "running" && this.#stamps[DEAD_STAMP] !== undefined ? "dead" : this.#marked;
  }

  get isAdaptive(): boolean {
    return this.series.has("adapt.estimate");
  }

  get notes(): string[] {
    return [...this.#given, ...(this.status === "dead" ? [DEAD] : []), ...this.#notes.values()];
  }

  frame(index: number): Promise<Frame> {
    const { file, time } = this.#index[index];
    return blaming(
      file,
      this.#frames.get(file, time, async () => (await this.#read(file)).text(), this.#isAxisymmetric),
    );
  }

  get hasMean(): boolean {
    return this.#stamps[FILES.mean] !== undefined;
  }

  async mean(): Promise<Frame> {
    const read = async (): Promise<string> => (await this.#read(FILES.mean)).text();
    return {
      ...(await blaming(FILES.mean, this.#frames.get(FILES.mean, 0, read, this.#isAxisymmetric))),
      isMean: true,
    };
  }

  namedMesh(): Promise<Mesh> {
    // A mesh that follows the solution replaces the one that the run began with.
    const file = this.#stamps[FILES.adaptedMesh] === undefined ? FILES.mesh : FILES.adaptedMesh;
    const read = async (): Promise<Mesh> =>
      (await import("../../src/formats/meshes/read-mesh.js")).readMesh(
        new Uint8Array(await (await this.#read(file)).arrayBuffer()),
        file,
      ).mesh;
    return (this.#mesh ??= blaming(file, read()));
  }

  async refresh(): Promise<boolean> {
    try {
      const hasChanged = await this.#catchUp();
      this.#isBehind = false;
      return hasChanged;
    } catch (error) {
      this.#isBehind = true;
      throw error;
    }
  }

  async #catchUp(): Promise<boolean> {
    const [before, stamps] = [this.#stamps, await this.#files.stamps()];
    // The case is written once per run, so a new one means that the folder has been taken over.
    const isNewRun = this.#isBehind || stamps[FILES.case] !== before[FILES.case];
    const hasChanged = (name: string): boolean => isNewRun || stamps[name] !== before[name];
    if (![...Object.values(FILES), DEAD_STAMP].some(hasChanged)) return false;
    if (hasChanged(FILES.adaptedMesh)) this.#mesh = undefined;
    // Once the status changes, rows may have been taken back.
    if (hasChanged(FILES.manifest)) {
      [this.#frames, this.#table, this.#mesh] = [new Frames(), { csv: new CsvColumns(), bytes: 0 }, undefined];
    }
    await this.#update(stamps, (name) => hasChanged(name) || hasChanged(FILES.manifest));
    return true;
  }

  async #update(stamps: Stamps, isDue: (name: string) => boolean): Promise<void> {
    this.#stamps = stamps;
    const readers: [string, () => Promise<void>][] = [
      [FILES.manifest, () => this.#readManifest()],
      [FILES.case, () => this.#readCase()],
      [FILES.series, () => this.#readSeries()],
      [FILES.index, () => this.#readIndex()],
      [FILES.summary, () => this.#readSummary()],
    ];
    const due = readers.filter(([file]) => isDue(file));
    for (const [name] of due) this.#notes.delete(name);
    const readings = await Promise.allSettled(due.map(([name, read]) => blaming(name, read())));
    readings.forEach((reading, i) => {
      if (reading.status === "fulfilled") return;
      if (reading.reason instanceof ServerSilent) throw reading.reason;
      const [name] = due[i];
      const isYetToCome = this.#marked === "running" && stamps[name] === undefined;
      if (!isYetToCome) this.#notes.set(name, reading.reason.message);
    });
  }

  async #read(path: string, from?: number): Promise<Blob> {
    const content = await this.#files.read(path, from);
    if (!content) throw new Error("it is missing");
    return content;
  }

  async #readManifest(): Promise<void> {
    const { format, status, error }: Manifest = JSON.parse(await (await this.#read(FILES.manifest)).text());
    this.#marked = typeof status === "string" ? status : "finished";
    if (format > RUN_FORMAT) this.#notes.set(FILES.manifest, "A later defcor wrote this run. Update to see all of it.");
    else if (status === "failed") this.#notes.set(FILES.manifest, `The run did not finish. ${error ?? ""}`);
  }

  async #readCase(): Promise<void> {
    // The reader of cases is large, and can load while WebGL starts.
    const [{ readKnownSolution }, text] = await Promise.all([
      import("../../src/case/results/known.js"),
      this.#read(FILES.case).then((file) => file.text()),
    ]);
    const { title, exact, references, isAxisymmetric } = readKnownSolution(new CaseDocument(text, FILES.case));
    [this.title, this.exact, this.#isAxisymmetric] = [title ?? this.name, exact, isAxisymmetric];
    this.references = references.flatMap(({ label, quantity, value }) => {
      const key = parseKey(quantity) ?? [];
      const isOfColumn = ["max", "min", "final"].includes(key.at(-1) ?? "");
      return [{ label, value, column: formatKey(isOfColumn ? key.slice(0, -1) : key) }];
    });
  }

  async #readSeries(): Promise<void> {
    const table = this.#table;
    try {
      const piece = await this.#read(FILES.series, table.bytes);
      table.bytes += piece.size;
      table.csv.add(await piece.text());
    } finally {
      this.series = columnsOf(table.csv);
    }
  }

  async #readSummary(): Promise<void> {
    for (const path of this.summary ? tablePaths(this.summary) : []) this.#notes.delete(path);
    [this.accuracy, this.summary, this.tables] = [{}, undefined, new Map()];
    if (this.#stamps[FILES.summary] === undefined) return;
    const summary: Summary = JSON.parse(await (await this.#read(FILES.summary)).text());
    const { accuracy = {} } = summary;
    const isNumber = (value: unknown): boolean => value === null || typeof value === "number";
    if (!Object.values(accuracy).every((bar) => isNumber(bar?.value) && isNumber(bar.error)))
      throw new Error("its error bars are damaged");
    const tables = await Promise.all(tablePaths(summary).map((path) => this.#readTable(path)));
    [this.accuracy, this.summary, this.tables] = [accuracy, summary, new Map(tables.flat())];
  }

  async #readTable(path: string): Promise<[string, Columns][]> {
    const content = await this.#files.read(path);
    try {
      return content ? [[path, await blaming(path, content.text().then(readTable))]] : [];
    } catch (error) {
      this.#notes.set(path, (error as Error).message);
      return [];
    }
  }

  async #readIndex(): Promise<void> {
    const text = await (await this.#files.read(FILES.index))?.text();
    this.#index = text === undefined ? [] : readPvd(text).filter(({ file }) => FRAME_PATH.test(file));
    this.times = this.#index.map(({ time }) => time);
  }
}

function blaming<T>(file: string, reading: Promise<T>): Promise<T> {
  return reading.catch((error: unknown) => {
    if (error instanceof ServerSilent) throw error;
    const cause = (error instanceof Error ? error.message : String(error)).replace(/\.$/, "");
    throw new Error(`Cannot read ${file}: ${cause}. Copy the run folder again, or run the case again.`);
  });
}
