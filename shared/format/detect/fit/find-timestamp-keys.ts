// Finds the keys or columns that hold the date and the zone of a timestamp, where those are separate from its time of
// day.
import type { Codec } from '../../../text/codec.ts';
import { parseLayout } from '../../../time/layout.ts';
import { MINUTE, SECOND, type Micros } from '../../../time/micros.ts';
import { zoneNamed } from '../../../time/zone.ts';
import type { KeyedFormat } from '../../definition/format.ts';
import { cursorFor } from '../../parse/syntax/keyed-syntax.ts';
import { layoutsOf } from '../../definition/parse-settings.ts';
import type { SampleLine } from '../../definition/sample-line.ts';
import { inferLayouts } from '../infer/infer-layouts.ts';
import { hasTime, readSample } from '../sample/read-sample.ts';
import { INDEXER_NAME } from './rank-time-keys.ts';
import { shareOf } from '../sample/tally.ts';
import { AT_MIDNIGHT } from '../../parse/syntax/split-timestamp.ts';

type Values = Map<string, string>;

export const TIME_NAME = /time|date|stamp|epoch|created|zeit|datum|heure|fecha|hora|^(?:ts|t|when|day)$/i;
const DATE_NAME = /date|day/i;
const DATE_ALONE = /^(?:\d{1,4}(?:[-. ]|\\?\/)(?:\d\d?|[^\d\s./-]{3,9})(?:[-. ]|\\?\/)\d{1,4}|\d{8}|\d{6})$/;
const TIME_ALONE = /^(?:\d\d?[:.]\d\d(?:[:.]\d\d(?:[.,:]\d+)?)?(?: ?[AP]M)?(?: ?(?:Z|UTC|[+-]\d\d:?\d\d))?|\d{6})$/i;
/** Under a key not named like a time, a value needs such separators to count as more than a number. */
const HAS_SEPARATORS = /:|\d[-/]\w+[-/]|\d\.\d+\.\d{4}/;
const ZONE_NAME =
  /^(?:(?:event|log|device|host|server|date|datetime|time|timestamp)[_.]?)?(?:(?:tz|(?:time[ _.-]?)?zone)(?:[ _.-]?(?:name|id|offset))?|(?:utc|gmt|time)[ _.-]?offset)$|^offset$/i;
const OFFSET_OR_ABBREVIATION = /^(?:(?:UTC|GMT)?[+-]\d\d(?::?\d\d)?|(?:UTC|GMT)[+-]\d|Z|[A-Z]{3,4})$/;
const REGION = /^[A-Z][a-z]+\\?\/[A-Z]/;
const QUARTER_HOUR = 15 * MINUTE;
/** A key with a whole timestamp gives way to a date and a time of day if more records than this have only those. */
const MAX_SHARE_WITHOUT_LEADER = 0.2;

/**
 * A record's raw values by key, with escapes kept as a timestamp reader sees them. A date loses its midnight.
 * Empty for a line that is no record.
 */
function valuesIn(format: KeyedFormat, { bytes }: SampleLine, codec: Codec): Values {
  const cursor = cursorFor(format, codec);
  const values: Values = new Map();
  if (!cursor.open(bytes, 0, bytes.length)) return values;
  while (cursor.next())
    values.set(
      cursor.name(),
      codec.decode(bytes, cursor.valueStart, Math.min(cursor.valueEnd, cursor.valueStart + 64)),
    );
  for (const [name, value] of values) {
    // Midnight is no time of day if a key of the matching name has one.
    const timeName = DATE_NAME.test(name) && AT_MIDNIGHT.test(value) && name.toLowerCase().replace(DATE_NAME, 'time');
    const isTimeOfDay = ([other, text]: [string, string]): boolean =>
      [timeName, 'time'].includes(other.toLowerCase()) && text.includes(':') && TIME_ALONE.test(text);
    if (timeName && [...values].some(isTimeOfDay)) values.set(name, value.replace(AT_MIDNIGHT, ''));
  }
  return values;
}

const namesIn = (records: Values[]): string[] => [...new Set(records.flatMap((values) => [...values.keys()]))];

const mayBePart = (expression: RegExp, name: string, value = ''): boolean =>
  expression.test(value) && (TIME_NAME.test(name) || HAS_SEPARATORS.test(value));

/** The keys of a date and a time of day. Keys with matching names, such as `log_date` and `log_time`, are preferred. */
function datePairIn(records: Values[]): { date: string; time: string } | undefined {
  const holding = (expression: RegExp): string[] =>
    namesIn(records).filter(
      (name) => shareOf(records, (values) => mayBePart(expression, name, values.get(name))) >= 1 / 2,
    );
  const times = holding(TIME_ALONE);
  const pairs = holding(DATE_ALONE).flatMap((date) =>
    times.filter((time) => time !== date).map((time) => ({ date, time })),
  );
  const alike = pairs.filter(({ date, time }) => date.toLowerCase().replace('date', 'time') === time.toLowerCase());
  return alike.find(({ date }) => /^date$/i.test(date)) ?? alike[0] ?? pairs[0];
}

function withDateKey(
  fitted: KeyedFormat,
  declared: KeyedFormat,
  lines: readonly SampleLine[],
  records: Values[],
  codec: Codec,
): KeyedFormat {
  const pair = datePairIn(records);
  if (!pair) return fitted;
  const { date, time } = pair;
  const texts = records
    .filter((values) => DATE_ALONE.test(values.get(date) ?? ''))
    .map((values) => `${values.get(date)} ${values.get(time)}`);
  const inferred = inferLayouts(texts, { codec });
  if (inferred?.kind !== 'date and time') return fitted;
  const split: KeyedFormat = {
    ...fitted,
    keys: { ...fitted.keys, date, time: [...new Set([time, ...declared.keys.time])].filter((name) => name !== date) },
    time: { ...declared.time, format: [...new Set([...inferred.layouts, ...layoutsOf(declared)])] },
  };
  const [leader] = fitted.keys.time;
  if (leader === undefined || leader === date || leader === time || parseLayout(layoutsOf(fitted)[0]!).lacks)
    return split;

  // A complete timestamp under another key may be the same instant, with its zone, or something else, such as an
  // expiry.
  const whole = readSample(fitted, lines, codec);
  const joined = readSample(split, lines, codec);
  const lackingLeader = records.filter((values) => !values.get(leader) && values.has(date) && values.has(time)).length;
  if (INDEXER_NAME.test(leader) || lackingLeader > MAX_SHARE_WITHOUT_LEADER * records.length) return split;
  const withFallback =
    lackingLeader === 0
      ? fitted
      : { ...split, keys: { ...split.keys, time: [...new Set([leader, ...split.keys.time])] } };
  if (declared.keys.time.includes(leader)) return withFallback;
  const gaps = joined.flatMap((read, index) => (hasTime(read) ? [Math.abs(read.wallTime - whole[index]!.time)] : []));
  const isZoneApart = (gap: number): boolean =>
    gap <= 57 * QUARTER_HOUR && (gap + 5 * SECOND) % QUARTER_HOUR <= 10 * SECOND;
  const isEpoch = records.some((values) => /^[\d.]+$/.test(values.get(leader) ?? ''));
  return isEpoch && shareOf(gaps, isZoneApart) >= 2 / 3 ? withFallback : split;
}

/** The length of all the steps from each sampled line's time to the next. */
function travelOf(format: KeyedFormat, lines: readonly SampleLine[], codec: Codec): Micros {
  const times = readSample(format, lines, codec).filter(hasTime);
  return times.slice(1).reduce((sum, { time }, index) => sum + Math.abs(time - times[index]!.time), 0);
}

/**
 * Finds a key with the writer's zone. Unlike a user's zone, it is in nearly every record and changes only with DST, or
 * else there are several writers, and applying it brings their times into order.
 */
function withZoneKey(format: KeyedFormat, records: Values[], lines: readonly SampleLine[], codec: Codec): KeyedFormat {
  if (format.keys.time.length === 0 || format.keys.zone !== undefined || format.time?.zone !== undefined) return format;
  for (const name of namesIn(records).filter((other) => ZONE_NAME.test(other))) {
    const values = records.flatMap((record) => record.get(name) || []);
    const distinct = [...new Set(values)];
    const withKey = { ...format, keys: { ...format.keys, zone: name } };
    const mayBeZones =
      distinct.length > 0 && distinct.every((value) => OFFSET_OR_ABBREVIATION.test(value) || REGION.test(value));
    if (mayBeZones && 2 * travelOf(withKey, lines, codec) < travelOf(format, lines, codec)) return withKey;
    if (values.length < 0.9 * records.length) continue;
    // Firewalls write their own zone as `tz` beside `date`, and many firewalls may share one log.
    const isWriterZone = distinct.length <= 2 || (name === 'tz' && format.keys.date !== undefined);
    if (isWriterZone && distinct.every((value) => OFFSET_OR_ABBREVIATION.test(value))) return withKey;
    if (distinct.length > 1 || !distinct[0]!.includes('/')) continue;
    try {
      return { ...format, time: { ...format.time, zone: zoneNamed(distinct[0]!.replace('\\/', '/')).name } };
    } catch {
      // The key means something else.
    }
  }
  return format;
}

/**
 * Adds date and zone keys to `fitted`, the result of `fitKeys` on `declared`. Two lines are checked first, to exit
 * early.
 */
export function withTimestampKeys(
  fitted: KeyedFormat,
  declared: KeyedFormat,
  lines: readonly SampleLine[],
  codec: Codec,
): KeyedFormat {
  const showsPart = (line: SampleLine | undefined): boolean =>
    line !== undefined &&
    [...valuesIn(fitted, line, codec)].some(
      ([name, value]) => (ZONE_NAME.test(name) && !/^\d/.test(value)) || mayBePart(DATE_ALONE, name, value),
    );
  if (!showsPart(lines[0]) && !showsPart(lines[lines.length >> 1])) return fitted;
  const records = lines.map((line) => valuesIn(fitted, line, codec)).filter((values) => values.size > 0);
  return withZoneKey(withDateKey(fitted, declared, lines, records, codec), records, lines, codec);
}
