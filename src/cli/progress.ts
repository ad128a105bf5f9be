import { duration } from "./format.js";

/** Where progress is shown: standard error, as a rule. */
export interface Display {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

const REDRAW_SECONDS = 0.1;
/** A log gets a line for each tenth of a run, but no more often than this. */
const LOG_SECONDS = 1;
const BAR_WIDTH = 30;
const CLEAR_TO_END = "\u001b[K";

/** A bar that is redrawn on a terminal, or a few plain lines elsewhere. */
export class Progress {
  readonly #steps: number;
  readonly #display: Display;
  readonly #clock: () => number;
  readonly #isTerminal: boolean;
  #first?: { index: number; at: number };
  #shown: { index: number; at: number };

  /** The clock gives seconds. */
  constructor(steps: number, display: Display, clock: () => number = () => performance.now() / 1000) {
    this.#steps = steps;
    this.#display = display;
    this.#clock = clock;
    this.#isTerminal = display.isTTY === true && process.env.TERM !== "dumb";
    this.#shown = { index: 0, at: clock() };
  }

  update(index: number, text: string, mayEndSooner: boolean = false): void {
    const at = this.#clock();
    // The first step also pays for the set-up, so the pace is measured from its end.
    const first = (this.#first ??= { index, at });
    if (index >= this.#steps || !this.#isDue(index, at)) return;
    this.#shown = { index, at };

    const pace = (at - first.at) / (index - first.index);
    const left =
      index > first.index ? `, ${mayEndSooner ? "at most " : ""}${duration(pace * (this.#steps - index))} left` : "";
    const share = index / this.#steps;
    const line = `${String(Math.floor(100 * share)).padStart(3)}%  ${text}${left}`;
    this.#display.write(this.#isTerminal ? this.#withBar(line, share) : `${line}\n`);
  }

  /** Takes the bar off the screen. */
  close(): void {
    if (this.#isTerminal) this.#display.write(`\r${CLEAR_TO_END}`);
  }

  #isDue(index: number, at: number): boolean {
    if (this.#isTerminal) return at - this.#shown.at >= REDRAW_SECONDS;
    const tenth = (step: number): number => Math.floor((10 * step) / this.#steps);
    return tenth(index) > tenth(this.#shown.index) && at - this.#shown.at >= LOG_SECONDS;
  }

  #withBar(line: string, share: number): string {
    // A line that wraps could not be redrawn.
    const room = (this.#display.columns || 80) - 1;
    const width = Math.min(BAR_WIDTH, Math.floor(room / 4));
    const bar = "█".repeat(Math.round(share * width)).padEnd(width, "░");
    return `\r${`${bar} ${line}`.slice(0, room)}${CLEAR_TO_END}`;
  }
}
