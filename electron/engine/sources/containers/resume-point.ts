// A tool can resume a log only from a whole second, so each resumed read overlaps the one before it.

/** The runtime's timestamp of a line. */
export interface LineTime {
  /** Since 1970. */
  second: number;
  nanosecond: number;
}

/** Standard output and standard error get their timestamps separately, so a line may be stored after a later one. */
const OVERLAP_SECONDS = 1;

const isBefore = (a: LineTime, b: LineTime): boolean => (a.second - b.second || a.nanosecond - b.nanosecond) < 0;

/** How far one container's log has been read. Lines may be equal and share a timestamp, so they are counted. */
export class ResumePoint {
  /** The nanoseconds of the lines that were taken, for each second that a resumed read would cover. */
  readonly #taken = new Map<number, number[]>();
  #latestSecond = -Infinity;
  /** If only the log's tail was asked for: its first line. */
  #start: LineTime | null = null;

  /** `since` is null until a line has been taken. `take` returns false for a line that an earlier read gave. */
  beginRead(isTail: boolean): { since: string | null; take(time: LineTime): boolean } {
    const firstSecond = this.#latestSecond - OVERLAP_SECONDS;
    const start = this.#start;
    const expected = new Map<number, number>();
    const keyOf = (second: number, nanosecond: number): number => (second - firstSecond) * 1e9 + nanosecond;
    for (const [second, nanoseconds] of this.#taken) {
      for (const key of nanoseconds.map((nanosecond) => keyOf(second, nanosecond)))
        expected.set(key, (expected.get(key) ?? 0) + 1);
    }
    const take = (time: LineTime): boolean => {
      if (time.second < firstSecond || (start && isBefore(time, start))) return false;
      const key = keyOf(time.second, time.nanosecond);
      const count = expected.get(key);
      if (count) expected.set(key, count - 1);
      else this.#record(time);
      if (isTail) this.#start ??= time;
      return !count;
    };
    const since = Number.isFinite(firstSecond) ? new Date(firstSecond * 1000).toISOString().replace('.000', '') : null;
    return { since, take };
  }

  #record({ second, nanosecond }: LineTime): void {
    if (second > this.#latestSecond) {
      this.#latestSecond = second;
      for (const old of this.#taken.keys()) if (old < second - OVERLAP_SECONDS) this.#taken.delete(old);
    }
    if (second < this.#latestSecond - OVERLAP_SECONDS) return;
    if (!this.#taken.has(second)) this.#taken.set(second, []);
    this.#taken.get(second)!.push(nanosecond);
  }
}
