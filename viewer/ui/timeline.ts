import type { Run } from "../model.js";
import { momentOf } from "./content.js";
import { button, element } from "./dom.js";
import type { Change } from "./view.js";

export const FRAME_INTERVAL_MS: number = 80;

/** Play, pause, step and scrub. */
export class Timeline {
  readonly root: HTMLElement;
  readonly #change: Change;
  readonly #play: HTMLButtonElement = button("Play", () => this.#toggle());
  readonly #slider: HTMLInputElement = element("input", { type: "range", min: "0", ariaLabel: "Frame" });
  readonly #time: HTMLOutputElement = element("output");
  #times: readonly number[] = [];
  #index: number = 0;
  #isPlaying: boolean = false;
  #timer?: ReturnType<typeof setTimeout>;
  #advancedAt: number = 0;

  constructor(change: Change) {
    this.#change = change;
    this.#slider.oninput = () => this.seek(this.#slider.valueAsNumber);
    const back = button("‹", () => this.seek(this.#index - 1), { ariaLabel: "Previous frame" });
    const on = button("›", () => this.seek(this.#index + 1), { ariaLabel: "Next frame" });
    this.root = element(
      "div",
      { id: "timeline", className: "row", hidden: true },
      this.#play,
      back,
      on,
      this.#slider,
      this.#time,
    );
    addEventListener("keydown", (event) => {
      const isTaken = (selector: string): boolean => event.target instanceof Element && event.target.matches(selector);
      if (this.root.hidden || isTaken("textarea, select, input[type=text]") || event.ctrlKey || event.metaKey) return;
      if (event.key === ",") back.click();
      else if (event.key === ".") on.click();
      else if (event.key === " " && !isTaken("button, summary, input[type=checkbox]")) this.#toggle();
      else return;
      event.preventDefault();
    });
  }

  /** Pauses at a frame. */
  seek(index: number): void {
    this.#setPlaying(false);
    this.#go(Math.max(0, Math.min(index, this.#times.length - 1)));
  }

  /** Call it once a frame is on the screen: only then does playing go on, so that no frame is skipped. */
  update(run: Run, index: number): void {
    const { times } = run;
    this.#times = times;
    this.#index = index;
    this.root.hidden = times.length < 2;
    if (this.root.hidden) return this.#setPlaying(false);
    Object.assign(this.#slider, {
      max: times.length - 1,
      value: index,
      ariaValueText: momentOf(run, times[index]),
    });
    this.#time.value = `${momentOf(run, times[index])} (${index + 1} of ${times.length})`;
    if (this.#isPlaying) this.#schedule();
  }

  #go(index: number): void {
    this.#index = index;
    this.#change({ frame: index < this.#times.length - 1 ? { time: this.#times[index] } : undefined });
  }

  #toggle(): void {
    this.#setPlaying(!this.#isPlaying);
    if (this.#isPlaying) this.#schedule();
  }

  #setPlaying(isPlaying: boolean): void {
    clearTimeout(this.#timer);
    this.#isPlaying = isPlaying;
    this.#play.textContent = isPlaying ? "Pause" : "Play";
  }

  #schedule(): void {
    clearTimeout(this.#timer);
    const advance = (): void => {
      this.#advancedAt = performance.now();
      this.#go((this.#index + 1) % this.#times.length);
    };
    this.#timer = setTimeout(advance, this.#advancedAt + FRAME_INTERVAL_MS - performance.now());
  }
}
