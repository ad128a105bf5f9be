// On a busy machine a worker may lose its core in the middle of a part, and the main thread then waits for longer than
// the part would have taken it. Results do not depend on who runs a part, so it can go on alone for a while.

/** In milliseconds. A wait counts as a stall beyond this, and beyond so many times the job's work on the main thread. */
const USUAL_WAIT = 0.5;
const WAIT_PER_WORK = 3;
/** The stalls are compared with the work over this long. */
const WINDOW = 100;
const RESTS = { shortest: 250, longest: 4000 };

export class Contention {
  #work: number = 0;
  #stalls: number = 0;
  #rest: number = RESTS.shortest;
  #restsUntil: number = 0;

  /** Whether the workers are better left out now. */
  isHigh(now: number): boolean {
    return now < this.#restsUntil;
  }

  /** Of one job: how long the main thread worked, and how long it waited. */
  record(work: number, wait: number, now: number): void {
    this.#work += work;
    if (wait > USUAL_WAIT + WAIT_PER_WORK * work) this.#stalls += wait;
    if (this.#work + this.#stalls < WINDOW) return;
    const isLoss = this.#stalls > this.#work / 2;
    if (isLoss) this.#restsUntil = now + this.#rest;
    this.#rest = isLoss ? Math.min(RESTS.longest, 2 * this.#rest) : RESTS.shortest;
    this.#work = this.#stalls = 0;
  }
}
