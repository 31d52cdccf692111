import type { AlertKind, Timing } from './rule.ts';

/** An alert counts all its matches, but includes only this many of them. */
export const MAX_SAMPLES = 20;
/** Even with no cooldown, matches this soon after an alert wait and go out together. */
const MIN_GAP_MILLISECONDS = 1000;

export interface Firing<Sample> {
  kind: AlertKind;
  count: number;
  samples: Sample[];
}

/** Reads up to `limit` of the newly arrived matches, from the start or the end. The others are only counted. */
export type TakeSamples<Sample> = (limit: number, end: 'first' | 'last') => Sample[];

/** The matches of the last `within` milliseconds. */
class RecentMatches<Sample> {
  count = 0;
  /** The latest ones. */
  samples: Sample[] = [];

  readonly #arrivals: { at: number; count: number }[] = [];
  /** The arrivals before this index have expired. */
  #oldest = 0;

  add(at: number, count: number, samples: Sample[]): void {
    this.#arrivals.push({ at, count });
    this.count += count;
    this.samples = [...this.samples, ...samples].slice(-MAX_SAMPLES);
  }

  expireBefore(time: number): void {
    const arrivals = this.#arrivals;
    while (this.#oldest < arrivals.length && arrivals[this.#oldest]!.at < time)
      this.count -= arrivals[this.#oldest++]!.count;
    if (2 * this.#oldest > arrivals.length) this.#oldest -= arrivals.splice(0, this.#oldest).length;
    this.samples.splice(0, this.samples.length - this.count);
  }
}

/**
 * Decides when a rule fires. It sets no timer and reads nothing: its owner reports matches with `arrive`, and calls
 * `poll` at `dueAt`. Matches count at their arrival time, not their timestamp, and none is in two alerts.
 */
export class RuleTimer<Sample> {
  readonly #timing: Timing;
  readonly #now: () => number;
  #recent = new RecentMatches<Sample>();
  /** The pending alert, which collects every match until it is due. */
  #pending: Firing<Sample> | null = null;
  /** Whether the condition has been met since the last alert. */
  #isMet = false;
  #firedAt = -Infinity;
  #coolsUntil = -Infinity;
  /** When the last match arrived, for an `absent` rule. Null once that absence has been reported. */
  #silentSince: number | null;

  /** `now` gives milliseconds, and never goes back. */
  constructor(timing: Timing, now: () => number) {
    this.#timing = timing;
    this.#now = now;
    this.#silentSince = now();
  }

  /** When `poll` will have an alert if nothing else arrives; Infinity for never. */
  get dueAt(): number {
    const { when } = this.#timing;
    const notBefore = Math.max(this.#coolsUntil, this.#firedAt + MIN_GAP_MILLISECONDS);
    if (when.kind !== 'absent') return this.#pending ? notBefore : Infinity;
    return this.#silentSince === null ? Infinity : Math.max(notBefore, this.#silentSince + when.absent);
  }

  arrive(count: number, take: TakeSamples<Sample>): void {
    const { when } = this.#timing;
    const now = this.#now();
    if (when.kind === 'absent') {
      this.#silentSince = now;
      return;
    }
    if (when.kind === 'count') this.#recent.expireBefore(now - when.within);
    const earlier = this.#recent;
    const meets = when.kind === 'match' || earlier.count + count >= when.count;
    if (now < this.#coolsUntil) this.#pending ??= { kind: 'digest', count: 0, samples: [] };
    else if (meets) this.#pending ??= { kind: 'match', count: earlier.count, samples: earlier.samples };

    const pending = this.#pending;
    if (pending) {
      pending.count += count;
      if (pending.samples.length < MAX_SAMPLES)
        pending.samples.push(...take(MAX_SAMPLES - pending.samples.length, 'first'));
    }
    this.#isMet ||= meets;
    if (this.#isMet) this.#recent = new RecentMatches();
    else earlier.add(now, count, pending ? [] : take(MAX_SAMPLES, 'last'));
  }

  /** For a match that has grown since it arrived: replaces its sample if that has not gone out yet. */
  revise(isSame: (sample: Sample) => boolean, read: () => Sample): void {
    const { samples } = this.#pending ?? this.#recent;
    const index = samples.findLastIndex(isSame);
    if (index >= 0) samples[index] = read();
  }

  poll(): Firing<Sample> | null {
    const now = this.#now();
    if (now < this.dueAt) return null;
    const firing = this.#pending ?? { kind: 'absent', count: 0, samples: [] };
    // A digest whose matches did not meet the condition starts no cooldown, or a trickle would delay real alerts for
    // ever.
    if (this.#isMet || firing.kind === 'absent') this.#coolsUntil = now + this.#timing.cooldown;
    this.#firedAt = now;
    this.#silentSince = null;
    this.flush();
    return firing;
  }

  /** Returns and clears the pending alert, as when watching ends. */
  flush(): Firing<Sample> | null {
    const pending = this.#pending;
    this.#pending = null;
    this.#isMet = false;
    this.#recent = new RecentMatches();
    return pending;
  }
}
