// Recognises a time of day in text, and gives its layout.
import { matchAt } from '../../../text/match-at.ts';
import { ZONE_ABBREVIATIONS } from '../../../time/zone-abbreviations.ts';
import { literal } from './layout-match.ts';

export interface TimeOfDayMatch {
  end: number;
  layout: string;
  hasSeconds: boolean;
  /** The separator between hour and minute. */
  mark: string;
  /** True for text such as 1.2.3, which may be a version number. */
  isVersionLike?: boolean;
  /** True for text such as 12:34.56, which without a date is more likely minutes and seconds. */
  hasMixedMarks?: boolean;
}

const SEPARATED = /(\d\d?)([ !-/:-@\\^_|~])([0-5]?\d)(?:\2([0-5]?\d|60))?(?!\d)/y;
/** Windows' driver installers, among others, write `09:15.07`. A comma may instead begin a column, so a space must follow. */
const MIXED_MARKS = /([01]?\d|2[0-3])([:.h])[0-5]\d(?!\2)([:.;'-]|,(?=\d\d(?:[\s\])]|$)))[0-5]\d(?!\d|:\d\d\b)/y;
const WITH_UNITS = /\d\d?([h時时시] ?)\d\d?(?:([m分분] ?)\d\d?([s秒초]?)|([分분]?))(?!\d)/y;
const COMPACT = /\d{4}(\d\d(\d{3}|\d{6})?)?(?!\d)/y;
const FRACTION = /[.,]\d+/y;
const FRACTION_AFTER_MARK = /([:_-])(\d{1,3}|\d{6}|\d{9})(?=[ap]m|Z\b|\W|$)/iy;
const MERIDIEM_AFTER = /(\s?)[ap](?:m|\.\s?m\.?)(?![a-z])/iy;
const MERIDIEM_BEFORE = /(?:[上下]午|午[前後]|오[전후])( ?)/y;
const OFFSET = String.raw`[+-]\d\d?(?::?\d\d)?`;
const ZONE = new RegExp(String.raw`(?:Z| ?${OFFSET}(?: ([A-Z]{3,4}))?| ?([A-Z]{3,5})(?:${OFFSET})?)(?!\w)`, 'y');
const ZONE_IN_BRACKETS = /( ?[([])(?:[+-](?:0\d|1[0-4]):?(?:00|30|45)|([A-Z]{3,4})(?:[+-][\d:]{1,5})?)([)\]])/y;

function digitsAt(text: string, at: number): TimeOfDayMatch | null {
  let found = matchAt(MIXED_MARKS, text, at);
  // After a dash, two digits may be an offset from UTC, unless a fraction follows.
  if (found && (found[3] !== '-' || matchAt(FRACTION, text, at + found[0].length))) {
    const [whole, , mark = '', second = ''] = found;
    return { end: at + whole.length, layout: `%H${mark}%M${second}%S`, hasSeconds: true, mark, hasMixedMarks: true };
  }
  found = matchAt(SEPARATED, text, at);
  if (found) {
    const [whole, hour, mark = '', minute, second] = found;
    const isPlausible = second ? mark !== ' ' || whole.length === 8 : minute!.length === 2 && ':.'.includes(mark);
    if (!isPlausible || Number(hour) > 24) return null;
    const isVersionLike = mark === '.' && (minute!.length < 2 || second?.length !== 2);
    const layout = ['%H', '%M', ...(second ? ['%S'] : [])].join(literal(mark));
    return { end: at + whole.length, layout, hasSeconds: second !== undefined, mark, isVersionLike };
  }
  found = matchAt(WITH_UNITS, text, at);
  if (found) {
    const [whole, hour = '', minute, second, lastMinute] = found;
    const layout = minute === undefined ? `%H${hour}%M${lastMinute}` : `%H${hour}%M${minute}%S${second}`;
    return { end: at + whole.length, layout, hasSeconds: minute !== undefined, mark: hour };
  }
  found = matchAt(COMPACT, text, at);
  if (!found) return null;
  const layout = `%H%M${found[1] ? '%S' : ''}${found[2] ? '%f' : ''}`;
  return { end: at + found[0].length, layout, hasSeconds: found[1] !== undefined, mark: '' };
}

function withFraction(text: string, clock: TimeOfDayMatch): TimeOfDayMatch {
  if (!clock.layout.endsWith('%S')) return clock;
  const plain = matchAt(FRACTION, text, clock.end);
  if (plain) return { ...clock, end: clock.end + plain[0].length };
  const [whole, mark, digits = ''] = matchAt(FRACTION_AFTER_MARK, text, clock.end) ?? [];
  if (whole === undefined || (mark !== clock.mark && (clock.mark === ':' || digits.length < 3))) return clock;
  // Two digits after a dash may be an offset from UTC.
  if (mark === '-' && digits.length < 3) return clock;
  return { ...clock, end: clock.end + whole.length, layout: `${clock.layout}${mark}%f` };
}

export function timeOfDayAt(text: string, at: number): TimeOfDayMatch | null {
  const before = matchAt(MERIDIEM_BEFORE, text, at);
  const digits = digitsAt(text, at + (before?.[0].length ?? 0));
  if (!digits) return null;
  const clock = withFraction(text, digits);
  if (before) return { ...clock, layout: `%p${before[1]}${clock.layout}` };
  const after = matchAt(MERIDIEM_AFTER, text, clock.end);
  if (!after) return clock;
  return { ...clock, end: clock.end + after[0].length, layout: `${clock.layout}${literal(after[1]!)}%p` };
}

/** The zone after a time of day. Where there is none, the layout still allows for one. */
export function zoneAt(text: string, at: number): { end: number; layout: string } {
  const bracketed = matchAt(ZONE_IN_BRACKETS, text, at);
  if (bracketed && (bracketed[2] === undefined || ZONE_ABBREVIATIONS.has(bracketed[2])))
    return { end: at + bracketed[0].length, layout: `${bracketed[1]}%z${bracketed[3]}` };
  const found = matchAt(ZONE, text, at);
  if (!found) return { end: at, layout: '%#z' };
  const [whole, afterOffset, name] = found;
  if (name !== undefined && !ZONE_ABBREVIATIONS.has(name)) return { end: at, layout: '%#z' };
  const unknownNameLength =
    afterOffset === undefined || ZONE_ABBREVIATIONS.has(afterOffset) ? 0 : afterOffset.length + 1;
  return { end: at + whole.length - unknownNameLength, layout: '%#z' };
}
