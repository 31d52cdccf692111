import { firstEntryStart, TIMED_ENTRY } from '../../core/blocks/find-entry-start.ts';
import { inheritedTime } from '../../core/blocks/inherited-time.ts';
import { parserFor } from '../../core/blocks/parser-cache.ts';
import type { SourceSpec } from '../../core/blocks/source-spec.ts';

const MAX_SEARCH_BYTES = 1024 * 1024;

const firstTimes = new WeakMap<SourceSpec, number>();

/** The time of the timestamped entry that a source begins with, or that follows its opening text; −∞ if there is none. */
export function openingTime(spec: SourceSpec): number {
  const { extent } = spec;
  if (!firstTimes.has(spec)) {
    const head = parserFor(spec).timed
      ? firstEntryStart(extent, parserFor(spec), 0, extent.start + MAX_SEARCH_BYTES, TIMED_ENTRY)
      : null;
    firstTimes.set(spec, head?.time ?? -Infinity);
  }
  return firstTimes.get(spec)!;
}

/**
 * Where an entry with no time goes in a merge. Text above a source's first timestamp stays with that timestamp, and a source
 * with no timestamps lies at the top. Any other such entry goes with the last timestamped entry above it.
 */
export function mergeTimeOfUntimed(spec: SourceSpec, offset: number): number {
  if (offset === spec.extent.start || !parserFor(spec).timed) return openingTime(spec);
  // While following, the bytes above may be gone. The entry is taken as soon as it is reached, next to its neighbour.
  if (spec.extent.held) return -Infinity;
  const time = inheritedTime(spec, offset);
  return Number.isNaN(time) ? openingTime(spec) : time;
}
