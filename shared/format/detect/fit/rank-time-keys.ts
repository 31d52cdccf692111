// Orders the keys of records that hold several timestamps. Each record takes its time from the first key that it has.
import type { Codec } from '../../../text/codec.ts';
import { Clock } from '../../../time/clock.ts';
import { parseLayout } from '../../../time/layout.ts';
import { DAY, HOUR, MINUTE, SECOND, type Micros } from '../../../time/micros.ts';
import { NO_OFFSET, NO_YEAR, Timestamp } from '../../../time/timestamp.ts';
import { compileTimestampReader } from '../../../time/timestamp-reader.ts';
import type { KeyedFormat } from '../../definition/format.ts';
import { WALL_CLOCK, layoutsOf } from '../../definition/parse-settings.ts';
import type { SampleLine } from '../../definition/sample-line.ts';
import { cursorFor } from '../../parse/syntax/keyed-syntax.ts';
import { shareOf } from '../sample/tally.ts';

interface KeyTime {
  /** Read as UTC if it has no zone. */
  time: Micros;
  hasZone: boolean;
}

type RecordTimes = Map<string, KeyTime>;

/** Names of the time at which a shipper or an indexer saw the event. */
export const INDEXER_NAME =
  /ingest|index|receiv|recv|receipt|collect|observ|arriv|insert|import|processed|process.?time|forward|upload|shipp|read.?time|^event\.created$/i;
/** Names of the event's own time. */
const EVENT_NAME =
  /(?:^|[._])(?:(?:event|log|orig(?:in|inal)?|source|device|app)[._-]?(?:time(?:stamp)?|date(?:time)?|ts)|time.?generated|(?:logged|occurred|generated|emitted)(?:.?(?:at|time))?)(?:.?(?:utc|ms))?$/i;
/** The usual names of a timestamp with its zone, beside a local one. */
const ZONED_NAME =
  /^(?:@?(?:time|timestamp|ts|date|datetime)?[._-]?(?:utc|gmt|iso(?:8601)?|epoch|unix)[._-]?(?:time|timestamp|ts|date|ms|millis)?)$/i;
/** Shippers put the time at which they read a line here, unless they are set up to parse it. */
const SHIPPER_KEY = '@timestamp';

/** A key that occurs in this many times as many records outranks another, whatever their names. */
const MIN_LEAD = 1.2;
const QUARTER_HOUR = 15 * MINUTE;
const MAX_ZONE_OFFSET = 14 * HOUR;
/** Two clock readings for one event are no further apart than this. */
const MAX_SKEW = 2 * SECOND;
const MAX_INDEXING_DELAY = 30 * DAY;

function readTimes(format: KeyedFormat, lines: readonly SampleLine[], codec: Codec): RecordTimes[] {
  const cursor = cursorFor(format.syntax, codec);
  const timestamp = new Timestamp();
  const clock = new Clock(WALL_CLOCK);
  let read: ReturnType<typeof compileTimestampReader> | undefined;
  const isCandidate = new Map<number, boolean>();
  const mayBeOwnTime = (name: string): boolean =>
    format.keys.time.includes(name) ||
    [EVENT_NAME, ZONED_NAME].some((names) => names.test(name)) ||
    (INDEXER_NAME.test(name) && /time|date|at$|ed$|ts$/i.test(name));
  const records = lines.map(({ bytes }) => {
    const values: { name: string; start: number; end: number }[] = [];
    if (!cursor.open(bytes, 0, bytes.length)) return null;
    while (cursor.next()) {
      if (cursor.valueEnd - cursor.valueStart < 9) continue;
      if (cursor.hash < 0 || !isCandidate.has(cursor.hash)) isCandidate.set(cursor.hash, mayBeOwnTime(cursor.name()));
      if (isCandidate.get(cursor.hash))
        values.push({ name: cursor.name(), start: cursor.valueStart, end: cursor.valueEnd });
    }
    return { bytes, values };
  });
  // Most logs have one such key, and need no timestamp read.
  if (new Set(records.flatMap((record) => record?.values.map(({ name }) => name) ?? [])).size < 2) return [];
  return records.flatMap((record) => {
    if (!record) return [];
    const times: RecordTimes = new Map();
    read ??= compileTimestampReader(layoutsOf(format).map(parseLayout), timestamp, codec);
    for (const { name, start, end } of record.values) {
      if (read(record.bytes, start, end) !== end || (!timestamp.isEpoch && timestamp.year === NO_YEAR)) continue;
      times.set(name, {
        time: clock.timeOf(timestamp, 0),
        hasZone: timestamp.isEpoch || timestamp.offset !== NO_OFFSET,
      });
    }
    return [times];
  });
}

const isZoneApart = (a: Micros, b: Micros): boolean =>
  Math.abs(a - b) <= MAX_ZONE_OFFSET + MAX_SKEW && (Math.abs(a - b) + MAX_SKEW) % QUARTER_HOUR <= 2 * MAX_SKEW;

/** Whether `rival` is a better first key than `leader`. */
function outranks(rival: string, leader: string, records: RecordTimes[], usual: readonly string[]): boolean {
  const count = (name: string): number => records.filter((times) => times.has(name)).length;
  const pairs = records.flatMap((times) =>
    times.has(rival) && times.has(leader) ? [[times.get(rival)!, times.get(leader)!] as const] : [],
  );
  const mostly = (holds: (own: KeyTime, other: KeyTime) => boolean): boolean =>
    shareOf(pairs, ([own, other]) => holds(own, other)) >= 0.8;
  if (pairs.length === 0 || INDEXER_NAME.test(rival)) return false;
  if (INDEXER_NAME.test(leader)) return true;

  const isSameInstant = mostly((own, other) =>
    own.hasZone === other.hasZone ? Math.abs(own.time - other.time) < SECOND : isZoneApart(own.time, other.time),
  );
  if (isSameInstant && mostly((own, other) => own.hasZone !== other.hasZone)) return mostly((own) => own.hasZone);
  // One of the two may be the other without its fraction.
  if (isSameInstant && mostly((own, other) => own.time % SECOND === 0 || own.time >= other.time)) return false;

  const isEventTime = EVENT_NAME.test(rival)
    ? !EVENT_NAME.test(leader)
    : leader === SHIPPER_KEY && usual.includes(rival);
  const precedes = mostly((own, other) => {
    const delay = other.time - own.time;
    return delay < MAX_INDEXING_DELAY && delay >= (own.hasZone && other.hasZone ? 0 : -MAX_ZONE_OFFSET);
  });
  if (isEventTime && precedes && 2 * count(rival) >= count(leader)) return true;
  const isLeaderEventTime = EVENT_NAME.test(leader) || rival === SHIPPER_KEY;
  return usual.includes(rival) && !isLeaderEventTime && count(rival) > MIN_LEAD * count(leader);
}

/**
 * Puts the best key first: the event's time before the indexer's, one with a zone before one without, and else the one
 * that most records have. Keys that supply a time to records without any other are added at the end.
 */
export function rankTimeKeys(format: KeyedFormat, lines: readonly SampleLine[], codec: Codec): KeyedFormat {
  const usual = format.keys.time;
  const records = usual.length === 0 ? [] : readTimes(format, lines, codec);
  const names = [...new Set(records.flatMap((times) => [...times.keys()]))];
  if (names.length === 0) return format;
  // A product's own format knows which of its keys is the event's time.
  const rivals = format.evidence || format.syntax === 'cef' ? [] : names;
  const leader = rivals.reduce(
    (best, name) => (name !== best && outranks(name, best, records, usual) ? name : best),
    usual[0]!,
  );
  const time = [...new Set([leader, ...usual])];
  const spare = [
    ...names.filter((name) => !INDEXER_NAME.test(name)),
    ...names.filter((name) => INDEXER_NAME.test(name)),
  ];
  for (const name of spare)
    if (records.some((times) => times.has(name) && !time.some((key) => times.has(key)))) time.push(name);
  return { ...format, keys: { ...format.keys, time } };
}
