import type { Direction } from '../../../../shared/api/model.ts';
import { firstEntryStart, TIMED_ENTRY } from '../../core/blocks/find-entry-start.ts';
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
 * with no timestamps lies at the top. Any other such entry is taken as soon as it is reached, and so stays with its neighbour.
 */
export function mergeTimeOfUntimed(spec: SourceSpec, offset: number, direction: Direction): number {
  if (offset === spec.extent.start || !parserFor(spec).timed) return openingTime(spec);
  return direction === 'forward' ? -Infinity : Infinity;
}
