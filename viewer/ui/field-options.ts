import { hasMirrorImage } from "../fields/mirror.js";
import { type Content, momentOf, nearestFrame } from "./content.js";
import { brief, button, type Choice, element, labelled, row, Selector } from "./dom.js";
import type { Change, View } from "./view.js";

import "./field-options.css";

const PHASE = { step: 10, intervalMs: 60 };

/** The choices that only some fields have: the mean, the mirror image, a mode's phase, and those of a comparison. */
export class FieldOptions {
  readonly root: HTMLElement;
  readonly #change: Change;
  readonly #otherFrame: Selector;
  readonly #spread: HTMLInputElement = element("input", { type: "text" });
  readonly #mean: HTMLInputElement = element("input", { type: "checkbox" });
  readonly #mirror: HTMLInputElement = element("input", { type: "checkbox" });
  readonly #phase: HTMLInputElement = element("input", { type: "range", min: "0", max: "360", step: `${PHASE.step}` });
  readonly #play: HTMLButtonElement = button("Play mode", () => this.#setPlaying(!this.#isPlaying));
  readonly #rows: Record<"spread" | "mean" | "mirror" | "mode", HTMLElement> = {
    spread: labelled("Range ±", this.#spread),
    mean: element("div", {}, element("label", {}, this.#mean, " Mean over time")),
    mirror: element("div", {}, element("label", {}, this.#mirror, " Mirror in the axis")),
    mode: element("div", {}, labelled("Phase", this.#phase), row(this.#play)),
  };
  #isPlaying: boolean = false;
  #timer?: ReturnType<typeof setTimeout>;

  constructor(change: Change) {
    this.#change = change;
    this.#otherFrame = new Selector("Its frame", (time) => change({ otherTime: time ? Number(time) : undefined }));
    this.#spread.title = "The colours of the difference run from minus this to plus this.";
    this.#spread.onchange = () => {
      const text = this.#spread.value.trim();
      const spread = Math.abs(Number(text.replace(",", ".")));
      const isValid = text === "" || (spread > 0 && spread < Infinity);
      this.#spread.ariaInvalid = String(!isValid);
      if (isValid) change({ spread: spread || undefined });
    };
    this.#mean.onchange = () => change({ mean: this.#mean.checked || undefined });
    this.#mirror.onchange = () => change({ half: !this.#mirror.checked || undefined });
    this.#phase.oninput = () => {
      this.#setPlaying(false);
      change({ phase: this.#phase.valueAsNumber });
    };
    this.root = element("div", { id: "field-options" }, this.#otherFrame.root, ...Object.values(this.#rows));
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

    this.#rows.spread.hidden = panels.length < 3;
    this.#spread.placeholder = brief(panels[panels.length - 1].colours.range[1]);
    if (this.#spread !== document.activeElement && this.#spread.ariaInvalid !== "true")
      this.#spread.value = view.spread === undefined ? "" : brief(view.spread, 6);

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
