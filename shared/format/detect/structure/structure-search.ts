// What the detectors of wrappers, tables and multi-line records share.
import type { Codec } from '../../../text/codec.ts';
import type { FormatChoice } from '../lines/choose-format.ts';
import type { Format } from '../../definition/format.ts';
import { ByteBuilder } from '../../parse/core/line-text.ts';
import type { SampleLine } from '../../definition/sample-line.ts';
import { sourceInMemory } from '../../parse/core/source-reader.ts';
import { SourceLines } from '../../parse/core/source-lines.ts';

export interface StructureSearch {
  lines: readonly SampleLine[];
  codec: Codec;
  /** Whether the user named the format, so that weaker evidence is enough. */
  isForced: boolean;
  /** Chooses the format of what was found inside, from these candidates or else from all. */
  chooseInner(lines: readonly SampleLine[], candidates?: readonly Format[]): FormatChoice;
}

export const sampleLine = (offset: number, text: string, codec: Codec): SampleLine => ({
  offset,
  bytes: codec.encode(text),
  text,
});

/** Visits each line of a sample with a cursor on it, as if the sample were a source. */
export function visitSample(
  sample: readonly SampleLine[],
  visit: (cursor: SourceLines, line: SampleLine) => void,
): void {
  const joined = new ByteBuilder();
  const starts = sample.map(({ bytes }) => {
    joined.add(bytes, 0, bytes.length);
    joined.addByte(10);
    return joined.end - 1 - bytes.length;
  });
  const bytes = joined.bytes.subarray(0, joined.end);
  const source = sourceInMemory(bytes, 0);
  const cursor = new SourceLines();
  sample.forEach((line, index) => {
    cursor.setBuffer(source, bytes, 0, bytes.length, 0, false);
    visit(cursor.open(starts[index]!, starts[index]! + line.bytes.length, bytes.length), line);
  });
}

export const CLOCK_TIME = /\d:\d\d:\d\d/;
