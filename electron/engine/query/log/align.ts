import type { Cursor, Position } from '../../../../shared/api/model.ts';
import type { Micros } from '../../../../shared/time/micros.ts';
import { TIMED_ENTRY } from '../../core/blocks/find-entry-start.ts';
import { openingTime } from '../select/merge-time.ts';
import type { Source } from '../../core/source/source.ts';
import { isReversed } from '../select/reverse-batches.ts';
import { bytesBetween, cursorOf } from './offset-cursor.ts';

/** An entry without a timestamp is merged at that of an entry at most this far above it. */
const MAX_LOOKBEHIND_BYTES = 1024 * 1024;

/** Where a source's entries from `time` on begin in a merge, which keeps its opening text with its first timestamp. */
function offsetInMerge(source: Source, time: Micros, from: number, until: number): number {
  const { finder, isNewestFirst } = source;
  const offset = isNewestFirst ? finder.seekTimeNewestFirst(time, from, until) : finder.seekTime(time, from, until);
  const opening = openingTime(source.spec);
  const isOpeningBeyond = isNewestFirst ? opening < time : opening >= time;
  return isOpeningBeyond && !finder.lastEntryStart(0, offset, TIMED_ENTRY) ? from : offset;
}

/** The cursor just above an entry: one binary search in each other source, optionally bounded by two cursors. */
export function cursorAt(
  sources: readonly Source[],
  { source: own, offset }: Position,
  above?: Cursor,
  below?: Cursor,
): Cursor {
  if (sources.length === 1) return cursorOf(sources, [offset]);
  const { parser, spec } = sources[own]!;
  const time =
    (parser.timed
      ? sources[own]!.finder.lastEntryStart(offset - MAX_LOOKBEHIND_BYTES, offset + 1, TIMED_ENTRY)?.time
      : null) ?? openingTime(spec);
  const offsets = sources.map((source, index) => {
    const { from = 0, until = source.size } = bytesBetween(sources, index, above, below);
    if (index === own)
      return isReversed(sources, own) ? (source.finder.firstEntryStart(offset + 1)?.offset ?? source.size) : offset;
    // Ties lie in the order of the sources, and so do sources with no timestamps.
    if (!source.parser.timed) return time > -Infinity || index < own ? until : from;
    return offsetInMerge(source, index < own ? time + 1 : time, from, until);
  });
  return cursorOf(sources, offsets);
}
