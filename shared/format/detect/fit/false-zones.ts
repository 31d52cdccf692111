import type { Codec } from '../../../text/codec.ts';
import { MINUTE } from '../../../time/micros.ts';
import { NO_OFFSET, wallTimeOf } from '../../../time/timestamp.ts';
import { ZONE_ABBREVIATIONS } from '../../../time/zone-abbreviations.ts';
import { UNKNOWN_ZONE } from '../../builtin/declare.ts';
import type { Format } from '../../definition/format.ts';
import type { Parser } from '../../parse/parser.ts';
import { hasOwnTime, layoutsOf } from '../../definition/parse-settings.ts';
import type { SampleLine } from '../../definition/sample-line.ts';
import { wallTimeParser } from '../sample/wall-time-parser.ts';

/** A prefilter for lines whose timestamp ends in a space and a zone. It is far cheaper than parsing the timestamp. */
const SPACED_ZONE = new RegExp(`[\\dMm.] (?:[+-]\\d\\d|${[...ZONE_ABBREVIATIONS.keys()].join('|')})`);
/** Lines may be this far out of order. It is less than the difference between any two zones. */
const MAX_OUT_OF_ORDER = 10 * MINUTE;

/** The line's wall-clock time (NaN for none), and whether its timestamp ends in a space and a zone. */
function readLine(parser: Parser, { bytes }: SampleLine, codec: Codec): { wallTime: number; isSpaced: boolean } {
  parser.startsEntry(bytes, 0, bytes.length, 0, false);
  const { time, timestamp } = parser;
  const hasZone = !Number.isNaN(time) && timestamp.offset !== NO_OFFSET;
  return {
    wallTime: wallTimeOf(time, timestamp),
    isSpaced: hasZone && SPACED_ZONE.test(codec.decode(bytes, timestamp.start, timestamp.end)),
  };
}

/** Whether the apparent zones are really message text: few lines have one, and they are in order if it is ignored. */
function areZonesFalse(format: Format, lines: readonly SampleLine[], codec: Codec): boolean {
  const parser = wallTimeParser(format, codec);
  const timestamped = lines
    .map((line) => readLine(parser, line, codec))
    .filter(({ wallTime }) => !Number.isNaN(wallTime));
  if (2 * timestamped.filter(({ isSpaced }) => isSpaced).length > timestamped.length) return false;
  return timestamped.every(({ wallTime, isSpaced }, index) => {
    if (!isSpaced) return true;
    const before = timestamped.findLast((other, at) => at < index && !other.isSpaced)?.wallTime;
    const after = timestamped.find((other, at) => at > index && !other.isSpaced)?.wallTime;
    return wallTime >= (before ?? after!) - MAX_OUT_OF_ORDER && wallTime <= (after ?? before!) + MAX_OUT_OF_ORDER;
  });
}

/** False for a layout that the user wrote, and for a format whose pattern has a field for the zone. */
const mayTakeWordForZone = (format: Format): boolean =>
  format.syntax === 'pattern' &&
  hasOwnTime(format) &&
  (format.file === undefined || format.time?.format === undefined) &&
  !format.pattern[0]!.includes(UNKNOWN_ZONE) &&
  layoutsOf(format).some((layout) => layout.endsWith('%#z'));

const endingIn = (format: Format, zone: string): Format => ({
  ...format,
  time: { ...format.time, format: layoutsOf(format).map((layout) => layout.replace(/%#z$/, zone)) },
});

const isSuspect = ({ text }: SampleLine): boolean => SPACED_ZONE.test(text);

/** The result of `withoutFalseZones` for most logs, found without compiling a parser for the lenient layout. */
export const withStrictZone = (format: Format, lines: readonly SampleLine[]): Format =>
  lines.length > 0 && mayTakeWordForZone(format) && !lines.some(isSuspect) ? endingIn(format, '%?z') : format;

/**
 * Makes a layout's optional zone strict if the sampled timestamps have no zone. A message anywhere in such a log may
 * begin with `EST` or `-1000`, which must stay in the message and not shift the entry's time.
 */
export function withoutFalseZones(format: Format, lines: readonly SampleLine[], codec: Codec): Format {
  if (lines.length === 0 || !mayTakeWordForZone(format)) return format;
  const suspects = lines.filter(isSuspect);
  const showsZone = (candidate: Format, among = suspects): boolean => {
    const parser = among.length > 0 && wallTimeParser(candidate, codec);
    return parser && among.some((line) => readLine(parser, line, codec).isSpaced);
  };
  const strict = endingIn(format, '%?z');
  if (!showsZone(format)) return strict;
  const isUsual = 2 * suspects.length > lines.length && showsZone(format, lines.slice(0, 1));
  if (isUsual || !areZonesFalse(format, lines, codec)) return format;
  return showsZone(strict) ? endingIn(format, '') : strict;
}
