import { firstEntryStart, lastEntryStart, TIMED_ENTRY } from '../blocks/find-entry-start.ts';
import { parserFor } from '../blocks/parser-cache.ts';
import type { SourceSpec } from '../blocks/source-spec.ts';

const PLACES = 32;
const REACH_BYTES = 256 * 1024;

/**
 * Whether the entries of `before` keep their times under the clock of `after`. Anchors that are settled again lie at
 * other offsets, yet mostly give the same times. Two clocks part ways at an anchor or set-back, or for a long stretch.
 */
export function givesSameTimes(before: SourceSpec, after: SourceSpec): boolean {
  const { extent } = before;
  const clocks = [before.settings.clock, after.settings.clock];
  const offsets = [
    ...Array.from({ length: PLACES + 1 }, (_, place) => Math.floor((extent.size * place) / PLACES)),
    ...clocks.flatMap(({ dateReferences, dstFallBacks }) =>
      [...dateReferences, ...dstFallBacks].map(({ offset }) => offset),
    ),
  ].filter((offset) => offset <= extent.size);
  const timesAround = (spec: SourceSpec, offset: number): string =>
    [
      lastEntryStart(extent, parserFor(spec), offset - REACH_BYTES, offset, TIMED_ENTRY)?.time,
      firstEntryStart(extent, parserFor(spec), offset, Math.min(extent.size, offset + REACH_BYTES), TIMED_ENTRY)?.time,
    ].join();
  return offsets.every((offset) => timesAround(before, offset) === timesAround(after, offset));
}
