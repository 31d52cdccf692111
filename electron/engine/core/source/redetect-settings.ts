// Settings detected from the start of a log may stop fitting as it grows.
import { DAY, HOUR, MINUTE } from '../../../../shared/time/micros.ts';
import { zoneNamed } from '../../../../shared/time/zone.ts';
import { TIMED_ENTRY } from '../blocks/find-entry-start.ts';
import { idOfSettings } from '../blocks/parser-cache.ts';
import type { SourceSpec } from '../blocks/source-spec.ts';
import { detectSettings, isSameFormat, type Detection, type ParseOptions } from './detect-settings.ts';
import { EntryFinder } from './entry-finder.ts';
import { visibleExtent, type Origin } from './origin.ts';
import type { ClockGuesses } from './resolve-clock.ts';

/** A format detected from less text than this is detected again when more has been written. */
const MIN_RELIABLE_SAMPLE_BYTES = 64 * 1024;
const MAX_SEARCH_BYTES = 64 * 1024;

function lastTime(spec: SourceSpec): number {
  const { size } = spec.extent;
  return new EntryFinder(spec).lastEntryStart(size - MAX_SEARCH_BYTES, size, TIMED_ENTRY)?.time ?? NaN;
}

/** Whether a source has grown far past its last date reference, or into the hour that a DST fall-back repeats. */
function isClockOutdated(before: SourceSpec, after: SourceSpec, guesses: ClockGuesses): boolean {
  if (!guesses.zone && !guesses.date && guesses.year === null) return false;
  const { clock } = after.settings;
  const zone = zoneNamed(clock.zone);
  const time = lastTime(after) - (clock.shift ?? 0);
  if (Number.isNaN(time)) return false;
  const sinceReference = time + zone.offsetAt(time) - (clock.dateReferences.at(-1)?.wallTime ?? NaN);
  if (sinceReference > (guesses.date ? 2 * HOUR : 30 * DAY)) return true;
  const isNearFallBack = guesses.zone && zone.offsetAt(time - 2 * HOUR) > zone.offsetAt(time + 2 * HOUR);
  return isNearFallBack && lastTime(after) < lastTime(before) - MINUTE;
}

export function tryDetect(origin: Origin, options: ParseOptions, offsets: readonly number[]): Detection | null {
  try {
    return detectSettings(origin, options, offsets);
  } catch {
    // The added bytes look binary. They are shown as they are, like any line that does not parse.
    return null;
  }
}

/**
 * The detection for an origin that has grown since the snapshot `before`: `current` itself if that still fits.
 * `hasFilled` says that its decompression or conversion has just ended.
 */
export function redetectAfterGrowth(
  origin: Origin,
  options: ParseOptions,
  current: Detection,
  { before, hasFilled }: { before: SourceSpec; hasFilled: boolean },
): Detection {
  let detection = current;
  if (hasFilled || before.extent.size - before.extent.start < MIN_RELIABLE_SAMPLE_BYTES) {
    const fresh = tryDetect(origin, options, current.exampleOffsets);
    if (fresh && (hasFilled || !isSameFormat(fresh.settings, before.settings))) detection = fresh;
  }
  const { settings, guesses } = detection;
  const extent = visibleExtent(origin, options.salvage);
  const after = { ...before, extent, settings, settingsId: idOfSettings(settings) };
  if (origin.isFilling || !isClockOutdated(before, after, guesses)) return detection;
  const fresh = tryDetect(origin, { ...options, year: guesses.year ?? undefined }, detection.exampleOffsets);
  return fresh && isSameFormat(fresh.settings, settings) ? fresh : detection;
}
