// A timestamp without a year, such as syslog's, is often followed by the writer's own timestamp with one.
import { yearOf } from './calendar.ts';
import type { ClockSample } from './clock.ts';
import { inYear } from './infer-dates.ts';
import { DAY, HOUR, MINUTE, SECOND, type Micros } from './micros.ts';

/** An entry's first line, with the wall-clock time that was inferred for it. */
export interface DatedLine extends ClockSample {
  text: string;
}

interface WrittenYear {
  offset: number;
  /** The written year minus the inferred one. */
  correction: number;
  /** Whether the time of day agrees too, apart from a zone. */
  repeatsTime: boolean;
}

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const YEAR = String.raw`(?<year>(?:19[89]|20\d)\d)`;
const CLOCK = String.raw`(?<hour>\d\d?):(?<minute>\d\d):\d\d`;
const THEN_CLOCK = String.raw`(?!\d)(?:(?:[T:,_ -]{1,3}|"? time="?)${CLOCK})?`;
const NAME = String.raw`(?<month>${MONTHS.join('|')})[a-z]*`;
const DATES = [
  String.raw`${YEAR}[-/.](?<month>\d\d?)[-/.](?<day>\d\d?)${THEN_CLOCK}`,
  String.raw`${YEAR}[-/ ]${NAME}[-/ ]+(?<day>\d\d?)${THEN_CLOCK}`,
  String.raw`(?<day>\d\d?)[-/ ]${NAME}[-/ ]${YEAR}${THEN_CLOCK}`,
  String.raw`${NAME}[ /]+(?<day>\d\d?),?[ /]${YEAR}${THEN_CLOCK}`,
  String.raw`${NAME} +(?<day>\d\d?) ${CLOCK}(?:\.\d+)? (?:[a-z]{3,5} )?${YEAR}\b`,
  String.raw`(?<day>\d\d?)[-/.](?<month>\d\d?)[-/.]${YEAR}${THEN_CLOCK}`,
  String.raw`(?<month>\d\d?)[-/.](?<day>\d\d?)[-/.]${YEAR}${THEN_CLOCK}`,
  String.raw`(?<epoch>1\d{9})(?:\d{3}){0,3}(?!\d)`,
].map((source) => new RegExp(String.raw`(?<!\d)${source}`, 'gi'));
const MAY_HOLD_YEAR = /(?<![\d.])(?:(?:19[89]|20\d)\d(?!\d)|1\d{9})/;
/** A certificate or a lease is often valid for whole years from the moment at which it is logged. */
const OTHER_MEANING = /expir|until|valid|not.?(?:after|before)|\bdue|next|renew|since|birth|built|\blast/i;
const MEANING_LENGTH = 28;
const MAX_ZONE_DIFFERENCE = 14 * HOUR;
/** A request's start may be written, and the line logged at its end. */
const MAX_DELAY = 2 * MINUTE;
const QUARTER_HOUR = 15 * MINUTE;

/** A prefilter for the lines that are worth giving to `contradictsYears`. */
export const mayHoldYear = (text: string): boolean => MAY_HOLD_YEAR.test(text);

function timeOfMatch({
  epoch,
  year,
  month = '',
  day,
  hour = '0',
  minute = '0',
}: Partial<Record<string, string>>): Micros {
  if (epoch !== undefined) return Number(epoch) * SECOND;
  const monthIndex = /\d/.test(month) ? Number(month) - 1 : MONTHS.indexOf(month.toLowerCase());
  if (monthIndex > 11) return NaN;
  return Date.UTC(Number(year), monthIndex, Number(day), Number(hour), Number(minute)) * 1000;
}

/** The year of a date in the line that is the line's own date, and not after `latest`. */
function writtenYearIn({ offset, wallTime, text }: DatedLine, latest: Micros): WrittenYear | null {
  let dateAlone: WrittenYear | null = null;
  for (const { groups, index } of DATES.flatMap((expression) => [...text.matchAll(expression)])) {
    const written = timeOfMatch(groups!);
    if (!(written <= latest) || OTHER_MEANING.test(text.slice(Math.max(0, index - MEANING_LENGTH), index))) continue;
    // Across New Year, a zone's difference puts the two in different years.
    for (const year of [0, -1, 1].map((step) => yearOf(written) + step)) {
      const gap = inYear(wallTime, year) - written;
      const found = { offset, correction: year - yearOf(wallTime) };
      const hasClock = (groups!.hour ?? groups!.epoch) !== undefined;
      const isZoneApart =
        Math.abs(gap) <= MAX_ZONE_DIFFERENCE + MAX_DELAY && (Math.abs(gap) + MAX_DELAY) % QUARTER_HOUR <= 2 * MAX_DELAY;
      if (hasClock && isZoneApart) return { ...found, repeatsTime: true };
      if (groups!.epoch === undefined && gap >= 0 && gap < DAY) dateAlone ??= { ...found, repeatsTime: false };
    }
  }
  return dateAlone;
}

/** Whether the lines write a year that differs from the inferred one. */
export const contradictsYears = (lines: readonly DatedLine[], modified: Micros): boolean =>
  lines.some((line) => writtenYearIn(line, modified + 2 * DAY)?.correction);

/**
 * Moves inferred date references to the years that the lines themselves write. Each takes the correction of the nearest
 * such line above it. A date without a matching time of day counts only if most lines have one.
 */
export function withWrittenYears(
  references: ClockSample[],
  lines: readonly DatedLine[],
  modified: Micros,
): ClockSample[] {
  const found = lines.flatMap((line) => writtenYearIn(line, modified + 2 * DAY) ?? []);
  const isUsual = 2 * found.length >= lines.length;
  const years = found.filter(({ repeatsTime }) => repeatsTime || isUsual).sort((a, b) => a.offset - b.offset);
  // A log does not go back by a year, so a line that disagrees with those around it is about another event.
  const agreed = years.filter(({ correction }, index) => {
    const neighbours = [years[index - 1], years[index + 1]].filter((other) => other !== undefined);
    return (
      neighbours.length < 2 ||
      neighbours[0]!.correction !== neighbours[1]!.correction ||
      correction === neighbours[0]!.correction
    );
  });
  if (agreed.length === 0) return references;
  const changes = agreed.filter(({ correction }, index) => index > 0 && correction !== agreed[index - 1]!.correction);
  const added = lines.filter((line) => changes.some(({ offset }) => offset === line.offset));
  return [...new Map([...references, ...added].map((sample) => [sample.offset, sample])).values()]
    .sort((a, b) => a.offset - b.offset)
    .map(({ offset, wallTime }) => {
      const { correction } = agreed.findLast((year) => year.offset <= offset) ?? agreed[0]!;
      return { offset, wallTime: inYear(wallTime, yearOf(wallTime) + correction) };
    });
}
