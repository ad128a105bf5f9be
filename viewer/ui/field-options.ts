import { hasMirrorImage } from "../fields/mirror.js";
import { type Content, momentOf, nearestFrame } from "./content.js";
import { brief, button, type Choice, element, labelled, row, Selector } from "./dom.js";
import { Entry } from "./entry.js";
import { parseNumber } from "./numbers.js";
import type { Change, View } from "./view.js";

import "./field-options.css";

const PHASE = { step: 10, intervalMs: 60 };

/** The choices that only some fields have: the mean, the mirror image, a mode's phase, and those of a comparison. */
export class FieldOptions {
  readonly root: HTMLElement;
  readonly #change: Change;
  readonly #otherFrame: Selector;
  readonly #spread: Entry<number>;
  readonly #mean: HTMLInputElement = element("input", { type: "checkbox" });
  readonly #mirror: HTMLInputElement = element("input", { type: "checkbox" });
  readonly #phase: HTMLInputElement = element("input", { type: "range", min: "0", max: "360", step: `${PHASE.step}` });
  readonly #play: HTMLButtonElement = button("Play mode", () => this.#setPlaying(!this.#isPlaying));
  readonly #rows: Record<"mean" | "mirror" | "mode", HTMLElement> = {
    mean: element("div", {}, element("label", {}, this.#mean, " Mean over time")),
    mirror: element("div", {}, element("label", {}, this.#mirror, " Mirror in the axis")),
    mode: element("div", {}, labelled("Phase", this.#phase), row(this.#play)),
  };
  #isPlaying: boolean = false;
  #timer?: ReturnType<typeof setTimeout>;

  constructor(change: Change) {
    this.#change = change;
    this.#otherFrame = new Selector("Its frame", (time) => change({ otherTime: time ? Number(time) : undefined }));
    const advice = "Type how far the difference's colours reach each way, such as 0.01.";
    const parseSpread = (text: string): number | undefined => Math.abs(parseNumber(text) ?? 0) || undefined;
    this.#spread = new Entry("Diff. range", advice, parseSpread, (spread) => change({ spread }));
    this.#mean.onchange = () => change({ mean: this.#mean.checked || undefined });
    this.#mirror.onchange = () => change({ half: !this.#mirror.checked || undefined });
    this.#phase.oninput = () => {
      this.#setPlaying(false);
      change({ phase: this.#phase.valueAsNumber });
    };
    this.root = element(
      "div",
      { id: "field-options" },
      this.#otherFrame.root,
      this.#spread.root,
      ...Object.values(this.#rows),
    );
  }

  /** Call it once for each picture: only then does a mode play on. */
  update(view: View, content: Content | undefined): void {
    this.root.hidden = !content;
    if (!content?.oscillates) this.#setPlaying(false);
    if (!content) return;
    const { source, other, panels, oscillates } = content;
    const frames = other && other.times.length > 1 ? other.times.map((t): Choice => [`${t}`, momentOf(other, t)]) : [];
    const chosen = view.otherTime === undefined || !other ? "" : `${other.times[nearestFrame(other, view.otherTime)]}`;
    this.#otherFrame.update([["", "Automatic"], ...frames], chosen);

    this.#spread.root.hidden = panels.length < 3;
    const reach = panels[panels.length - 1].colours.range[1];
    this.#spread.update(view.spread === undefined ? "" : brief(view.spread, 6), brief(reach));

    this.#rows.mean.hidden = !source.run.hasMean;
    this.#mean.checked = view.mean ?? false;
    this.#rows.mirror.hidden = !hasMirrorImage(source.frame.space.mesh);
    this.#mirror.checked = !view.half;

    this.#rows.mode.hidden = !oscillates;
    this.#phase.valueAsNumber = view.phase ?? 0;
    this.#setPlaying(this.#isPlaying);
  }

  #setPlaying(isPlaying: boolean): void {
    clearTimeout(this.#timer);
    if (isPlaying !== this.#isPlaying) this.#play.textContent = isPlaying ? "Pause mode" : "Play mode";
    this.#isPlaying = isPlaying;
    const advance = (): void => this.#change({ phase: (this.#phase.valueAsNumber + PHASE.step) % 360 });
    if (isPlaying) this.#timer = setTimeout(advance, PHASE.intervalMs);
  }
}
