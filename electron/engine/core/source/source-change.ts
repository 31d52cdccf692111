import { TIMED_ENTRY } from '../blocks/find-entry-start.ts';
import type { SourceSpec } from '../blocks/source-spec.ts';
import { isSameFormat } from './detect-settings.ts';
import { EntryFinder } from './entry-finder.ts';

/**
 * `grew`: entries that start before `stableUntil` are as they were.
 * `reread`: the offsets are still valid, but the bytes are now parsed differently or may have been edited.
 * `rewritten`: the bytes are gone; the source must be opened again.
 */
export type SourceChange = { kind: 'same' | 'reread' | 'rewritten' } | { kind: 'grew'; stableUntil: number };

const SAMPLE_COUNT = 32;
const MAX_SEARCH_BYTES = 256 * 1024;

/**
 * Whether the old entries keep their times under the new clock. Both finders read the old bytes. Two clocks can differ
 * only from a date reference or a DST fall-back on, or over a long range, so only those offsets are compared.
 */
function givesSameTimes(oldFinder: EntryFinder, newFinder: EntryFinder): boolean {
  const { size } = oldFinder.spec.extent;
  const clocks = [oldFinder.spec.settings.clock, newFinder.spec.settings.clock];
  const offsets = [
    ...Array.from({ length: SAMPLE_COUNT + 1 }, (_, index) => Math.floor((size * index) / SAMPLE_COUNT)),
    ...clocks.flatMap(({ dateReferences, dstFallBacks }) =>
      [...dateReferences, ...dstFallBacks].map(({ offset }) => offset),
    ),
  ].filter((offset) => offset <= size);
  const timesAround = (finder: EntryFinder, offset: number): string =>
    [
      finder.lastEntryStart(offset - MAX_SEARCH_BYTES, offset, TIMED_ENTRY)?.time,
      finder.firstEntryStart(offset, Math.min(size, offset + MAX_SEARCH_BYTES), TIMED_ENTRY)?.time,
    ].join();
  return offsets.every((offset) => timesAround(oldFinder, offset) === timesAround(newFinder, offset));
}

/** Compares the snapshots of a source from before and after it grew. */
export function changeAfterGrowth(before: SourceSpec, after: SourceSpec): SourceChange {
  if (after.extent.start !== before.extent.start || after.extent.size < before.extent.size) return { kind: 'reread' };
  const reparsed = new EntryFinder({ ...after, extent: before.extent });
  const parsesAlike =
    after.settingsId === before.settingsId ||
    (before.settings.encoding === after.settings.encoding &&
      isSameFormat(before.settings, after.settings) &&
      givesSameTimes(new EntryFinder(before), reparsed));
  if (!parsesAlike) return { kind: 'reread' };
  // A half-written last line may stop starting an entry, and then belongs to the one before.
  const last = reparsed.lastEntryStart(0)?.offset ?? 0;
  return { kind: 'grew', stableUntil: new EntryFinder(after).lastEntryStart(0, last + 1)?.offset ?? 0 };
}
