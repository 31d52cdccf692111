import { NO_LEVEL } from '../../entry/level.ts';
import type { Codec } from '../../text/codec.ts';
import type { Micros } from '../../time/micros.ts';
import { asWritten } from '../../time/stamp.ts';
import type { Format } from '../format.ts';
import type { SampleLine } from '../sample-line.ts';
import { wallParser } from '../wall-parser.ts';

export interface LineRead {
  recognised: boolean;
  /** In UTC unless the stamp names its zone; NaN for none. */
  time: Micros;
  /** The time as written, ignoring any zone. */
  wall: Micros;
  hasLevel: boolean;
}

export const hasTime = ({ time }: LineRead): boolean => !Number.isNaN(time);

/** Parses the header of each sampled line with a format. */
export function readSample(format: Format, lines: readonly SampleLine[], codec: Codec): LineRead[] {
  const parser = wallParser(format, codec);
  return lines.map(({ bytes }) => {
    parser.startsEntry(bytes, 0, bytes.length, 0, false);
    return {
      recognised: parser.recognised,
      time: parser.time,
      wall: asWritten(parser.time, parser.stamp),
      hasLevel: parser.level !== NO_LEVEL,
    };
  });
}
