// Parses a time that the user typed: absolute, relative, pasted from a log, or in natural language.
import { KerfError } from '../errors.ts';
import type { Codec } from '../text/codec.ts';
import { midnightOf, startOfDay, yearOf } from './calendar.ts';
import { Clock } from './clock.ts';
import { readDuration } from './duration.ts';
import { parseLayout } from './layout.ts';
import { DAY, HOUR, MINUTE, SECOND, microsOfFraction, type Micros } from './micros.ts';
import { NO_OFFSET, NO_YEAR, Timestamp } from './timestamp.ts';
import { compileTimestampReader } from './timestamp-reader.ts';
import { ZONE_ABBREVIATIONS } from './zone-abbreviations.ts';
import { instantsOf, zoneNamed } from './zone.ts';

export interface TypedTime {
  time: Micros;
  /** How the text was understood, in a few words: "time of day, on the current entry's date". */
  readAs: string;
}

export interface TimeContext {
  /** For text that names no zone. Null for the machine's. */
  zone: string | null;
  now: Micros;
  /** The time that a time of day and `+5m` are relative to, and its name in messages. */
  reference: { time: Micros; name: string } | null;
  /** Roughly the log's earliest and latest time: a date without a year is put between them if it can be. */
  span: { first: Micros; last: Micros } | null;
  /** The layouts of the log's sources, and the zone each is read in. */
  sourceLayouts: { layout: string; zone: string | null }[];
  codec: Codec;
}

const ISO = '%Y%[-/]%m%[-/]%d';
const ISO_PREFIXES = [
  `${ISO}%[Tt _]%T%#z`,
  `${ISO}%[Tt _]%R%#z`,
  `${ISO}%[Tt _]%H%#z`,
  `${ISO}%#z`,
  '%Y%m%dT%H%M%S%#z',
];
const TIMES_OF_DAY = ['%I:%M:%S %p%#z', '%I:%M %p%#z', '%I:%M%p%#z', '%I %p%#z', '%I%p%#z', '%T%#z', '%R%#z'];
const COMMON_TIMESTAMPS = ['%d/%b/%Y:%T%#z', '%b %e %T%#z', '%b %e %R%#z'];

/** Reads `text` in one of the layouts. All of it must match, unless `anywhere` allows a timestamp inside it. */
function readTimestamp(text: string, layouts: string[], codec: Codec, anywhere = false): Timestamp | null {
  const bytes = codec.encode(text);
  const timestamp = new Timestamp();
  for (const layout of layouts) {
    const read = compileTimestampReader([parseLayout(layout)], timestamp, codec);
    if (read(bytes, 0, bytes.length) === bytes.length) return timestamp;
    for (let at = 0; anywhere && at < bytes.length; at++) {
      const startsWord = at === 0 || !/\w/.test(String.fromCharCode(bytes[at - 1]!));
      if (startsWord && read(bytes, at, bytes.length) >= 0) return timestamp;
    }
  }
  return null;
}

const instant = (timestamp: Timestamp, zone: string | null): Micros =>
  new Clock({ zone, dateReferences: [], dstFallBacks: [] }).timeOf(timestamp, 0);

/** Fills in a missing date from the reference, or a missing year from the log's span. */
function complete(timestamp: Timestamp, zone: string | null, context: TimeContext): Micros {
  if (timestamp.isEpoch || timestamp.year !== NO_YEAR) return instant(timestamp, zone);
  const reference = context.reference?.time ?? context.now;
  if (timestamp.day === 0) {
    const offset = timestamp.offset === NO_OFFSET ? zoneNamed(zone).offsetAt(reference) : timestamp.offset * SECOND;
    const date = new Date(startOfDay(reference + offset) / 1000);
    return instant(
      Object.assign(timestamp, { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() }),
      zone,
    );
  }
  const { first, last } = context.span ?? { first: reference, last: reference };
  const outside = (time: Micros): number => Math.max(0, first - time, time - last);
  const years = new Set([0, 1, -1].flatMap((step) => [reference, first, last].map((time) => yearOf(time) + step)));
  const times = [...years].map((year) => instant(Object.assign(timestamp, { year }), zone)).filter(Number.isFinite);
  return times.sort((a, b) => outside(a) - outside(b))[0] ?? NaN;
}

function readRelative(text: string, { now, reference }: TimeContext): TypedTime | null {
  if (/^now$/i.test(text)) return { time: now, readAs: 'now' };
  const ago = /^(.+?)\s*ago$/i.exec(text)?.[1] ?? /^now\s*-\s*(.+)$/i.exec(text)?.[1];
  const back = readDuration(ago ?? '');
  if (back !== null) return { time: Math.round(now - back), readAs: `${ago} before now` };
  const [, sign, amount = ''] = /^([+-])\s*(.+)$/.exec(text) ?? [];
  const step = readDuration(amount);
  if (step === null || !reference) return null;
  const time = Math.round(reference.time + (sign === '+' ? step : -step));
  return { time, readAs: `${amount} ${sign === '+' ? 'after' : 'before'} ${reference.name}` };
}

function readAbsolute(text: string, context: TimeContext): TypedTime | null {
  const { codec, zone } = context;
  const wholeDate = /^\d{4}$/.test(text) ? `${text}-01-01` : /^\d{4}-\d\d?$/.test(text) ? `${text}-01` : text;
  const iso = readTimestamp(wholeDate, ISO_PREFIXES, codec);
  if (iso) return { time: instant(iso, zone), readAs: 'date and time' };
  const timeOfDay = readTimestamp(text, TIMES_OF_DAY, codec);
  if (timeOfDay) {
    const readAs = `time of day, ${context.reference ? `on the date of ${context.reference.name}` : 'today'}`;
    return { time: complete(timeOfDay, zone, context), readAs };
  }
  for (const anywhere of [false, true]) {
    for (const source of context.sourceLayouts) {
      // Words around a timestamp may change its meaning ("yesterday 10:00:00", "… PM"), unless a whole line was pasted.
      const timestamp = readTimestamp(text, [source.layout], codec, anywhere && /[[\]"=]|\s.*\s.*\s.*\s/.test(text));
      if (timestamp)
        return { time: complete(timestamp, source.zone, context), readAs: 'a timestamp as this log writes them' };
    }
  }
  const epoch = readTimestamp(text.replace(/^@/, ''), ['%s'], codec);
  if (epoch) return { time: epoch.epoch, readAs: 'Unix time' };
  const common = readTimestamp(text.replace(/^\[(.*)\]$/, '$1'), COMMON_TIMESTAMPS, codec);
  return common && { time: complete(common, zone, context), readAs: 'date and time' };
}

/** These name no single time, and falling back to midnight would be far from what is meant. */
const PART_OF_DAY = /morning|afternoon|evening|night/i;

/** Whether day and month could be swapped, as in `04/03`. chrono-node would silently read that as April. */
function hasAmbiguousDayOrder(text: string): boolean {
  const [, first, second] = /(?<![\d/.:-])(\d\d?)(?:\/|[.-](?=\d\d?[.-]\d))(\d\d?)(?!\d)/.exec(text) ?? [];
  return Number(first) <= 12 && Number(second) <= 12 && Number(first) !== Number(second);
}

/** A UTC offset after a time of day, as in `10:00 +0530 (IST)`, where it overrides the abbreviation. */
const EXPLICIT_OFFSET = /(?::\d\d(?:\.\d+)?|\d ?[ap]m)\s*[+-]\d/i;

/** chrono-node keeps only three digits of a fraction. */
function fractionIn(text: string): Micros | null {
  const digits = /:\d\d\.(\d{1,6})/.exec(text)?.[1];
  return digits === undefined ? null : microsOfFraction(digits);
}

/** Reads natural language, such as "yesterday 3pm" or "1 March 2026 10:00". */
async function readNaturalLanguage(text: string, context: TimeContext): Promise<TypedTime | null> {
  if (!/[a-z]/i.test(text) || hasAmbiguousDayOrder(text)) return null;
  const { casual } = await import('chrono-node/en');
  const zone = zoneNamed(context.zone);
  // An abbreviation must mean what it does in a timestamp. In chrono-node, CET includes summer time and CST is
  // American.
  const words = text.toUpperCase().split(/[^A-Z]+/);
  const abbreviation = words.find((word) => ZONE_ABBREVIATIONS.has(word)) ?? '';
  const meanings = ZONE_ABBREVIATIONS.get(abbreviation);
  const [found] = casual.parse(
    text,
    { instant: new Date(context.now / 1000), timezone: zone.offsetAt(context.now) / MINUTE },
    { timezones: meanings ? { [abbreviation]: meanings[0]! * 60 } : {} },
  );
  if (!found || found.text.length < text.length || found.end) return null;
  const { start } = found;
  if (!start.isCertain('hour') && PART_OF_DAY.test(text)) return null;
  const part = (name: Parameters<typeof start.get>[0]): number => start.get(name) ?? 0;
  const fraction = fractionIn(text) ?? part('millisecond') * 1000;
  const clock = part('hour') * HOUR + part('minute') * MINUTE + part('second') * SECOND + fraction;
  const timeOfDay = start.isCertain('hour') ? clock : 0;
  const offset = start.isCertain('timezoneOffset') ? part('timezoneOffset') * 60 : NO_OFFSET;
  const possibleOffsets = meanings && meanings.length > 1 && !EXPLICIT_OFFSET.test(text) ? meanings : null;
  if (start.isCertain('month') && !start.isCertain('year')) {
    const parts = {
      month: part('month'),
      day: part('day'),
      secondOfDay: Math.floor(timeOfDay / SECOND),
      micros: timeOfDay % SECOND,
      offset,
      possibleOffsets,
    };
    return {
      time: complete(Object.assign(new Timestamp(), parts), context.zone, context),
      readAs: "a date in the log's year",
    };
  }
  const midnight = midnightOf(part('year'), part('month'), part('day'));
  // chrono-node takes the nearest such weekday, but in a log the past one is meant.
  const isComingWeekday =
    start.isCertain('weekday') &&
    !start.isCertain('day') &&
    !/next/i.test(text) &&
    midnight > context.now + zone.offsetAt(context.now);
  const wallTime = midnight + timeOfDay - (isComingWeekday ? 7 * DAY : 0);
  const [inZone] = instantsOf(zone, wallTime);
  const isInZone = offset === NO_OFFSET || possibleOffsets?.includes((wallTime - inZone) / HOUR);
  return { time: isInZone ? inZone : wallTime - offset * SECOND, readAs: 'a date in words' };
}

export async function readTypedTime(typed: string, context: TimeContext): Promise<TypedTime> {
  const text = typed.trim();
  const read = readRelative(text, context) ?? readAbsolute(text, context) ?? (await readNaturalLanguage(text, context));
  if (read === null) {
    throw new KerfError(
      'usage',
      `Cannot read "${text}" as a time. Try 2026-03-01 10:05, 10:05, 2h ago, or a timestamp from the log.`,
    );
  }
  if (!Number.isFinite(read.time))
    throw new KerfError('usage', `The date in "${text}" does not exist. Check its day and month.`);
  if (Math.abs(read.time) > 8e18)
    throw new KerfError('usage', `"${text}" is too far away to be a time. Give a smaller step.`);
  return read;
}
