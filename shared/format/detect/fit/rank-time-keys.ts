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
import { inferLayouts } from '../infer/infer-layouts.ts';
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
export const TIME_LIKE_NAME = /time|date|stamp|epoch|created|when|(?:^|[._])(?:ts|at)$/i;
const OTHER_MEANING = /expir|until|valid|due|next|last|since|birth|start|boot|build|modif|updat/i;
/** Where shippers put the keys of the record that they parsed. */
const PAYLOAD_PREFIX = /^(?:json|log|data|fields|payload|parsed|record|message|app)\./;
/** Shippers put the time at which they read a line here, unless they are set up to parse it. */
const SHIPPER_KEY = '@timestamp';

/** A key that occurs in this many times as many records outranks another, whatever their names. */
const MIN_LEAD = 1.2;
const MIN_LEAD_OF_UNUSUAL_KEY = 1.5;
const MIN_TIMESTAMP_BYTES = 9;
const MAX_TIMESTAMP_BYTES = 64;
const QUARTER_HOUR = 15 * MINUTE;
const MAX_ZONE_OFFSET = 14 * HOUR;
/** Two clock readings for one event are no further apart than this. */
const MAX_SKEW = 2 * SECOND;
const MAX_INDEXING_DELAY = 30 * DAY;

/** For each record, the raw values of the keys that are named like a time. */
function timeValuesIn(format: KeyedFormat, lines: readonly SampleLine[], codec: Codec): Map<string, Uint8Array>[] {
  const cursor = cursorFor(format, codec);
  const isTimeName = (name: string): boolean =>
    format.keys.time.includes(name) || [TIME_LIKE_NAME, EVENT_NAME, ZONED_NAME].some((names) => names.test(name));
  const isTimeByHash = new Map<number, boolean>();
  return lines.flatMap(({ bytes }) => {
    if (!cursor.open(bytes, 0, bytes.length)) return [];
    const values = new Map<string, Uint8Array>();
    while (cursor.next()) {
      const { hash, valueStart, valueEnd } = cursor;
      if (valueEnd - valueStart < MIN_TIMESTAMP_BYTES || valueEnd - valueStart > MAX_TIMESTAMP_BYTES) continue;
      if (hash < 0 || !isTimeByHash.has(hash)) isTimeByHash.set(hash, isTimeName(cursor.name()));
      if (isTimeByHash.get(hash)) values.set(cursor.name(), bytes.subarray(valueStart, valueEnd));
    }
    return [values];
  });
}

/** The complete times of each record, and for each key the values that no layout begins to read. */
function readTimes(
  values: Map<string, Uint8Array>[],
  layouts: string[],
  codec: Codec,
): { records: RecordTimes[]; unread: Map<string, string[]> } {
  const timestamp = new Timestamp();
  const clock = new Clock(WALL_CLOCK);
  const read = compileTimestampReader(layouts.map(parseLayout), timestamp, codec);
  const unread = new Map<string, string[]>();
  const records = values.map((record) => {
    const times: RecordTimes = new Map();
    for (const [name, bytes] of record) {
      const end = read(bytes, 0, bytes.length);
      if (end < 0) unread.set(name, [...(unread.get(name) ?? []), codec.decode(bytes, 0, bytes.length)]);
      if (end !== bytes.length || (!timestamp.isEpoch && timestamp.year === NO_YEAR)) continue;
      const time = clock.timeOf(timestamp, 0);
      if (time > 0) times.set(name, { time, hasZone: timestamp.isEpoch || timestamp.offset !== NO_OFFSET });
    }
    return times;
  });
  return { records, unread };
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
  if (pairs.length === 0 || INDEXER_NAME.test(rival) || OTHER_MEANING.test(rival)) return false;
  const isUsual = usual.includes(rival.replace(PAYLOAD_PREFIX, ''));
  const isOwnName = isUsual || EVENT_NAME.test(rival) || ZONED_NAME.test(rival);
  if (INDEXER_NAME.test(leader) && isOwnName) return true;
  const isCutToMinute = (own: KeyTime, other: KeyTime): boolean =>
    own.time % MINUTE > 0 && other.time === own.time - (own.time % MINUTE);
  if (pairs.length > 1 && mostly(isCutToMinute)) return true;
  if (!isOwnName) return count(rival) > MIN_LEAD_OF_UNUSUAL_KEY * count(leader);

  const isSameInstant = mostly((own, other) =>
    own.hasZone === other.hasZone ? Math.abs(own.time - other.time) < SECOND : isZoneApart(own.time, other.time),
  );
  if (isSameInstant && mostly((own, other) => own.hasZone !== other.hasZone)) return mostly((own) => own.hasZone);
  // The rival may be the same time without its seconds or its fraction.
  if (mostly((own, other) => isCutToMinute(other, own))) return false;
  if (isSameInstant && mostly((own, other) => own.time % SECOND === 0 || own.time >= other.time)) return false;

  const isEventTime = EVENT_NAME.test(rival) ? !EVENT_NAME.test(leader) : leader === SHIPPER_KEY && isUsual;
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
  const values = usual.length === 0 ? [] : timeValuesIn(format, lines, codec);
  const first = readTimes(values, layoutsOf(format), codec);
  // Another writer, or another key, may have a layout of its own.
  const added = [...first.unread].flatMap(([name, texts]) => {
    const inferred = usual.includes(name) || EVENT_NAME.test(name) ? inferLayouts(texts, { codec }) : null;
    return inferred?.kind === 'date and time' ? inferred.layouts.filter((layout) => !parseLayout(layout).lacks) : [];
  });
  const layouts = [...new Set([...layoutsOf(format), ...added])];
  const { records } = added.length > 0 ? readTimes(values, layouts, codec) : first;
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
    ...names.filter((name) => !INDEXER_NAME.test(name) && (EVENT_NAME.test(name) || ZONED_NAME.test(name))),
    ...names.filter((name) => INDEXER_NAME.test(name)),
  ];
  for (const name of spare)
    if (records.some((times) => times.has(name) && !time.some((key) => times.has(key)))) time.push(name);
  const ranked = { ...format, keys: { ...format.keys, time } };
  return added.length > 0 ? { ...ranked, time: { ...format.time, format: layouts } } : ranked;
}
