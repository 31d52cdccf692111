import { setTimeout as pause } from 'node:timers/promises';
import { throwIfCancelled } from '../../../../shared/cancellation.ts';
import { describeCount } from '../../../../shared/text/describe-count.ts';
import type { SourceSpec } from '../../core/blocks/source-spec.ts';
import { ContentChangedError } from '../../io/bytes/content-check.ts';
import type { SourceSet } from '../../sources/source-set/source-set.ts';
import type { SourceSlot } from '../../sources/source-set/source-slots.ts';
import type { Filter } from '../../core/scan/filter.ts';
import type { Batches } from '../select/batch.ts';
import { mergeBatches } from '../select/merge-batches.ts';
import type { Part } from '../select/select-entries.ts';
import { ENTRY_TIMEOUT_MILLISECONDS, SourceFollower, type SourceStatus } from './source-follower.ts';

/**
 * Newer entries wait this long for the rotated copy of unread ones. A compressed copy is opened after a second without
 * writes.
 */
const COPY_TIMEOUT_MILLISECONDS = 2000;
const COPY_POLL_MILLISECONDS = 100;

function statusOf({ set, source, input, isRotated }: SourceSlot): SourceStatus {
  if (!source.isFilling && (input.isCompressed || set.stream?.isRunning === false)) return 'ended';
  return isRotated && !source.isFilling ? 'rotated' : 'live';
}

/** An entry that has been printed or sent cannot be taken back, so a compressed file is read only once it is verified. */
const awaitsChecksum = ({ source, input }: SourceSlot): boolean =>
  input.isCompressed && (input.decompressed < 1 || source.isFilling);

/**
 * One reader's position in sources that grow and rotate. Bytes that are truncated away before they are read are read
 * from the rotated copy. A content id identifies one file's content, whichever path holds it now.
 */
export class Follow {
  readonly #sourceSet: SourceSet;
  readonly #signal: AbortSignal;
  /** By content id. */
  readonly #followers = new Map<number, SourceFollower>();
  /** By the id of a byte source. */
  readonly #contentIds = new Map<number, number>();
  /** The content ids whose loss has been reported. Their copies are not waited for again. */
  readonly #reported = new Set<number>();

  constructor(sourceSet: SourceSet, signal: AbortSignal) {
    this.#sourceSet = sourceSet;
    this.#signal = signal;
  }

  /** For a spec that came from this follow. */
  contentIdOf({ extent }: SourceSpec): number {
    return this.#contentIds.get(extent.byteSource.id)!;
  }

  followerOf(contentId: number): SourceFollower | undefined {
    return this.#followers.get(contentId);
  }

  /**
   * The parts, one for each slot, as far as they can be read now. The caller emits `all` their entries, or records
   * which with `noteEmitted`.
   */
  takePresent(parts: readonly Part[], gives: 'all' | 'some'): Part[] {
    return parts.map((part, slot) => {
      const follower = this.#track(this.#sourceSet.slots.all[slot]!);
      const spec = gives === 'all' ? follower.takeAllPresent(part.source) : follower.takePresent(part.source);
      this.#contentIds.set(spec.extent.byteSource.id, this.#sourceSet.slots.all[slot]!.contentId);
      return { ...part, spec };
    });
  }

  skipPresent(): void {
    for (const sourceSlot of this.#sourceSet.slots.all) this.#track(sourceSlot).skipPresent(sourceSlot.source);
  }

  /** Yields the batches of `read`. If a file changes, `read` is called again for what lies past `doneUntil`. */
  async *readPresent(
    present: Part[],
    read: (parts: Part[]) => Batches,
    doneUntil: (contentId: number) => number,
  ): Batches {
    for (let parts = present; ;) {
      try {
        return yield* read(parts);
      } catch (error) {
        if (!(error instanceof ContentChangedError)) throw error;
      }
      await this.#pollAgain();
      const rests: Part[] = [];
      for (const part of parts) rests.push(...(await this.#restOf(part, doneUntil(this.contentIdOf(part.spec!)))));
      parts = rests;
    }
  }

  /** Runs work that reads from `offset` on, in the source or else in its rotated copy. Null if there is neither. */
  async read<T>(spec: SourceSpec, offset: number, work: (spec: SourceSpec) => T): Promise<T | null> {
    for (let current: SourceSpec | undefined = spec; current;) {
      try {
        return work(current);
      } catch (error) {
        if (!(error instanceof ContentChangedError)) throw error;
      }
      const contentId = this.contentIdOf(spec);
      const isKnownGone = this.#slotOf(contentId)?.source.spec.extent.byteSource.id !== current.extent.byteSource.id;
      if (!isKnownGone) await this.#pollAgain();
      current = (await this.#relocate(spec, offset))?.spec;
    }
    return null;
  }

  /** The matching entries as they arrive, until cancelled or all sources end. */
  async *arrivals(filter: Filter): Batches {
    const sourceSet = this.#sourceSet;
    let mayHaveChanged = true;
    const stopListening = sourceSet.mayHaveChanged.listen(() => (mayHaveChanged = true));
    let timeout: NodeJS.Timeout | undefined;
    try {
      for (;;) {
        await sourceSet.mayHaveChanged.until(() => mayHaveChanged, this.#signal);
        mayHaveChanged = false;
        // Checked before the refresh, so that a stream cannot end with bytes that the refresh did not see.
        const isLast = sourceSet.isExhausted;
        const statuses = new Map(sourceSet.slots.all.map((sourceSlot) => [sourceSlot, statusOf(sourceSlot)]));
        await sourceSet.refresh();
        await this.#awaitCopies();
        const isBehind = (sourceSlot: SourceSlot): boolean =>
          !sourceSlot.isLost && !awaitsChecksum(sourceSlot) && this.#track(sourceSlot).isBehind(sourceSlot.source);
        const behind = sourceSet.slots.all.filter(isBehind).sort((a, b) => a.contentId - b.contentId);
        const status = (sourceSlot: SourceSlot): SourceStatus =>
          sourceSlot.set.stream ? (statuses.get(sourceSlot) ?? 'live') : statusOf(sourceSlot);
        yield* mergeBatches(
          behind.map((sourceSlot) => this.#track(sourceSlot).arrivals(sourceSlot.source, status(sourceSlot), filter)),
        );

        const isWaiting = behind.some(isBehind) || sourceSet.sources.some((source) => source.isFilling);
        if (isLast && !isWaiting) return;
        clearTimeout(timeout);
        if (isWaiting) timeout = setTimeout(() => sourceSet.mayHaveChanged.emit(), ENTRY_TIMEOUT_MILLISECONDS / 3);
      }
    } finally {
      clearTimeout(timeout);
      stopListening();
    }
  }

  #track({ contentId, source }: SourceSlot): SourceFollower {
    if (!this.#followers.has(contentId)) this.#followers.set(contentId, new SourceFollower(source));
    const follower = this.#followers.get(contentId)!;
    follower.source = source;
    this.#contentIds.set(source.spec.extent.byteSource.id, contentId);
    return follower;
  }

  #slotOf(contentId: number): SourceSlot | undefined {
    return this.#sourceSet.slots.all.find((sourceSlot) => sourceSlot.contentId === contentId && !sourceSlot.isLost);
  }

  /** After a pause, so that a file which keeps failing its check is not read in a busy loop. */
  async #pollAgain(): Promise<void> {
    await pause(COPY_POLL_MILLISECONDS);
    throwIfCancelled(this.#signal);
    await this.#sourceSet.refresh();
  }

  /** Finds where a source's bytes are now, up to its old size. Reports any that are missing from `offset` on. */
  async #relocate(old: SourceSpec, offset: number): Promise<Required<Pick<Part, 'source' | 'spec'>> | null> {
    const contentId = this.contentIdOf(old);
    const deadline = performance.now() + COPY_TIMEOUT_MILLISECONDS;
    while (!this.#slotOf(contentId) && !this.#reported.has(contentId) && performance.now() < deadline)
      await this.#pollAgain();
    const sourceSlot = this.#slotOf(contentId);
    const missing = old.extent.size - Math.max(offset, old.extent.start, sourceSlot?.source.size ?? 0);
    if (missing > 0) this.#reportLoss(contentId, old, missing, sourceSlot);
    if (!sourceSlot) return null;
    const { source } = this.#track(sourceSlot);
    const extent = { ...source.spec.extent, size: Math.min(source.size, old.extent.size) };
    return { source, spec: { ...source.spec, extent } };
  }

  async #restOf(part: Part, doneUntil: number): Promise<Part[]> {
    const spec = part.spec!;
    const from = Math.max(part.from ?? 0, doneUntil);
    if (from >= Math.min(part.until ?? Infinity, spec.extent.size)) return [];
    const relocated = await this.#relocate(spec, from);
    if (!relocated) this.followerOf(this.contentIdOf(spec))!.markUnread(from);
    return relocated ? [{ ...part, ...relocated, from }] : [];
  }

  /** Waits while a copy of unread bytes may still appear, so that entries keep their order. */
  async #awaitCopies(): Promise<void> {
    const { slots, rotationSets: sets } = this.#sourceSet;
    const sources = new Map(
      slots.all.flatMap(({ contentId, source, isLost }) => (isLost ? [] : [[contentId, source]])),
    );
    for (const [contentId, { source, seenUntil }] of this.#followers) {
      if (sources.get(contentId) === source) continue;
      // If no other source replaced it, the source itself was truncated.
      const { extent } = source.file;
      this.#contentIds.set(extent.byteSource.id, contentId);
      if (Math.max(seenUntil, extent.start) < extent.size) await this.#relocate({ ...source.spec, extent }, seenUntil);
      const mayReturn = sets.all.some(({ lost }) => lost.some((content) => content.contentId === contentId));
      if (!mayReturn && !this.#slotOf(contentId)) this.#followers.delete(contentId);
    }
  }

  #reportLoss(contentId: number, { name }: SourceSpec, bytes: number, copy: SourceSlot | undefined): void {
    if (this.#reported.has(contentId)) return;
    this.#reported.add(contentId);
    const cause = copy ? `its copy ${copy.source.name} ends early` : 'no copy of it was found';
    this.#sourceSet.warnings.add({
      code: 'entries-lost',
      message:
        `${name} was truncated or replaced at ${new Date().toTimeString().slice(0, 8)} before all of it had been read, and ${cause}. ` +
        `The entries in ${describeCount(bytes)} bytes are missing. Rotating by renaming avoids this.`,
      data: { source: name, bytes },
    });
  }
}
