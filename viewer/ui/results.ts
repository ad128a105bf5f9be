import type { Summary } from "../../src/case/results/summary.js";
import type { Run } from "../model.js";
import { momentOf } from "./content.js";
import { brief, element } from "./dom.js";
import { ErrorBars } from "./error-bars.js";
import { quantityOf } from "./quantities.js";
import { type Entry, referenceEntries, summaryEntries } from "./summary.js";
import "./results.css";

/** A list under a heading that folds it. It hides itself while it is empty. */
class Section {
  readonly root: HTMLDetailsElement;
  readonly #heading: HTMLElement = element("summary");
  readonly #list: HTMLElement = element("dl");
  #shown: string = "";

  constructor(id: string, open: boolean) {
    this.root = element("details", { id, open, hidden: true }, this.#heading, this.#list);
  }

  update(heading: string, entries: readonly Entry[]): void {
    // Drawing it again would drop a selection of its text.
    const text = JSON.stringify([heading, entries]);
    if (text === this.#shown) return;
    this.#shown = text;
    this.#heading.textContent = heading;
    this.#list.replaceChildren(
      ...entries.flatMap(([name, ...lines]) => [
        element("dt", {}, name),
        ...lines.map((one) => element("dd", {}, one)),
      ]),
    );
    this.root.hidden = entries.length === 0;
  }
}

/** The side panel's numbers: those of the frame that is shown, and the summary of a finished run. */
export class Results {
  readonly root: HTMLElement;
  readonly #frame: Section = new Section("at-frame", true);
  readonly #bars: ErrorBars = new ErrorBars();
  readonly #references: Section = new Section("references", false);
  readonly #notes: Section = new Section("run-notes", true);
  readonly #rest: Section = new Section("run-summary", false);
  #summary?: Summary;

  constructor() {
    const parts = [this.#frame, this.#bars, this.#notes, this.#references, this.#rest];
    this.root = element("div", { id: "results" }, ...parts.map(({ root }) => root));
  }

  /** Without a frame, the newest step is listed. */
  update(run: Run, time: number | undefined = run.series.get("time")?.at(-1)): void {
    const row = time === undefined ? -1 : (run.series.get("time")?.lastIndexOf(time) ?? -1);
    const values = [...(row < 0 ? [] : run.series)].flatMap(([column, series]): Entry[] => {
      const { title, isMain } = quantityOf(column);
      return isMain ? [[title.replace(" coefficient on ", " on "), brief(series[row], 6)]] : [];
    });
    this.#frame.update(time ? `Results at ${momentOf(run, time)}` : "Results", values);
    this.#bars.update(run);

    const { summary } = run;
    if (summary === this.#summary) return;
    this.#summary = summary;
    const fill = (section: Section, heading: string, entriesOf: (summary: Summary) => Entry[]): void => {
      try {
        section.update(heading, summary ? entriesOf(summary) : []);
      } catch {
        section.update(heading, [["summary.json is damaged. Run the case again."]]);
      }
    };
    fill(this.#notes, "Notes", ({ notes }) => notes.map((note) => [note]));
    fill(this.#references, "Against the reference", referenceEntries);
    fill(this.#rest, "Summary", summaryEntries);
  }
}
