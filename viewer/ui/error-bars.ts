import { barText } from "../../src/formats/text/error-bar.js";
import type { Run } from "../model.js";
import { element, group } from "./dom.js";

/** The side panel's list of a run's quantities, each with its error bar. */
export class ErrorBars {
  readonly #list: HTMLElement = element("dl", { id: "bars" });
  readonly root: HTMLElement = Object.assign(group("Error bars", this.#list), { hidden: true });
  #shown?: Run["accuracy"];

  update({ accuracy }: Run): void {
    // Drawing it again would drop a selection of its text.
    if (accuracy === this.#shown) return;
    this.#shown = accuracy;
    const rows = Object.entries(accuracy).flatMap(([name, bar]) => [
      element("dt", {}, name),
      element("dd", {}, bar.met ? barText(bar) : `${barText(bar)}, not met. ${bar.reason ?? ""}`),
    ]);
    this.#list.replaceChildren(...rows);
    this.root.hidden = rows.length === 0;
  }
}
