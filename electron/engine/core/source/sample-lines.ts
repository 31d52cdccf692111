import { startOfText } from '../../../../shared/format/parse/parser.ts';
import type { SampleLine } from '../../../../shared/format/definition/sample-line.ts';
import { copyWithoutAnsi } from '../../../../shared/text/ansi.ts';
import { ESCAPE, LINE_FEED, withoutReturn, type Codec } from '../../../../shared/text/codec.ts';
import type { ByteRange } from '../../io/bytes/byte-source.ts';
import { readRange, type Extent } from '../../io/bytes/extent.ts';
import { asBuffer } from '../../io/bytes/kernels.ts';

const SAMPLE_COUNT = 8;
const SAMPLE_BYTES = 32 * 1024;
const LINES_AT_START = 60;
const LINES_ELSEWHERE = 16;
/** The last lines are always taken: they have the latest dates, which may be the first to tell day from month. */
const TAIL_BYTES = 2048;
/** The lines taken on each side of a chosen line. They show whether it is an entry or only quoted in one. */
const CONTEXT_LINES = 2;

/** Byte ranges spread over the source. However large it is, they add up to a bounded size. */
export function sampledRanges(extent: Extent): ByteRange[] {
  const length = extent.size - extent.start;
  const stride = Math.max(512, Math.ceil(length / SAMPLE_COUNT));
  const offsets: number[] = [];
  for (let offset = extent.start; offset < extent.size; offset += stride) offsets.push(offset);
  if (offsets.length > 0 && extent.size - TAIL_BYTES > offsets.at(-1)!) offsets.push(extent.size - TAIL_BYTES);
  return offsets.map((from) => ({ from, until: from + SAMPLE_BYTES }));
}

function withoutAnsi(line: Uint8Array): Uint8Array {
  const text = line.subarray(startOfText(line, 0, line.length));
  if (!asBuffer(text).includes(ESCAPE)) return text;
  const plain = new Uint8Array(text.length);
  return plain.subarray(0, copyWithoutAnsi(text, 0, text.length, plain));
}

/** Runs of lines from each sample, in order and none twice. Indented lines are taken but do not use up a run. */
function spreadLines(extent: Extent, codec: Codec): SampleLine[] {
  const lines: SampleLine[] = [];
  let taken = extent.start;
  let isMidLine = false;
  for (const { from: offset, until } of sampledRanges(extent)) {
    const bytes = readRange(extent, offset, until);
    const buffer = asBuffer(bytes);
    const nextLine = buffer.indexOf(LINE_FEED, Math.max(0, taken - offset - 1)) + 1 || bytes.length;
    let start: number = taken >= offset && !isMidLine ? taken - offset : nextLine;
    let left = offset === extent.start ? LINES_AT_START : LINES_ELSEWHERE;
    if (extent.size - offset <= TAIL_BYTES) left = Infinity;
    while (left > 0 && start < bytes.length) {
      const lineBreak = buffer.indexOf(LINE_FEED, start);
      const end = lineBreak < 0 ? bytes.length : lineBreak;
      // A line that the sample cuts off may mislead, unless so much of it is there that it is simply long.
      if (lineBreak < 0 && offset + end < extent.size && end - start < SAMPLE_BYTES / 4) break;
      const line = withoutAnsi(bytes.subarray(start, withoutReturn(bytes, start, end)));
      lines.push({ offset: offset + start, bytes: line, text: codec.decode(line, 0, line.length) });
      left -= line[0]! > 32 ? 1 : 0.05;
      isMidLine = lineBreak < 0;
      start = end + 1;
      taken = offset + start;
    }
  }
  return lines;
}

function linesAround(extent: Extent, offset: number, codec: Codec): SampleLine[] {
  const base = Math.max(extent.start, offset - SAMPLE_BYTES / 4);
  const bytes = readRange(extent, base, offset + SAMPLE_BYTES);
  const buffer = asBuffer(bytes);
  let start = offset - base;
  for (let above = 0; above < CONTEXT_LINES && start > 0; above++) {
    const previous = start < 2 ? 0 : buffer.lastIndexOf(LINE_FEED, start - 2) + 1;
    if (previous === 0 && base > extent.start) break;
    start = previous;
  }
  const lines: SampleLine[] = [];
  for (let left = CONTEXT_LINES + 1; left > 0 && start < bytes.length;) {
    const lineBreak = buffer.indexOf(LINE_FEED, start);
    if (lineBreak < 0 && base + start > offset) break;
    const end = lineBreak < 0 ? bytes.length : lineBreak;
    const line = withoutAnsi(bytes.subarray(start, withoutReturn(bytes, start, end)));
    lines.push({ offset: base + start, bytes: line, text: codec.decode(line, 0, line.length) });
    if (base + start >= offset) left--;
    start = end + 1;
  }
  return lines;
}

/** Lines from across the source, and those at and around the `chosen` offsets; in order and none twice. */
export function sampleLines(extent: Extent, codec: Codec, chosen: readonly number[] = []): SampleLine[] {
  const spread = spreadLines(extent, codec);
  if (chosen.length === 0) return spread;
  const inside = chosen.filter((offset) => offset >= extent.start && offset < extent.size);
  const all = [...inside.flatMap((offset) => linesAround(extent, offset, codec)), ...spread];
  return [...new Map(all.map((line) => [line.offset, line])).values()].sort((a, b) => a.offset - b.offset);
}
