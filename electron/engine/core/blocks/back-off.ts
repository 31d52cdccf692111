const MAX_SKIPS = 32;

/** Exponential back-off for a fast path that costs something when it fails: the more it fails, the less it is tried. */
export class BackOff {
  #skips = 0;
  #nextSkips = 0;

  /** Each use of this getter counts as one attempt, made or skipped. */
  get isDue(): boolean {
    return this.#skips-- <= 0;
  }

  /** Returns `hasSucceeded`. */
  record(hasSucceeded: boolean): boolean {
    this.#skips = hasSucceeded ? 0 : this.#nextSkips;
    this.#nextSkips = hasSucceeded ? this.#nextSkips >> 1 : Math.min(MAX_SKIPS, 2 * this.#nextSkips + 1);
    return hasSucceeded;
  }
}
