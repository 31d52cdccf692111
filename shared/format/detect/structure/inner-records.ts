// The evidence that the text behind a prefix, or inside a field, is a record of its own.
import { NO_LEVEL, levelOfCode, type Level } from '../../../entry/level.ts';
import type { Codec } from '../../../text/codec.ts';
import { HOUR, type Micros } from '../../../time/micros.ts';
import { NO_OFFSET } from '../../../time/timestamp.ts';
import { ISO_LINES, PLAIN_TEXT } from '../../builtin/general.ts';
import type { Format } from '../../definition/format.ts';
import type { SampleLine } from '../../definition/sample-line.ts';
import { ByteBuilder } from '../../parse/core/line-text.ts';
import type { EntryBytes } from '../../parse/core/source-reader.ts';
import { zoneShownBy } from '../../parse/wrapper/complete-timestamp.ts';
import { readSample } from '../sample/read-sample.ts';
import { shareOf } from '../sample/tally.ts';
import { wallTimeParser } from '../sample/wall-time-parser.ts';

/** A sampled text with what its envelope says of it. */
export interface InnerLine extends SampleLine {
  /** NaN for none. */
  time: Micros;
  level?: Level | null;
}

/** At least this share of a source's entries must hold a record, since unwrapping slows down all of them. */
export const MIN_RECORD_SHARE = 0.2;
/** A shipper may take this long to pick up a line. */
const MAX_SHIPPING_SECONDS = 120;

const MONTH = '(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)';
/** A cheap test of how the records of most formats begin. */
export const RECORD_START = new RegExp(
  `^\ufeff?(?:${[
    String.raw`\{\s*"|<\d{1,3}>|[\w.@-]+=(?:"[^"]*"|\S*) [\w.@-]+=`,
    String.raw`[\[(]?(?:\d{1,4}[-/.]\w{1,3}[-/.]\d{1,4}[T :_-]+\d\d?:\d\d|\d\d:\d\d:\d\d)`,
    String.raw`\[?(?:[A-Z][a-z]{2},? )?(?:${MONTH} +\d\d?,?|\d\d? ${MONTH}) (?:\d{4} )?\d\d?:\d\d`,
    // klog, Ruby's logger, Redis and access logs.
    String.raw`[IWEF]\d{4} \d\d:|[DIWEF], \[\d|\d+:[A-Z] \d\d |[\da-f.:]{3,} - \S+ \[\d`,
    // CEF, LEEF and LTSV; Squid, Hadoop, logcat and Gin.
    String.raw`(?:CEF|LEEF):\d|\w+:[^\t]*\t\w+:`,
    String.raw`\d{10}\.\d{3} +\d+ \d|\d{6} \d{6} \d|[VDIWEF]/[\w.]+ *\( *\d+\):|\[GIN\] \d`,
    // Amazon's load balancers, S3 and flow logs.
    String.raw`(?:https?|h2|wss?|grpcs|tls 2\.0) \d{4}-\S+ (?:app|net)/|[\da-f]{8,64} \S+ \[\d|\d \d{12} eni-`,
  ].join('|')})`,
);
export const LEVEL_START =
  /^(?:\[ ?)?(?:TRACE|DEBUG|INFO|NOTICE|WARN(?:ING)?|ERROR|SEVERE|FATAL|CRITICAL)\b|^\[?(?:debug|info|warn(?:ing)?|error|fatal)[\]:]/;

/** Whether a format says nothing of a log beyond where its timestamps and levels are. */
export const isGeneric = ({ name, payload }: Format): boolean =>
  payload === undefined && [ISO_LINES.name, PLAIN_TEXT.name, 'inferred'].includes(name);

export interface SampleEntry extends EntryBytes {
  /** The offset in the source. `offset` counts in the sample. */
  sourceOffset: number;
  time: Micros;
  hasLevel: boolean;
}

/** The entries that a format finds in a sample, taken as a whole source. */
export function sampleEntries(format: Format, lines: readonly SampleLine[], codec: Codec): SampleEntry[] {
  const joined = new ByteBuilder();
  for (const { bytes } of lines) {
    joined.add(bytes, 0, bytes.length);
    joined.addByte(10);
  }
  const bytes = joined.bytes.subarray(0, joined.end);
  const parser = wallTimeParser(format, codec);
  const entries: SampleEntry[] = [];
  let start = 0;
  for (const line of lines) {
    const lineEnd = start + line.bytes.length;
    if (parser.startsEntry(bytes, start, lineEnd, start, false)) {
      const header = { time: parser.time, hasLevel: parser.level !== NO_LEVEL, sourceOffset: line.offset };
      entries.push({ bytes, start, lineEnd, end: lineEnd, offset: start, coloured: false, ...header });
    }
    start = lineEnd + 1;
    if (entries.length > 0) entries.at(-1)!.end = start;
  }
  return entries;
}

/** Whether only a timestamp marks the texts as records. After another timestamp it may be a column, such as an end. */
export const isBareTimestamp = (format: Format, lines: readonly SampleLine[], codec: Codec): boolean =>
  isGeneric(format) && shareOf(readSample(format, lines, codec), ({ hasLevel }) => hasLevel) < 0.5;

/**
 * How many of the texts `format` reads as records that say more than their envelope. A date at the start of a message
 * is not enough: it must be near the envelope's time, or come with a level. With `needsTime`, only times count.
 */
export function countRecords(format: Format, lines: readonly InnerLine[], codec: Codec, needsTime = false): number {
  const parser = wallTimeParser(format, codec);
  const isKeyed = format.syntax !== 'pattern';
  return lines.filter(({ bytes, text, time: outerTime, level: outerLevel }) => {
    const { length } = bytes;
    parser.startsEntry(bytes, 0, length, 0, false);
    const { time, timestamp, recognised } = parser;
    const level = levelOfCode(parser.level);
    if (!Number.isNaN(time)) {
      const isNear = timestamp.isEpoch
        ? Math.abs(time - outerTime) < 15 * HOUR
        : zoneShownBy(timestamp, outerTime, MAX_SHIPPING_SECONDS) !== null;
      if (isNear || level !== null) return true;
      if (!needsTime && (Number.isNaN(outerTime) || (!isKeyed && !isGeneric(format)))) return true;
    }
    if (needsTime || !recognised) return false;
    if (!isKeyed) return level !== null && !outerLevel;
    if (level !== null && level !== outerLevel) return true;
    // An application may log any object. One that has a message is a record only if no level says otherwise.
    const entry = { bytes, start: 0, lineEnd: length, end: length, offset: 0, coloured: false };
    return (level !== null || !outerLevel) && parser.parse(entry).message !== text;
  }).length;
}

/**
 * The UTC offset of inner timestamps without a zone, if they are consistently that far from the envelope's timestamps.
 */
export function zoneOf(
  format: Format,
  lines: readonly InnerLine[],
  codec: Codec,
  isShipped = false,
): number | undefined {
  const parser = wallTimeParser(format, codec);
  const shown = lines.flatMap(({ bytes, time }) => {
    parser.startsEntry(bytes, 0, bytes.length, 0, false);
    const { timestamp } = parser;
    return Number.isNaN(parser.time) || timestamp.isEpoch || timestamp.offset !== NO_OFFSET
      ? []
      : [zoneShownBy(timestamp, time, isShipped ? MAX_SHIPPING_SECONDS : undefined)];
  });
  const zones = shown.filter((zone) => zone !== null).sort((a, b) => a - b);
  // A line or two may be a round number of minutes late by chance.
  const isEnough = zones.length >= 0.8 * shown.length && (zones.length >= 3 || zones.every((zone) => zone === 0));
  return isEnough ? zones[zones.length >> 1] : undefined;
}
