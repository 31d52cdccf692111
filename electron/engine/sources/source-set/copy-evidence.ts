// Two logs can begin with the same header or banner, so equal first bytes do not make one file a copy of the other.
// These tests weigh the other evidence: length, timestamps in the text, and file times.
import type { Stats } from 'node:fs';
import { TIMED_ENTRY } from '../../core/blocks/find-entry-start.ts';
import type { ContentSamples } from '../../io/bytes/content-check.ts';
import { readRange, type Extent } from '../../io/bytes/extent.ts';
import { asBuffer } from '../../io/bytes/kernels.ts';
import { HEAD_BYTES, isVersionOf } from '../../io/bytes/fingerprint.ts';
import { OpenFile } from '../../io/bytes/open-file.ts';
import type { Source } from '../../core/source/source.ts';
import { SIGNATURE_BYTES, detectContainer } from '../../io/compression/detect-container.ts';
import type { Checkpoint, LostContent } from './source-slots.ts';

/** A shorter text may well be written again from its start, as a banner or a heartbeat is. */
export const MIN_SIGNIFICANT_BYTES = 256;
/** No header or banner is longer. */
export const MAX_BANNER_BYTES = 64 * 1024;
/** A copy that has more than was read of its original was begun at most this long before that was last read. */
const MAX_COPY_AGE_MILLISECONDS = 10_000;
/** Allows for coarse file times, and for a program that reads a log before it creates the copy. */
const MARGIN_MILLISECONDS = 1000;

/**
 * Not every file system records a creation time, and a file that is moved from another keeps only its modification
 * time.
 */
const createdAt = ({ birthtimeMs, mtimeMs }: Stats): number => Math.min(birthtimeMs || mtimeMs, mtimeMs);

/** Rules a file out by a few small reads, without opening it as a log. A compressed one cannot be ruled out this way. */
export function mayHoldText(path: string, matches: (extent: Extent) => boolean): boolean {
  let file: OpenFile | undefined;
  try {
    const { extent } = (file = new OpenFile(path));
    const isContainer = detectContainer(asBuffer(readRange(extent, 0, SIGNATURE_BYTES))) !== null;
    return isContainer || path.endsWith('.br') || matches(extent);
  } catch {
    return false;
  } finally {
    file?.release();
  }
}

/** Whether no other log would begin with a source's first `size` bytes: they are many, or were written over time. */
export function isDistinctive(source: Source, size: number): boolean {
  if (size > MAX_BANNER_BYTES) return true;
  return (
    source.finder.firstEntryStart(0, size, TIMED_ENTRY)?.time !==
    source.finder.lastEntryStart(0, size, TIMED_ENTRY)?.time
  );
}

/** Whether a source's first `size` bytes are more than a line of column names. */
export const isMoreThanHeader = (source: Source, size: number): boolean =>
  size >= MIN_SIGNIFICANT_BYTES || source.finder.firstEntryStart(0, size, TIMED_ENTRY) !== null;

/** Whether the original was longer already when the file was created. A finished copy would have all of that. */
export const isTooShort = ({ size, origin }: Source, history: readonly Checkpoint[], margin = 0): boolean =>
  history.some((seen) => seen.size > size && seen.modified < createdAt(origin.stats) - margin);

/** Whether the extent has all the samples that lie within it. */
function hasSamples(extent: Extent, { offsets, bounds, bytes }: ContentSamples): boolean {
  return offsets.every((offset, index) => {
    const sample = asBuffer(bytes).subarray(bounds[index], bounds[index + 1]);
    return offset + sample.length > extent.size || sample.equals(readRange(extent, offset, offset + sample.length));
  });
}

/**
 * Whether a source is a copy of lost content, taken earlier or later than that was last read. A file that is not
 * named like a rotation needs stronger evidence from its content and file times.
 */
export function isCopyOfLost(source: Source, lost: LostContent, is: { named: boolean; compressed: boolean }): boolean {
  const { size, spec } = source;
  const { fingerprint, history } = lost;
  if (!isVersionOf(spec.extent, fingerprint) || (lost.samples && !hasSamples(spec.extent, lost.samples))) return false;

  const common = Math.min(size, fingerprint.size);
  if (size < fingerprint.size) {
    const seen = history.findLast((each) => each.size <= size);
    if (seen && !seen.tail.equals(readRange(spec.extent, seen.size - seen.tail.length, seen.size))) return false;
    const isWhollyCompared = size <= fingerprint.start + HEAD_BYTES || seen?.size === size;
    const hasFittingTimes = is.named
      ? isWhollyCompared || !isTooShort(source, history, MARGIN_MILLISECONDS)
      : size > MAX_BANNER_BYTES || !isTooShort(source, history);
    // A compressed file may be made long after the copy that it holds.
    if (!hasFittingTimes && !is.compressed) return false;
  }
  if (is.named || isDistinctive(source, common)) return true;
  if (!isMoreThanHeader(source, common)) return false;

  // What they have in common could be a banner, so the file must have been written while the log was followed.
  const { stats } = source.origin;
  if (is.compressed) return Math.max(stats.mtimeMs, stats.birthtimeMs) >= lost.openedAt;
  if (size === fingerprint.size) return stats.mtimeMs >= lost.openedAt;
  const earliest = size < fingerprint.size ? 0 : lost.readAt - MAX_COPY_AGE_MILLISECONDS;
  return createdAt(stats) >= Math.max(earliest, lost.openedAt) && createdAt(stats) <= lost.lostAt + MARGIN_MILLISECONDS;
}
