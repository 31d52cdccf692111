// One clock serves all the formats of a source. It must supply what any of them leaves out, and those that write a
// year tell the others theirs.
import type { Format } from '../../../../shared/format/definition/format.ts';
import { lineFormatsOf } from '../../../../shared/format/definition/parse-settings.ts';
import type { SampleLine } from '../../../../shared/format/definition/sample-line.ts';
import { wallTimeParser } from '../../../../shared/format/detect/sample/wall-time-parser.ts';
import type { Codec } from '../../../../shared/text/codec.ts';
import { yearOf } from '../../../../shared/time/calendar.ts';
import type { ClockSample } from '../../../../shared/time/clock.ts';
import { DAY } from '../../../../shared/time/micros.ts';
import { NO_OFFSET, NO_YEAR } from '../../../../shared/time/timestamp.ts';
import { zoneNamed } from '../../../../shared/time/zone.ts';
import type { Extent } from '../../io/bytes/extent.ts';
import { resolveClock } from './resolve-clock.ts';

type Hints = Parameters<typeof resolveClock>[3];
type Resolved = ReturnType<typeof resolveClock>;

/** A sampled timestamp. Its `wallTime` is in the source's zone. */
interface Seen extends ClockSample {
  title: string;
  lacksZone: boolean;
  lacksYear: boolean;
  lacksDate: boolean;
}

/** A timestamp without a year gets the right one for half a year around a date reference. */
const MIN_REFERENCE_DISTANCE = 30 * DAY;

function timestampsIn(lines: readonly SampleLine[], format: Format, codec: Codec, hints: Hints): Seen[] {
  const parser = wallTimeParser(format, codec);
  const zone = zoneNamed(hints.zone);
  return lines.flatMap(({ bytes, offset }) => {
    parser.startsEntry(bytes, 0, bytes.length, 0, false);
    const { time, timestamp } = parser;
    if (Number.isNaN(time)) return [];
    const lacksZone = !timestamp.isEpoch && timestamp.offset === NO_OFFSET;
    return {
      offset,
      wallTime: lacksZone ? time : time + zone.offsetAt(time),
      title: parser.formats[parser.formatIndex]!.title,
      lacksZone,
      lacksYear: !timestamp.isEpoch && timestamp.year === NO_YEAR,
      lacksDate: !timestamp.isEpoch && timestamp.day === 0,
    };
  });
}

/** The mixed format, reduced to those that wrote these timestamps. */
function formatOf(seen: readonly Seen[], mixed: Format): Format {
  const [main, ...alternates] = lineFormatsOf(mixed).filter(({ title }) => seen.some((one) => one.title === title));
  if (!main) return mixed;
  return { ...main, wrapper: mixed.wrapper, ...(alternates.length > 0 && { alternates }) };
}

/** Moves inferred date references by whole days or years, to agree with the dated timestamp nearest to one of them. */
function alignedTo(dated: readonly Seen[], references: ClockSample[], unit: 'day' | 'year'): ClockSample[] {
  const pairs = references.flatMap((reference) => dated.map((seen) => ({ reference, seen })));
  const gap = ({ reference, seen }: (typeof pairs)[number]): number => Math.abs(reference.offset - seen.offset);
  const { reference, seen } = pairs.reduce((best, pair) => (gap(pair) < gap(best) ? pair : best));
  const days = Math.round((seen.wallTime - reference.wallTime) / DAY);
  if (unit === 'day') return references.map(({ offset, wallTime }) => ({ offset, wallTime: wallTime + days * DAY }));
  const years = Math.round(days / 365.25);
  return references.map(({ offset, wallTime }) => {
    const date = new Date(wallTime / 1000);
    return { offset, wallTime: date.setUTCFullYear(yearOf(wallTime) + years) * 1000 };
  });
}

/** Dated timestamps as date references, no closer together than is useful. */
function referencesFrom(dated: readonly Seen[]): ClockSample[] {
  const references: ClockSample[] = [];
  for (const { offset, wallTime } of dated)
    if (!(Math.abs(wallTime - (references.at(-1)?.wallTime ?? NaN)) < MIN_REFERENCE_DISTANCE))
      references.push({ offset, wallTime });
  return references;
}

/** `resolveClock` for a format with alternates. `lines` is the sample that they were detected from. */
export function resolveMixedClock(
  extent: Extent,
  format: Format,
  codec: Codec,
  hints: Hints,
  lines: readonly SampleLine[],
): Resolved {
  const seen = timestampsIn(lines, format, codec, hints);
  const dated = seen.filter(({ lacksYear }) => !lacksYear);
  const dateless = seen.filter(({ lacksDate }) => lacksDate);
  const yearless = seen.filter(({ lacksYear }) => lacksYear);
  const zoneless = seen.filter(({ lacksZone }) => lacksZone);
  const neediest = [dateless, yearless, zoneless].find((some) => some.length > 0);
  if (!neediest) return resolveClock(extent, format, codec, hints);

  // Formats in different zones seem to step back and forth in time, so only those that lack the most are sampled.
  const { clock, guesses } = resolveClock(extent, formatOf(neediest, format), codec, hints);
  guesses.zone = zoneless.length > 0;
  const isYearChosen = hints.year !== null && dateless.length === 0 && clock.dateReferences.length > 0;
  if (yearless.length === 0 || dated.length === 0 || isYearChosen) return { clock, guesses };
  // A rare format may have been missed by the clock's samples, or have too few lines to show the years passing.
  const isRare = dateless.length === 0 && yearless.length < dated.length;
  clock.dateReferences =
    isRare || clock.dateReferences.length === 0
      ? referencesFrom(dated)
      : alignedTo(dated, clock.dateReferences, dateless.length > 0 ? 'day' : 'year');
  return { clock, guesses: { ...guesses, year: null, date: false } };
}
