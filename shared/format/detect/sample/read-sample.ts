import { NO_LEVEL } from '../../../entry/level.ts';
import type { Codec } from '../../../text/codec.ts';
import type { Micros } from '../../../time/micros.ts';
import { wallTimeOf } from '../../../time/timestamp.ts';
import type { Format } from '../../definition/format.ts';
import type { SampleLine } from '../../definition/sample-line.ts';
import type { Parser } from '../../parse/parser.ts';
import { wallTimeParser } from './wall-time-parser.ts';

export interface LineRead {
  readonly recognised: boolean;
  /** In UTC unless the timestamp names its zone; NaN for none. */
  readonly time: Micros;
  /** The time as written, ignoring any zone. */
  readonly wallTime: Micros;
  readonly hasLevel: boolean;
}

export const hasTime = ({ time }: LineRead): boolean => !Number.isNaN(time);

/** The steps of detection ask for the same lines in the same format many times. */
const readsByParser = new WeakMap<Parser, WeakMap<SampleLine, LineRead>>();

function readLine(parser: Parser, { bytes }: SampleLine): LineRead {
  parser.startsEntry(bytes, 0, bytes.length, 0, false);
  return {
    recognised: parser.recognised,
    time: parser.time,
    wallTime: wallTimeOf(parser.time, parser.timestamp),
    hasLevel: parser.level !== NO_LEVEL,
  };
}

/** Parses the header of each sampled line with a format. */
export function readSample(format: Format, lines: readonly SampleLine[], codec: Codec): LineRead[] {
  const parser = wallTimeParser(format, codec);
  const reads = readsByParser.get(parser) ?? new WeakMap<SampleLine, LineRead>();
  readsByParser.set(parser, reads);
  return lines.map((line) => {
    let read = reads.get(line);
    if (read === undefined) reads.set(line, (read = readLine(parser, line)));
    return read;
  });
}
