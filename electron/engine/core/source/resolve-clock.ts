import type { Format } from '../../../../shared/format/definition/format.ts';
import { Parser } from '../../../../shared/format/parse/parser.ts';
import { WALL_CLOCK, envelopeLayoutsOf, layoutsOf } from '../../../../shared/format/definition/parse-settings.ts';
import { wallTimeParser } from '../../../../shared/format/detect/sample/wall-time-parser.ts';
import type { Codec } from '../../../../shared/text/codec.ts';
import { yearOf } from '../../../../shared/time/calendar.ts';
import { Clock, type ClockSample, type ClockSettings } from '../../../../shared/time/clock.ts';
import { inferDates, inferYears } from '../../../../shared/time/infer-dates.ts';
import { findDstFallBacks } from '../../../../shared/time/find-dst-fall-backs.ts';
import { parseLayout } from '../../../../shared/time/layout.ts';
import { DAY, SECOND, type Micros } from '../../../../shared/time/micros.ts';
import { NO_OFFSET, NO_YEAR, wallTimeOf, type Timestamp } from '../../../../shared/time/timestamp.ts';
import type { ClockSampler } from '../../../../shared/time/clock-samples.ts';
import {
  contradictsYears,
  mayHoldYear,
  withWrittenYears,
  type DatedLine,
} from '../../../../shared/time/written-years.ts';
import { zoneNamed } from '../../../../shared/time/zone.ts';
import { firstEntryStart, lastEntryStart, TIMED_ENTRY, type EntryStart } from '../blocks/find-entry-start.ts';
import { readRange, type Extent } from '../../io/bytes/extent.ts';
import { sampleLines } from './sample-lines.ts';

/** How far a sample looks for a timestamp. */
const MAX_SEARCH_BYTES = 1024 * 1024;
/** What all samples together may read on top of that, where timestamps lie far apart. */
const EXTRA_SEARCH_BYTES = 64 * 1024 * 1024;

/** What the timestamps leave open, and so was guessed or overridden. */
export interface ClockGuesses {
  zone: boolean;
  /** The first entry's. */
  year: number | null;
  date: boolean;
}

function wallSamples(extent: Extent, parser: Parser): ClockSampler {
  let extra = EXTRA_SEARCH_BYTES;
  const found = (entry: EntryStart | null, searched: number): ClockSample | null => {
    extra = Math.max(0, extra - Math.max(0, searched - MAX_SEARCH_BYTES));
    return entry && { offset: entry.offset, wallTime: wallTimeOf(entry.time, parser.timestamp) };
  };
  return {
    size: extent.size,
    firstIn(from, until) {
      const start = Math.max(from, extent.start);
      const end = Math.min(until, start + MAX_SEARCH_BYTES + extra);
      const entry = firstEntryStart(extent, parser, start, end, TIMED_ENTRY);
      return found(entry, (entry?.offset ?? end) - start);
    },
    lastIn(from, until) {
      const start = Math.max(from, until - MAX_SEARCH_BYTES - extra);
      const entry = lastEntryStart(extent, parser, start, until, TIMED_ENTRY);
      return found(entry, until - (entry?.offset ?? start));
    },
  };
}

const DATED_SAMPLE_COUNT = 24;
/**
 * A timestamp without a year gets the right year up to half a year before a date reference, and well beyond that after
 * it.
 */
const MAX_REFERENCE_DISTANCE = 90 * DAY;

/** For a format that has timestamps with a year and timestamps without: some of the former, from across the source. */
function datedReferences(samples: ClockSampler, timestamp: Timestamp): ClockSample[] {
  const dated = (sample: ClockSample | null): ClockSample[] =>
    sample && (timestamp.isEpoch || timestamp.year !== NO_YEAR) ? [sample] : [];
  const [first] = dated(samples.firstIn(0, samples.size));
  const [last] = dated(samples.lastIn(0, samples.size));
  if (!first && !last) return [];
  if (first && last && Math.abs(last.wallTime - first.wallTime) < MAX_REFERENCE_DISTANCE) return [first];
  const step = Math.ceil(samples.size / DATED_SAMPLE_COUNT);
  const found = Array.from({ length: DATED_SAMPLE_COUNT }, (_, index) =>
    dated(samples.firstIn(index * step, (index + 1) * step)),
  );
  return [...found.flat(), ...(last ? [last] : [])];
}

/** How much of a line is searched for its year. */
const MAX_DATED_LINE_BYTES = 1024;

/** Corrects inferred date references where the lines write their year further on. */
function withYearsOfLines(
  references: ClockSample[],
  extent: Extent,
  format: Format,
  codec: Codec,
  modified: Micros,
): ClockSample[] {
  const parser = wallTimeParser(format, codec);
  const clock = new Clock({ ...WALL_CLOCK, dateReferences: references });
  const linesAt = (offsets: number[]): DatedLine[] =>
    offsets.flatMap((offset) => {
      if (!firstEntryStart(extent, parser, offset, offset + 1, TIMED_ENTRY)) return [];
      const wallTime = wallTimeOf(clock.timeOf(parser.timestamp, offset), parser.timestamp);
      const bytes = readRange(extent, offset, offset + MAX_DATED_LINE_BYTES);
      return Number.isNaN(wallTime)
        ? []
        : [{ offset, wallTime, text: codec.decode(bytes, 0, bytes.length).split('\n', 1)[0]! }];
    });
  const sampled = sampleLines(extent, codec);
  const withYear = sampled.filter(({ text }) => mayHoldYear(text)).map(({ offset }) => offset);
  if (!contradictsYears(linesAt(withYear), modified)) return references;
  const offsets = new Set([...sampled, ...references].map(({ offset }) => offset));
  return withWrittenYears(references, linesAt([...offsets]), modified);
}

/** Determines the zone, years, dates and DST fall-backs of a source's timestamps. */
export function resolveClock(
  extent: Extent,
  format: Format,
  codec: Codec,
  hints: { zone: string | null; year: number | null; modified: Micros },
): { clock: ClockSettings; guesses: ClockGuesses } {
  const clock: ClockSettings = { zone: hints.zone, dateReferences: [], dstFallBacks: [] };
  const parser = wallTimeParser(format, codec);
  const samples = wallSamples(extent, parser);
  const first = parser.timed ? (samples.firstIn(0, extent.size) ?? samples.lastIn(0, extent.size)) : null;
  const referencesOfMixed = (): ClockSample[] => {
    const lacks = [...layoutsOf(format), ...envelopeLayoutsOf(format)].map((layout) => parseLayout(layout).lacks);
    return lacks.includes(null) && lacks.some(Boolean) ? datedReferences(samples, parser.timestamp) : [];
  };
  if (!first || parser.timestamp.isEpoch) {
    if (first) clock.dateReferences = referencesOfMixed();
    return { clock, guesses: { zone: false, year: null, date: false } };
  }

  const lacksZone = parser.timestamp.offset === NO_OFFSET;
  const lacksYear = parser.timestamp.year === NO_YEAR;
  const lacksDate = parser.timestamp.day === 0;
  const zone = zoneNamed(hints.zone);
  if (lacksDate) {
    const offset = lacksZone ? zone.offsetAt(hints.modified) : parser.timestamp.offset * SECOND;
    clock.dateReferences = inferDates(samples, hints.modified + offset);
  } else if (lacksYear) {
    // A year that is written further down says more than the file's modification time.
    const dated = hints.year === null ? referencesOfMixed() : [];
    const { offset: size, wallTime: latest } = dated[0] ?? { offset: samples.size, wallTime: hints.modified };
    clock.dateReferences = [...inferYears({ ...samples, size }, hints.year, latest), ...dated];
    if (hints.year === null && dated.length === 0)
      clock.dateReferences = withYearsOfLines(clock.dateReferences, extent, format, codec, hints.modified);
  } else {
    clock.dateReferences = referencesOfMixed();
  }
  if (lacksZone) {
    const datedParser =
      clock.dateReferences.length > 0
        ? new Parser(format, { ...WALL_CLOCK, dateReferences: clock.dateReferences }, codec)
        : parser;
    clock.dstFallBacks = findDstFallBacks(wallSamples(extent, datedParser), zone, hints.modified);
  }
  const year = lacksYear && !lacksDate ? yearOf(clock.dateReferences[0]!.wallTime) : null;
  return { clock, guesses: { zone: lacksZone, year, date: lacksDate } };
}
