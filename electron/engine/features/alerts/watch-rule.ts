import { setImmediate as nextTurn, setTimeout as pause } from 'node:timers/promises';
import { RuleTimer, type Firing } from '../../../../shared/alerts/rule-timer.ts';
import type { Timing } from '../../../../shared/alerts/rule.ts';
import { failureUnlessRequested } from '../../../../shared/cancellation.ts';
import { toErrorData } from '../../../../shared/errors.ts';
import { followFromEnds } from '../../query/follow/follow-entries.ts';
import type { SourceSet } from '../../sources/source-set/source-set.ts';
import { END, MATCH_LENGTH, OFFSET } from '../../core/scan/matches.ts';
import type { Batch, Batches } from '../../query/select/batch.ts';
import { readSliceEntry, type SliceEntry } from '../../query/select/read-entries.ts';

/** Of a longer entry an alert carries only the beginning, so that waiting alerts stay small. */
const MAX_ENTRY_BYTES = 64 * 1024;
/** Reading a flood of entries never blocks, so it yields this often to timers, deliveries and other rules. */
const TIME_SLICE_MILLISECONDS = 20;
const RETRY_DELAY_MILLISECONDS = 1000;
/** Node fires a longer timer immediately. */
const MAX_TIMER_MILLISECONDS = 2 ** 31 - 1;

export interface RuleWatchSetup extends Timing {
  query: string;
  /** False for matches that are not to count. */
  counts?(batch: Batch): boolean;
  onFiring(firing: Firing<SliceEntry>): void;
  onError(message: string): void;
}

function sampleOf({ spec, matches }: Batch, row: number): SliceEntry {
  const geometry = { ...spec.geometry, entryBytes: Math.min(spec.geometry.entryBytes, MAX_ENTRY_BYTES) };
  const at = row * MATCH_LENGTH;
  const entry = readSliceEntry({ ...spec, geometry }, matches[at + OFFSET]!, matches[at + END]!);
  // The reader of the rest would keep the whole batch in memory.
  if (entry.wholeText) entry.wholeText = () => [entry.raw];
  return entry;
}

/** Runs one rule on what arrives in a source set from now on. Compressed sources must have been decompressed. */
export class RuleWatch {
  readonly #sourceSet: SourceSet;
  readonly #setup: RuleWatchSetup;
  readonly #timer: RuleTimer<SliceEntry>;
  #following = new AbortController();
  #wake: { at: number; timeout: NodeJS.Timeout } | undefined;

  constructor(sourceSet: SourceSet, setup: RuleWatchSetup) {
    this.#sourceSet = sourceSet;
    this.#setup = setup;
    this.#timer = new RuleTimer(setup, () => performance.now());
    this.resume();
  }

  /** Continues from the sources' current ends, keeping its counts and cooldown. */
  resume(): void {
    this.#following.abort();
    this.#following = new AbortController();
    void this.#follow(this.#following.signal);
    this.#setWake();
  }

  pause(): void {
    this.#following.abort();
    clearTimeout(this.#wake?.timeout);
    this.#wake = undefined;
  }

  /** Returns the pending alert, if any. */
  stop(): Firing<SliceEntry> | null {
    this.pause();
    return this.#timer.flush();
  }

  async #follow(signal: AbortSignal): Promise<void> {
    const filter = { query: this.#setup.query, range: null };
    for (let hasEnded = false; !signal.aborted;) {
      try {
        const batches = followFromEnds(this.#sourceSet, filter, signal);
        // Following ends with the last stream, but a command may be started again.
        if (hasEnded) await this.#nextChange(signal);
        await this.#read(batches, signal);
        hasEnded = true;
      } catch (error) {
        if (signal.aborted) return;
        this.#setup.onError(
          `Some entries were not checked. ${toErrorData(failureUnlessRequested(error, signal)).message}`,
        );
        await pause(RETRY_DELAY_MILLISECONDS);
      }
    }
  }

  #nextChange(signal: AbortSignal): Promise<void> {
    let checks = 0;
    return this.#sourceSet.mayHaveChanged.until(() => checks++ > 0, signal);
  }

  async #read(batches: Batches, signal: AbortSignal): Promise<void> {
    let sliceEnds = 0;
    for await (const batch of batches) {
      if (signal.aborted) return;
      if (this.#setup.counts?.(batch) ?? true) this.#take(batch);
      if (performance.now() < sliceEnds) continue;
      await nextTurn();
      sliceEnds = performance.now() + TIME_SLICE_MILLISECONDS;
    }
  }

  #take(batch: Batch): void {
    const { spec, matches, emittedUntil } = batch;
    const rows = matches.length / MATCH_LENGTH;
    const firstNew = emittedUntil === undefined ? 0 : 1;
    if (firstNew > 0) {
      const isSame = ({ source, offset }: SliceEntry): boolean => source === spec.name && offset === matches[OFFSET];
      this.#timer.revise(isSame, () => sampleOf(batch, 0));
    }
    if (rows === firstNew) return;
    this.#timer.arrive(rows - firstNew, (max, end) => {
      const length = Math.min(max, rows - firstNew);
      const first = end === 'first' ? firstNew : rows - length;
      return Array.from({ length }, (_, index) => sampleOf(batch, first + index));
    });
    this.#setWake();
  }

  /** An alert that is due now still waits one time slice, so that matches which arrived together are sent together. */
  #setWake(): void {
    const at = this.#timer.dueAt;
    if (at >= (this.#wake?.at ?? Infinity)) return;
    clearTimeout(this.#wake?.timeout);
    const delay = Math.min(Math.max(TIME_SLICE_MILLISECONDS, at - performance.now()), MAX_TIMER_MILLISECONDS);
    this.#wake = { at, timeout: setTimeout(() => this.#poll(), delay) };
  }

  #poll(): void {
    this.#wake = undefined;
    const firing = this.#timer.poll();
    this.#setWake();
    if (firing) this.#setup.onFiring(firing);
  }
}
