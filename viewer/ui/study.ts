import { svgPlot } from "../../src/formats/results/svg-plot.js";
import { PAGE_STUDY_ID, type PageStudy } from "../../src/formats/results/viewer-page.js";
import { button, download, element, group, row, Selector } from "./dom.js";

import "../study.css";

const SIZE = { width: 330, height: 180 };

/** A study's plots, whose points lead to its members. */
export class StudyPanel {
  readonly root: HTMLElement;
  readonly #study: PageStudy;
  readonly #choose: (run: number) => void;
  readonly #figure: HTMLElement = element("div");
  readonly #name: HTMLOutputElement = element("output");
  readonly #chooser: Selector = new Selector("Study plot", (plot) => this.#showPlot(Number(plot)));
  readonly #previous: HTMLButtonElement = button("Previous", () => this.#step(-1));
  readonly #next: HTMLButtonElement = button("Next", () => this.#step(1));
  #plot: number = 0;
  #member: number = 0;

  /** Undefined unless the page shows a study. */
  static ofPage(choose: (run: number) => void): StudyPanel | undefined {
    const json = document.getElementById(PAGE_STUDY_ID)?.textContent;
    return json ? new StudyPanel(JSON.parse(json), choose) : undefined;
  }

  constructor(study: PageStudy, choose: (run: number) => void) {
    this.#study = study;
    this.#choose = choose;
    const save = (): void => download("study.svg", new Blob([svgPlot(study.plots[this.#plot])]));
    const tools = row(this.#previous, this.#next, button("Save plot", save, { hidden: study.plots.length === 0 }));
    this.root = Object.assign(group("Study", this.#chooser.root, this.#figure, this.#name, tools), { id: "study" });
    addEventListener("keydown", ({ key, target, metaKey }) => {
      const isTyping = target instanceof HTMLInputElement && target.type === "text";
      if (!isTyping && !metaKey && (key === "[" || key === "]")) this.#step(key === "[" ? -1 : 1);
    });
    if (study.plots.length > 0) this.#showPlot(0);
  }

  update(member: number, name: string): void {
    const { members } = this.#study;
    const text = `${member + 1} of ${members.length}: ${name}`;
    if (this.#name.value !== text) this.#name.value = text;
    this.#member = member;
    this.#previous.disabled = member === 0;
    this.#next.disabled = member === members.length - 1;
    this.#markCurrent();
  }

  #step(by: number): void {
    // Quick steps add up, although the members between are never drawn.
    if (this.#study.members[this.#member + by]) this.#choose((this.#member += by));
  }

  #showPlot(index: number): void {
    const { plots, members } = this.#study;
    this.#plot = index;
    this.#chooser.update(
      plots.map(({ title, x }, i) => {
        const isRepeated = plots.some((other, j) => j !== i && other.title === title);
        return [String(i), isRepeated ? `${title}, by ${x.label}` : title];
      }),
      String(index),
    );
    const svg = new DOMParser().parseFromString(svgPlot(plots[index], SIZE), "image/svg+xml").documentElement;
    this.#figure.replaceChildren(svg);
    for (const mark of this.#marks) {
      const member = members.indexOf(mark.dataset.member ?? "");
      if (member < 0) continue;
      Object.assign(mark, { tabIndex: 0, role: "button" });
      mark.onclick = () => this.#choose(member);
      mark.onkeydown = ({ key }) => {
        if (key === "Enter") this.#choose(member);
      };
    }
    this.#markCurrent();
  }

  get #marks(): NodeListOf<SVGElement> {
    return this.#figure.querySelectorAll("[data-member]");
  }

  #markCurrent(): void {
    for (const mark of this.#marks)
      mark.ariaCurrent = String(mark.dataset.member === this.#study.members[this.#member]);
  }
}
