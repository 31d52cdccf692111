import { DAY, HOUR, MINUTE } from '../../../../shared/time/micros.ts';
import { zoneNamed } from '../../../../shared/time/zone.ts';
import { lastEntryStart, TIMED_ENTRY } from '../blocks/find-entry-start.ts';
import { parserFor } from '../blocks/parser-cache.ts';
import type { SourceSpec } from '../blocks/source-spec.ts';
import type { ClockGuesses } from './resolve-clock.ts';

const REACH_BYTES = 64 * 1024;

function lastTime(spec: SourceSpec): number {
  const { extent } = spec;
  return lastEntryStart(extent, parserFor(spec), extent.size - REACH_BYTES, extent.size, TIMED_ENTRY)?.time ?? NaN;
}

/** Whether a source has grown past what its clock was settled for: far from its last anchor, or into a repeated hour. */
export function outrunsClock(before: SourceSpec, after: SourceSpec, guesses: ClockGuesses): boolean {
  if (!guesses.zone && !guesses.date && guesses.year === null) return false;
  const { clock } = after.settings;
  const zone = zoneNamed(clock.zone);
  const time = lastTime(after) - (clock.shift ?? 0);
  if (Number.isNaN(time)) return false;
  const sinceAnchor = time + zone.offsetAt(time) - (clock.dateReferences.at(-1)?.wallTime ?? NaN);
  if (sinceAnchor > (guesses.date ? 2 * HOUR : 30 * DAY)) return true;
  const isNearSetBack = guesses.zone && zone.offsetAt(time - 2 * HOUR) > zone.offsetAt(time + 2 * HOUR);
  return isNearSetBack && lastTime(after) < lastTime(before) - MINUTE;
}
