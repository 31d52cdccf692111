// Recognises a date in text, and gives its possible layouts. The timestamp reader checks later whether the numbers are
// valid.
import type { Codec } from '../../../text/codec.ts';
import { matchAt } from '../../../text/match-at.ts';
import { monthNamed } from '../../../time/month-names.ts';
import { LETTERS, literal, type LayoutMatch } from './layout-match.ts';

export interface DateMatch extends LayoutMatch {
  year: 'full' | 'short' | 'none';
  kind: 'separated' | 'compact' | 'named';
}

const YEAR = String.raw`(?:19|20)\d\d`;
/** JSON may escape a slash. */
const MARK = String.raw`(?:\\/|[!-/:-@\\^_|~])`;
/** The dot of an abbreviation belongs to the name; one before a digit separates. */
const MONTH = String.raw`([${LETTERS}]{3,12})(?:\.(?!\d))?`;
const DAY = String.raw`\d\d?(?!\d)(st|nd|rd|th)?`;
const sticky = (source: string): RegExp => new RegExp(source, 'y');

const YEAR_FIRST = sticky(String.raw`${YEAR}(\. |${MARK}| )\d\d?(\. |${MARK}| )\d\d?(?!\d)`);
const YEAR_LAST = sticky(String.raw`\d\d?(\. |${MARK}| )\d\d?(\1|,? )${YEAR}(?!\d)`);
const SHORT_YEAR = sticky(String.raw`\d\d?(?![:,])(${MARK})\d\d?\1\d\d?(?!\d)`);
const NO_YEAR = /\d\d?([-/.])\d\d?(?!\d)/y;
const DAY_OF_YEAR = sticky(String.raw`${YEAR}([-/.:])[0-3]\d\d(?!\d)`);
const EAST_ASIAN = /(?:(\d{4}|\d\d)([年년] ?))?\d\d?([月월] *)\d\d?(?!\d)([日일]?)/y;
const DIGITS = /\d+/y;
const DAY_THEN_NAME = sticky(String.raw`${DAY}(\. | de | of |${MARK}| +|)${MONTH}`);
const NAME_THEN_DAY = sticky(String.raw`${MONTH}(${MARK}| +|)${DAY}`);
const YEAR_THEN_NAME = sticky(String.raw`${YEAR}(\. |${MARK}| +|)${MONTH}(${MARK}| +|)${DAY}`);
const YEAR_AFTER = sticky(String.raw`(,? +| de |${MARK}|)(${YEAR}|\d\d)(?!\d)`);

function isMonthName(word: string, codec: Codec): boolean {
  const bytes = codec.encode(word);
  return monthNamed(bytes, 0, bytes.length) > 0;
}

const dayWith = (ordinal: string | undefined): string => (ordinal ? '%d%[snrt]%[tdh]' : '%d');

/** Both orders of day and month, the likelier first. Dates with slashes are mostly American. */
function bothOrders(mark: string, isMonthFirst = mark.endsWith('/')): string[] {
  const orders = [`%d${mark}%m`, `%m${mark}%d`];
  return isMonthFirst ? orders.toReversed() : orders;
}

function separatedDates(text: string, at: number): DateMatch[] {
  const dates: DateMatch[] = [];
  const add = (expression: RegExp, year: DateMatch['year'], layoutsFor: (...marks: string[]) => string[]): void => {
    const found = matchAt(expression, text, at);
    if (!found) return;
    const marks = found.slice(1).map((mark) => literal(mark ?? ''));
    dates.push({ end: at + found[0].length, layouts: layoutsFor(...marks), year, kind: 'separated' });
  };
  add(YEAR_FIRST, 'full', (first, second) => [`%Y${first}%m${second}%d`, `%Y${first}%d${second}%m`]);
  add(YEAR_LAST, 'full', (first, second) => bothOrders(first).map((start) => `${start}${second}%Y`));
  add(SHORT_YEAR, 'short', (mark) => [...bothOrders(mark).map((start) => `${start}${mark}%y`), `%y${mark}%m${mark}%d`]);
  add(NO_YEAR, 'none', (mark) => bothOrders(mark, mark !== '.'));
  add(DAY_OF_YEAR, 'full', (mark) => [`%Y${mark}%j`]);
  const yearDigits = matchAt(EAST_ASIAN, text, at)?.[1]?.length;
  add(EAST_ASIAN, yearDigits ? 'full' : 'none', (_, year, month, day) => [
    `${yearDigits === 4 ? '%Y' : yearDigits ? '%y' : ''}${year}%m${month}%d${day}`,
  ]);
  return dates;
}

/** The time of day may follow in the same run of digits. */
function compactDates(text: string, at: number): DateMatch[] {
  const { length } = matchAt(DIGITS, text, at)![0];
  const dates: DateMatch[] = [];
  if ([8, 12, 14, 17, 20].includes(length))
    dates.push({ end: at + 8, layouts: ['%Y%m%d', '%d%m%Y', '%m%d%Y'], year: 'full', kind: 'compact' });
  if ([6, 12, 15, 18].includes(length))
    dates.push({ end: at + 6, layouts: ['%y%m%d', '%d%m%y', '%m%d%y'], year: 'short', kind: 'compact' });
  if (length === 4) dates.push({ end: at + 4, layouts: ['%m%d', '%d%m'], year: 'none', kind: 'compact' });
  return dates;
}

/** A day and a named month, alone and with the year that may follow. */
function withYearAfter(text: string, end: number, layout: string): DateMatch[] {
  const dates: DateMatch[] = [{ end, layouts: [layout], year: 'none', kind: 'named' }];
  const found = matchAt(YEAR_AFTER, text, end);
  if (!found) return dates;
  const start = layout + literal(found[1]!);
  const isFull = found[2]!.length === 4;
  const yearFirst = /^%d(?!%\[)/.test(layout) ? [`%y${start.slice(2)}%d`] : [];
  const layouts = isFull ? [`${start}%Y`] : [`${start}%y`, ...yearFirst];
  return [...dates, { end: end + found[0].length, layouts, year: isFull ? 'full' : 'short', kind: 'named' }];
}

function namedDates(text: string, at: number, codec: Codec): DateMatch[] {
  let found = matchAt(NAME_THEN_DAY, text, at);
  if (found && isMonthName(found[1]!, codec))
    return withYearAfter(text, at + found[0].length, `%b${literal(found[2]!)}${dayWith(found[3])}`);
  found = matchAt(DAY_THEN_NAME, text, at);
  if (found && isMonthName(found[3]!, codec))
    return withYearAfter(text, at + found[0].length, `${dayWith(found[1])}${literal(found[2]!)}%b`);
  found = matchAt(YEAR_THEN_NAME, text, at);
  if (!found || !isMonthName(found[2]!, codec)) return [];
  const layout = `%Y${literal(found[1]!)}%b${literal(found[3]!)}${dayWith(found[4])}`;
  return [{ end: at + found[0].length, layouts: [layout], year: 'full', kind: 'named' }];
}

const NUMBER_GOES_ON = /\d{1,4}(?:\W\W?|_)\d|\d{1,4}[年년月월]/y;

export function datesAt(text: string, at: number, codec: Codec): DateMatch[] {
  const named = namedDates(text, at, codec);
  if (!matchAt(DIGITS, text, at)) return named;
  return [...named, ...(matchAt(NUMBER_GOES_ON, text, at) ? separatedDates(text, at) : []), ...compactDates(text, at)];
}

// prettier-ignore
const WEEKDAYS = [
  '(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?',
  'mo|di|mi|do|fr|sa|so|(?:mon|diens|donners|frei|sams|sonn)tag|mittwoch',
  'lun|mar|mer|jeu|ven|sam|dim|(?:lun|mar|mercre|jeu|vendre|same)di|dimanche',
  'mié|jue|vie|sáb|dom|lunes|martes|miércoles|jueves|viernes|sábado|domingo',
  'gio|sab|(?:lune|marte|mercole|giove|vener)dì|sabato|domenica|seg|ter|qua|qui|sex',
  'ma|wo|vr|za|zo|mån|man|tis|tir|ons|tor|tors|fre|lör|lør|sön|søn|пн|вт|ср|чт|пт|сб|вс',
].join('|');

/** A weekday's name, for use in an expression that ignores case. */
export const WEEKDAY = String.raw`(?:${WEEKDAYS})(?![${LETTERS}])\.?`;
