const MOST_RESTS = 32;

/** For a shortcut that costs something when it fails: the more often it does, the more chances are let pass. */
export class BackOff {
  #rests = 0;
  #nextRests = 0;

  /** Counts as one chance. */
  get isDue(): boolean {
    return this.#rests-- <= 0;
  }

  /** Returns what it is given. */
  note(hasServed: boolean): boolean {
    this.#rests = hasServed ? 0 : this.#nextRests;
    this.#nextRests = hasServed ? this.#nextRests >> 1 : Math.min(MOST_RESTS, 2 * this.#nextRests + 1);
    return hasServed;
  }
}
