// Finds candidate timestamps in one line. Which of them is the entry's time is decided later, from many lines.
import type { Codec } from '../../../text/codec.ts';
import { matchAt } from '../../../text/match-at.ts';
import { timeOfDayAt, zoneAt, type TimeOfDayMatch } from './match-time-of-day.ts';
import { WEEKDAY, datesAt, type DateMatch } from './match-date.ts';
import { LETTERS, literal, type LayoutMatch } from './layout-match.ts';

export interface TimestampCandidate extends LayoutMatch {
  start: number;
  kind: 'date and time' | 'epoch' | 'time' | 'date';
  hasSeconds: boolean;
  /** True if numbers that are not times often look like this too. */
  isAmbiguous: boolean;
}

/** How far into a line a timestamp may begin. */
export const MAX_TIMESTAMP_OFFSET = 300;

const MAY_HOLD_TIMESTAMP = /\d{6}|\d(?:[^\w\s]|[_h ]|[a-z]{3}|[^\w\s]?\s?[^\s\d]{3,12}\s)\d/i;
const START = new RegExp(String.raw`\d+|(?<![${LETTERS}])[${LETTERS}]{3,12}(?=\.?(?: *|[^\w\s]|_)\d)|[上下午오]`, 'g');
const JOINING_WORDS = String.raw`t|at|um|om|à|às|a las|alle(?: ore)?|kl\.?|klo|г\.|в|time`;
const SEPARATOR = new RegExp(
  String.raw`([^\d${LETTERS}上下午오]{0,6})(?:(?:(${WEEKDAY})|(${JOINING_WORDS})(?![${LETTERS}]))([^\d${LETTERS}上下午오]{0,4}))?`,
  'iy',
);
const WEEKDAY_BEFORE = new RegExp(String.raw`(?<![\w${LETTERS}./-])${WEEKDAY}(,? +|[,_-])$`, 'i');
const YEAR_AFTER_CLOCK = /( [A-Z]{3,5})?(,? +)(?:19[7-9]|20[0-6])\d(?![\w.:-]\w|\w)/y;
const EPOCH = /(?:1\d|2[01])\d{8}(?:\.\d+|(?:\d{3}){0,3})(?!\w|[.-]\d)/y;
const DATE_LIKE_PREFIX = /(?<!\d)(?:19|20)\d\d(?!\d)|(?<!\w)\d\d?[^\w\])]*$|[^ -~]/;

function separatorAt(text: string, at: number): { end: number; layout: string } {
  const [whole, before = '', weekday, word = '', after = ''] = matchAt(SEPARATOR, text, at)!;
  return { end: at + whole.length, layout: literal(before) + (weekday ? '%a' : word) + literal(after) };
}

/** Leaves out the pairs that are far more often two unrelated numbers. */
function belongTogether(date: DateMatch, separator: string, clock: TimeOfDayMatch): boolean {
  if (clock.isVersionLike && clock.hasSeconds && separator.includes(' ')) return false;
  if (clock.mark === ' ') return date.year === 'full' && date.kind !== 'compact';
  if (clock.mark === '' && !clock.hasSeconds) return date.year === 'full' && /^[T_-]?$/.test(separator);
  if (date.kind === 'compact' && date.year === 'none') return clock.hasSeconds && separator.length === 1;
  return clock.hasSeconds || clock.mark !== '.' || date.year !== 'none';
}

function dateAndTime(
  start: number,
  date: DateMatch,
  clock: TimeOfDayMatch,
  { end, layouts }: LayoutMatch,
): TimestampCandidate {
  const isAmbiguous =
    date.kind !== 'named' &&
    (date.year === 'full' ? date.kind === 'compact' && clock.mark !== ':' : clock.mark !== ':' || !clock.hasSeconds);
  return { start, end, layouts, kind: 'date and time', hasSeconds: clock.hasSeconds, isAmbiguous };
}

function dateThenClock(text: string, start: number, date: DateMatch): TimestampCandidate[] {
  const separator = separatorAt(text, date.end);
  const clock = timeOfDayAt(text, separator.end);
  if (!clock || !belongTogether(date, separator.layout, clock)) return [];
  const zone = zoneAt(text, clock.end);
  const year = date.year === 'none' && date.kind === 'named' ? matchAt(YEAR_AFTER_CLOCK, text, zone.end) : null;
  // An unknown zone is skipped with `%a`, which accepts any word.
  const ending = year ? `${year[1] ? ' %a' : zone.layout}${literal(year[2]!)}%Y%#z` : zone.layout;
  const layouts = date.layouts.map((layout) => layout + separator.layout + clock.layout + ending);
  return [dateAndTime(start, date, clock, { end: zone.end + (year?.[0].length ?? 0), layouts })];
}

function clockThenDate(text: string, start: number, clock: TimeOfDayMatch, codec: Codec): TimestampCandidate[] {
  if (clock.mark === '' || clock.mark === ' ' || clock.isVersionLike) return [];
  const zone = zoneAt(text, clock.end);
  const separator = separatorAt(text, zone.end);
  const fraction = clock.layout.endsWith('%S') && /^[.,]/.test(separator.layout) ? '%.f' : '';
  return datesAt(text, separator.end, codec)
    .filter((date) => date.kind === 'named' || (date.year !== 'none' && date.kind === 'separated') || hasSlash(date))
    .map((date) => {
      const layouts = date.layouts.map(
        (layout) => `${clock.layout}${fraction}${zone.layout}${separator.layout}${layout}%#z`,
      );
      return dateAndTime(start, date, clock, { end: date.end, layouts });
    });
}

const hasSlash = (date: DateMatch): boolean => /^%[dm]\/%[dm]$/.test(date.layouts[0]!);

/** The longest candidate. A run of 12 digits keeps all its layouts, since only the values can tell them apart. */
function longest(candidates: TimestampCandidate[], text: string): TimestampCandidate | undefined {
  const [best, ...others] = candidates.toSorted((a, b) => b.end - a.end || Number(b.hasSeconds) - Number(a.hasSeconds));
  if (!best || !/^\d{12}(?!\d)/.test(text.slice(best.start))) return best;
  return { ...best, layouts: [best, ...others].flatMap(({ layouts }) => layouts) };
}

function withWeekday(text: string, candidate: TimestampCandidate): TimestampCandidate {
  const found = candidate.start > 2 ? WEEKDAY_BEFORE.exec(text.slice(0, candidate.start)) : null;
  if (!found) return candidate;
  return {
    ...candidate,
    start: found.index,
    layouts: candidate.layouts.map((layout) => `%a${literal(found[1]!)}${layout}`),
  };
}

function clockAlone(text: string, start: number, clock: TimeOfDayMatch): TimestampCandidate | null {
  if (clock.hasMixedMarks) return null;
  const isDotted = clock.mark === '.' && clock.hasSeconds && clock.end - start >= 8;
  const isPartOfMore = /^[:.][\da-f]/i.test(text.slice(clock.end, clock.end + 2));
  if ((clock.mark !== ':' && !isDotted) || isPartOfMore || DATE_LIKE_PREFIX.test(text.slice(0, start))) return null;
  const zone = zoneAt(text, clock.end);
  const { hasSeconds } = clock;
  const isAmbiguous = isDotted || !hasSeconds;
  return { start, end: zone.end, layouts: [clock.layout + zone.layout], kind: 'time', hasSeconds, isAmbiguous };
}

/** The timestamps of a line, from left to right. */
export function findTimestampCandidates(line: string, codec: Codec): TimestampCandidate[] {
  const text = line.slice(0, MAX_TIMESTAMP_OFFSET + 60);
  if (!MAY_HOLD_TIMESTAMP.test(text)) return [];
  const candidates: TimestampCandidate[] = [];
  const halves: TimestampCandidate[] = [];
  let hasLooseDate = false;
  let hasLooseClock = false;
  let taken = 0;
  for (const { 0: run, index: start } of text.matchAll(START)) {
    const isNumber = /\d/.test(run);
    // In "12 Mar 14 10:00:00" the first number may not belong to the date.
    if (start > MAX_TIMESTAMP_OFFSET || (start < taken && (isNumber || !/\d $/.test(text.slice(0, start))))) continue;
    const before = text.slice(Math.max(0, start - 2), start);
    if (isNumber && /\w[A-Za-z]$/.test(before)) continue;
    const continuesNumber = isNumber && /\d[.:/-]$/.test(before);

    const dates = datesAt(text, start, codec).filter(
      (date) => !continuesNumber || date.year === 'full' || (date.kind === 'compact' && text[date.end] === '/'),
    );
    const clock = continuesNumber ? null : timeOfDayAt(text, start);
    const whole = longest(
      [
        ...dates.flatMap((date) => dateThenClock(text, start, date)),
        ...(clock ? clockThenDate(text, start, clock, codec) : []),
      ],
      text,
    );
    const epoch = run.length >= 10 && !/[\w.-]$/.test(before) ? matchAt(EPOCH, text, start) : null;
    if (whole) {
      candidates.push(withWeekday(text, whole));
      taken = whole.end;
    } else if (epoch) {
      taken = start + epoch[0].length;
      candidates.push({ start, end: taken, layouts: ['%s'], kind: 'epoch', hasSeconds: true, isAmbiguous: true });
    } else if (start >= taken) {
      const date = dates.find(({ year, kind }) => year === 'full' && kind !== 'compact');
      const time = clock && clockAlone(text, start, clock);
      if (date) halves.push({ ...date, start, kind: 'date', hasSeconds: false, isAmbiguous: true });
      else if (time) halves.push(time);
      hasLooseDate ||=
        date !== undefined || dates.some(({ kind, year }) => kind === 'separated' && year === 'short' && !time);
      hasLooseClock ||= clock?.mark === ':' || (clock?.mark === '.' && clock.hasSeconds && !date);
    }
  }
  // Drop a lone date or time of day if the other half is elsewhere in the line: it would give a wrong time.
  const safeHalves = halves.filter(({ kind }) => (kind === 'time' ? !hasLooseDate : !hasLooseClock));
  return [...candidates, ...safeHalves].toSorted((a, b) => a.start - b.start);
}
