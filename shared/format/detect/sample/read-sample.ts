import { NO_LEVEL } from '../../../entry/level.ts';
import type { Codec } from '../../../text/codec.ts';
import type { Micros } from '../../../time/micros.ts';
import { wallTimeOf } from '../../../time/timestamp.ts';
import type { Format } from '../../definition/format.ts';
import type { SampleLine } from '../../definition/sample-line.ts';
import { wallTimeParser } from './wall-time-parser.ts';

export interface LineRead {
  recognised: boolean;
  /** In UTC unless the timestamp names its zone; NaN for none. */
  time: Micros;
  /** The time as written, ignoring any zone. */
  wallTime: Micros;
  hasLevel: boolean;
}

export const hasTime = ({ time }: LineRead): boolean => !Number.isNaN(time);

/** Parses the header of each sampled line with a format. */
export function readSample(format: Format, lines: readonly SampleLine[], codec: Codec): LineRead[] {
  const parser = wallTimeParser(format, codec);
  return lines.map(({ bytes }) => {
    parser.startsEntry(bytes, 0, bytes.length, 0, false);
    return {
      recognised: parser.recognised,
      time: parser.time,
      wallTime: wallTimeOf(parser.time, parser.timestamp),
      hasLevel: parser.level !== NO_LEVEL,
    };
  });
}
