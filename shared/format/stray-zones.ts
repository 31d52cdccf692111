import type { Codec } from '../text/codec.ts';
import { MINUTE } from '../time/micros.ts';
import { NO_OFFSET, asWritten } from '../time/stamp.ts';
import { ZONE_ABBREVIATIONS } from '../time/zone-abbreviations.ts';
import { UNKNOWN_ZONE } from './builtin/declare.ts';
import type { Format } from './format.ts';
import type { Parser } from './parser.ts';
import { hasOwnTime, layoutsOf } from './reading.ts';
import type { SampleLine } from './sample-line.ts';
import { wallParser } from './wall-parser.ts';

/** Every line whose stamp ends in a space and a zone has this, which is far cheaper to seek than the stamp. */
const SPACED_ZONE = new RegExp(`[\\dMm.] (?:[+-]\\d\\d|${[...ZONE_ABBREVIATIONS.keys()].join('|')})`);
/** Lines may be this far out of order, which is less than any two zones differ. */
const DISORDER = 10 * MINUTE;

/** The line's time as it is written, NaN for none, and whether a space and a zone follow it. */
function readLine(parser: Parser, { bytes }: SampleLine, codec: Codec): { wall: number; isSpaced: boolean } {
  parser.startsEntry(bytes, 0, bytes.length, 0, false);
  const { time, stamp } = parser;
  const hasZone = !Number.isNaN(time) && stamp.offset !== NO_OFFSET;
  return {
    wall: asWritten(time, stamp),
    isSpaced: hasZone && SPACED_ZONE.test(codec.decode(bytes, stamp.start, stamp.end)),
  };
}

/** Whether the lines with a zone are few, and each is in step with its neighbours as it is written. */
function areZonesStray(format: Format, lines: readonly SampleLine[], codec: Codec): boolean {
  const parser = wallParser(format, codec);
  const stamped = lines.map((line) => readLine(parser, line, codec)).filter(({ wall }) => !Number.isNaN(wall));
  if (2 * stamped.filter(({ isSpaced }) => isSpaced).length > stamped.length) return false;
  return stamped.every(({ wall, isSpaced }, index) => {
    if (!isSpaced) return true;
    const before = stamped.findLast((other, at) => at < index && !other.isSpaced)?.wall;
    const after = stamped.find((other, at) => at > index && !other.isSpaced)?.wall;
    return wall >= (before ?? after!) - DISORDER && wall <= (after ?? before!) + DISORDER;
  });
}

/** A layout that the user wrote stands, and so does one whose log has a place for the zone. */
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

/** What `withoutStrayZones` gives for most logs, known before a parser has been compiled for the other layout. */
export const waryOfZones = (format: Format, lines: readonly SampleLine[]): Format =>
  lines.length > 0 && mayTakeWordForZone(format) && !lines.some(isSuspect) ? endingIn(format, '%?z') : format;

/**
 * A format whose stamps may name a zone, for a log in which the sampled ones do not. A message anywhere in such a log
 * may begin with `EST` or `-1000`, and must keep both that word and its time.
 */
export function withoutStrayZones(format: Format, lines: readonly SampleLine[], codec: Codec): Format {
  if (lines.length === 0 || !mayTakeWordForZone(format)) return format;
  const suspects = lines.filter(isSuspect);
  const showsZone = (reading: Format, among = suspects): boolean => {
    const parser = among.length > 0 && wallParser(reading, codec);
    return parser && among.some((line) => readLine(parser, line, codec).isSpaced);
  };
  const wary = endingIn(format, '%?z');
  if (!showsZone(format)) return wary;
  const isUsual = 2 * suspects.length > lines.length && showsZone(format, lines.slice(0, 1));
  if (isUsual || !areZonesStray(format, lines, codec)) return format;
  return showsZone(wary) ? endingIn(format, '') : wary;
}
