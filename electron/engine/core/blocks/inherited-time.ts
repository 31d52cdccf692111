// An entry with no time goes with the last entry above it that has one, in ranges and in merges.
import { isInRange, type Micros, type Range } from '../../../../shared/time/micros.ts';
import { lastEntryStart, TIMED_ENTRY } from './find-entry-start.ts';
import { parserFor } from './parser-cache.ts';
import type { SourceSpec } from './source-spec.ts';

/** The last search in each snapshot: the entries that start from `from` to `until` all go with `time`. */
const lastSearches = new WeakMap<SourceSpec, { from: number; until: number; time: Micros }>();

/** The time of the last timestamped entry before `offset`; NaN if there is none. */
export function inheritedTime(spec: SourceSpec, offset: number): Micros {
  const parser = parserFor(spec);
  if (!parser.timed) return NaN;
  const last = lastSearches.get(spec);
  const known = last && offset >= last.from ? last : { from: 0, until: 0, time: NaN };
  if (offset <= known.until) return known.time;
  const above = lastEntryStart(spec.extent, parser, known.until, offset, TIMED_ENTRY);
  const search = above ? { from: above.offset + 1, until: offset, time: above.time } : { ...known, until: offset };
  lastSearches.set(spec, search);
  return search.time;
}

export const isEntryInRange = (
  spec: SourceSpec,
  entry: { offset: number; time: Micros },
  range: Range | null,
): boolean =>
  range === null || isInRange(Number.isNaN(entry.time) ? inheritedTime(spec, entry.offset) : entry.time, range);
