// Finds the record that a shipper or an export has put inside each of its own: as text in a field, or as an object.
import type { Entry, FieldValue } from '../../../entry/entry.ts';
import { withoutAnsi } from '../../../text/ansi.ts';
import type { Codec } from '../../../text/codec.ts';
import { MINUTE } from '../../../time/micros.ts';
import { distinctWarnings } from '../../../warning.ts';
import { JSON_LINES } from '../../builtin/general.ts';
import type { Format, KeyedFormat } from '../../definition/format.ts';
import { Timestamp } from '../../../time/timestamp.ts';
import { compileLayer } from '../../parse/compile-structure.ts';
import { SourceLines } from '../../parse/core/source-lines.ts';
import { sourceInMemory } from '../../parse/core/source-reader.ts';
import { isAbsolute } from '../../parse/wrapper/complete-timestamp.ts';
import { payloadText } from '../../parse/wrapper/payload-records.ts';
import type { FormatChoice } from '../lines/choose-format.ts';
import { shareOf } from '../sample/tally.ts';
import { wallTimeParser } from '../sample/wall-time-parser.ts';
import {
  LEVEL_START,
  MIN_RECORD_SHARE,
  RECORD_START,
  countRecords,
  isBareTimestamp,
  isGeneric,
  sampleEntries,
  zoneOf,
  type InnerLine,
  type SampleEntry,
} from './inner-records.ts';
import { sampleLine, type StructureSearch } from './structure-search.ts';

type Fields = Map<string, FieldValue>;

/** The line formats that carry other programs' output. Those of one product keep their own time and message. */
const CARRIERS = new Set(['iso', 'inferred', 'syslog', 'syslog-3339', 'syslog-5424', 'heroku', 'json-string']);
/** The names that hold a log line wherever they stand. */
const LINE_KEY = /(?:^|\.)_raw$|^(?:line|log_?(?:line|entry|message))$/i;
const NESTED_MESSAGE_KEY = /\.(?:@?message|msg|log|line)$/i;
/** How process managers name the writer of a line. */
const WRITER_PREFIX = /^(?:\[[^\]]{1,100}\]|\S{1,100} *\|) +/;
/** A service wrapper logs all of its program's output as info. Only a whole header shows a record in such a line. */
const TIME_AND_LEVEL =
  /^\[?\d{4}-\d\d-\d\d[T ][\d:.,Z+-]{8,}\]? +(?:\[[^\]]*\] +)?\[?(?:TRACE|DEBUG|INFO|WARN|ERROR|FATAL)/;
const TIME_KEYS = [...JSON_LINES.keys.time, '_time'];
const ABSOLUTE_TIME = /^\d{10,19}(?:\.\d+)?$|:\d\d[.\d]* ?(?:Z|UTC|[+-]\d\d:?\d\d)$/;
const ISO_DATE = /\d{4}-\d\d-\d\d[T ]/;
/** Most sources have no payload, which this many entries show. */
const PROBED_ENTRIES = 20;

const parentOf = (key: string): string => key.slice(0, key.lastIndexOf('.') + 1);
const namesIn = (records: readonly Fields[]): string[] => [...new Set(records.flatMap((fields) => [...fields.keys()]))];
const mostHave = (records: readonly Fields[], key: string): boolean =>
  shareOf(records, (fields) => fields.has(key)) >= 0.5;
const mostHaveText = (records: readonly Fields[], key: string): boolean =>
  shareOf(records, (fields) => typeof fields.get(key) === 'string') >= 0.5;

function spreadOver<T>(all: readonly T[]): T[] {
  const count = Math.min(all.length, PROBED_ENTRIES);
  return Array.from({ length: count }, (_, index) => all[Math.floor((index * all.length) / count)]!);
}

/** Each entry's own keys and values, without the pairs that a value's text may hold. */
function keysOf(format: KeyedFormat, entries: readonly SampleEntry[], codec: Codec): Fields[] {
  const bare = { ...format, alternates: undefined, rename: undefined, keys: { time: [], level: [], message: [] } };
  const structure = compileLayer(bare, new Timestamp(), codec);
  const lines = new SourceLines();
  return entries.map(({ bytes, start, lineEnd, end }) => {
    const fields: Fields = new Map();
    lines.setBuffer(sourceInMemory(bytes, 0), bytes, 0, bytes.length, 0, false);
    structure.readHeader(lines.open(start, lineEnd, end - start));
    lines.rewind();
    structure.readBody(lines, fields);
    return fields;
  });
}

/** The time and level keys that stand beside a message, if the format has not already found them there. */
function keysBeside(
  key: string,
  { keys }: KeyedFormat,
  records: readonly Fields[],
): { time: string[]; level: string[] } {
  const parent = parentOf(key);
  // A line that begins with a timestamp may have been taken for the time.
  if (parent === '' && keys.time[0] !== key) return { time: [], level: [] };
  const beside = (names: string[]): string[] =>
    names.map((name) => parent + name).filter((name) => mostHave(records, name));
  const isUsable = (name: string): boolean =>
    records.every((fields) => !fields.has(name) || ABSOLUTE_TIME.test(String(fields.get(name))));
  return { time: beside(TIME_KEYS).filter(isUsable), level: beside(JSON_LINES.keys.level) };
}

/** The format with `key` as its first message key, and the time and level beside that key before any others. */
function withMessageKey(format: KeyedFormat, key: string, records: readonly Fields[]): KeyedFormat {
  const { keys } = format;
  const beside = keysBeside(key, format, records);
  const first = (own: string[], others: string[]): string[] => [...new Set([...own, ...others])];
  const time = first(beside.time, keys.time).filter((name) => name !== key);
  return {
    ...format,
    keys: { ...keys, time, level: first(beside.level, keys.level), message: first([key], keys.message) },
  };
}

/** The choice with the payload in `key`; null if too few entries hold a record there. */
function withPayload(
  choice: FormatChoice,
  key: string,
  search: StructureSearch,
  { isZoneGiven, needsTime }: { isZoneGiven: boolean; needsTime: boolean },
): FormatChoice | null {
  const { codec } = search;
  const { format } = choice;
  const parser = wallTimeParser(format, codec);
  const entries = sampleEntries(format, search.lines, codec);
  let isOuterAbsolute = false;
  const lines = entries.flatMap((entry): InnerLine[] => {
    const { message, level, time } = parser.parse(entry);
    isOuterAbsolute ||= time !== null && isAbsolute(parser.timestamp);
    const text = withoutAnsi(payloadText(message)).split('\n', 1)[0]!;
    // A message that is the whole line has no envelope around it.
    const isInside = !parser.rawText(entry).trimStart().startsWith(text.slice(0, 200));
    const line = { ...sampleLine(entry.sourceOffset, text, codec), time: time ?? NaN, level };
    return isInside && mayBeRecord(format, { message: text, level }) ? [line] : [];
  });
  if (lines.length === 0) return null;
  const inner = search.chooseInner(lines);
  if (isGeneric(format) && isBareTimestamp(inner.format, lines, codec)) return null;
  if (countRecords(inner.format, lines, codec, needsTime) < MIN_RECORD_SHARE * entries.length) return null;

  const ownZone = inner.format.time?.zone;
  const derivesZone = isOuterAbsolute && !isZoneGiven && ownZone === undefined;
  const payload = {
    key,
    format: inner.format,
    zone: derivesZone ? zoneOf(inner.format, lines, codec, true) : undefined,
  };
  const isUtc = !isOuterAbsolute && !isZoneGiven && format.syntax !== 'pattern' && showsUtc(inner.format, lines, codec);
  const zone = format.time?.zone ?? (isOuterAbsolute ? ownZone : isUtc ? 'UTC' : undefined);
  return {
    format: {
      ...format,
      title: `${format.title}: ${inner.format.title}`,
      payload,
      ...(zone !== undefined && { time: { ...format.time, zone } }),
    },
    dayOrder: inner.dayOrder ?? choice.dayOrder,
    warnings: distinctWarnings([...choice.warnings, ...inner.warnings]),
  };
}

/** Whether the inner records show that the envelope's timestamps, which name no zone, are in UTC. */
function showsUtc(inner: Format, lines: readonly InnerLine[], codec: Codec): boolean {
  const parser = wallTimeParser(inner, codec);
  const lags = lines.flatMap(({ bytes, time }) => {
    parser.startsEntry(bytes, 0, bytes.length, 0, false);
    return !Number.isNaN(parser.time) && isAbsolute(parser.timestamp) ? [time - parser.time] : [];
  });
  return lags.length > 0 && lags.every((lag) => Math.abs(lag) < 5 * MINUTE);
}

/** A plain line with a level of its own is a program's own record, whatever its message quotes. */
const isOwnRecord = (outer: Format, level: Entry['level']): boolean => isGeneric(outer) && level !== null;

const mayBeRecord = (outer: Format, { message, level }: Pick<Entry, 'message' | 'level'>): boolean =>
  (!isOwnRecord(outer, level) && RECORD_START.test(payloadText(message))) ||
  (level === 'info' && TIME_AND_LEVEL.test(message)) ||
  (level === null && RECORD_START.test(message.replace(WRITER_PREFIX, ''))) ||
  ((outer.syntax !== 'pattern' || outer.name === 'heroku') && level === null && LEVEL_START.test(message));

/** For records without a message: the field that holds a log line or a nested record's message, if there is one. */
function unusualMessageKey(format: KeyedFormat, records: readonly Fields[]): string | undefined {
  const names = namesIn(records).filter((key) => mostHaveText(records, key));
  const isInRecord = (key: string): boolean => Object.values(keysBeside(key, format, records)).flat().length > 0;
  const hasWords = (key: string): boolean => records.some((fields) => /[ {]/.test(String(fields.get(key) ?? '')));
  return (
    names.find((key) => LINE_KEY.test(key) && hasWords(key)) ??
    names.find((key) => NESTED_MESSAGE_KEY.test(key) && isInRecord(key))
  );
}

/** A field of any name whose values mostly begin like records, and are longer than a timestamp. */
function keyWithRecords(records: readonly Fields[]): string | undefined {
  const isRecord = (value: unknown): boolean =>
    typeof value === 'string' && value.length > 36 && RECORD_START.test(value);
  return namesIn(records).find((key) => shareOf(records, (fields) => isRecord(fields.get(key))) >= 0.5);
}

/** The choice, extended to the records inside its entries if they hold any. */
export function findPayload(choice: FormatChoice, search: StructureSearch, isZoneGiven: boolean): FormatChoice {
  const { format } = choice;
  const { codec } = search;
  if (format.wrapper || format.file !== undefined || format.syntax === 'xml') return choice;
  if (format.syntax === 'pattern' ? !CARRIERS.has(format.name) : format.records?.kind === 'w3c') return choice;
  const probed = spreadOver(sampleEntries(format, search.lines, codec));
  if (probed.length === 0) return choice;
  const unwrapped = (outer: Format, key: string, needsTime = false): FormatChoice | null => {
    const parser = wallTimeParser(outer, codec);
    // Parsing a whole entry compiles the whole pattern. Most logs are spared that, as their lines have a level of their
    // own and no later date for `TIME_AND_LEVEL`.
    const isOwn = (entry: SampleEntry): boolean =>
      entry.hasLevel && isGeneric(outer) && !ISO_DATE.test(parser.rawText(entry).slice(2));
    const holdsRecord = (entry: SampleEntry): boolean => !isOwn(entry) && mayBeRecord(outer, parser.parse(entry));
    if (shareOf(probed, holdsRecord) < MIN_RECORD_SHARE / 2) return null;
    return withPayload({ ...choice, format: outer }, key, search, { isZoneGiven, needsTime });
  };
  if (format.syntax === 'pattern') return unwrapped(format, 'message') ?? choice;

  const records = keysOf(format, probed, codec);
  const used = format.keys.message.find((name) => mostHaveText(records, name));
  const key = used ?? (format.template === undefined ? unusualMessageKey(format, records) : undefined);
  if (key === undefined) {
    const other = keyWithRecords(records);
    return (other === undefined ? null : unwrapped(withMessageKey(format, other, records), other, true)) ?? choice;
  }
  const outer = withMessageKey(format, key, records);
  const beside = keysBeside(key, format, records);
  const losesTime = format.keys.time[0] === key && beside.time.length === 0;
  const isNoBetter = used !== undefined && beside.time.length + beside.level.length === 0;
  return unwrapped(outer, key) ?? (losesTime || isNoBetter ? choice : { ...choice, format: outer });
}
