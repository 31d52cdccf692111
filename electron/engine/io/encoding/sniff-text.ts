// Detects a text's encoding and line ends from samples. Plain UTF-8 is recognised without loading anything more.
import { isUtf8 } from 'node:buffer';
import { isArrayOnOneLine } from '../../../../shared/format/detect/structure/find-objects.ts';
import { resultKindOf, type ResultKind } from '../../../../shared/format/detect/structure/find-results.ts';
import { OTLP_BATCH } from '../../../../shared/format/parse/records/otlp-records.ts';
import { CARRIAGE_RETURN, LINE_FEED } from '../../../../shared/text/codec.ts';
import type { ByteRange } from '../bytes/byte-source.ts';
import { readRange, type Extent } from '../bytes/extent.ts';
import { asBuffer } from '../bytes/kernels.ts';
import { isOctetCounted } from './octet-counts.ts';

export interface Encoding {
  name: string;
  /** Whether it is only the likeliest of several that fit the bytes. */
  isGuess: boolean;
}

export const PLAIN_UTF8: Encoding = { name: 'UTF-8', isGuess: false };

const SAMPLE_COUNT = 8;
const SAMPLE_BYTES = 32 * 1024;
const HEAD_BYTES = 4096;

/** In hexadecimal; the longer ones first. */
const BYTE_ORDER_MARKS = Object.entries({
  fffe0000: 'UTF-32LE',
  '0000feff': 'UTF-32BE',
  fffe: 'UTF-16LE',
  feff: 'UTF-16BE',
});
const WIDE_ENCODINGS = [
  { name: 'UTF-32LE', width: 4, read: (bytes: Buffer, at: number) => bytes.readUInt32LE(at) },
  { name: 'UTF-32BE', width: 4, read: (bytes: Buffer, at: number) => bytes.readUInt32BE(at) },
  { name: 'UTF-16LE', width: 2, read: (bytes: Buffer, at: number) => bytes.readUInt16LE(at) },
  { name: 'UTF-16BE', width: 2, read: (bytes: Buffer, at: number) => bytes.readUInt16BE(at) },
];

/** An extent starts after leading NULs, but up to three of them may be part of the first character. */
export const alignedStart = ({ start }: Extent): number => start - (start % 4);

export const firstBytesOf = (extent: Extent): Buffer =>
  asBuffer(readRange(extent, alignedStart(extent), extent.start + HEAD_BYTES));

/** All of a small file; of a large one, samples from its start to its end. */
export function sniffedRanges(extent: Extent): ByteRange[] {
  const start = alignedStart(extent);
  if (extent.size - start <= SAMPLE_COUNT * SAMPLE_BYTES) return [{ from: start, until: extent.size }];
  return Array.from({ length: SAMPLE_COUNT }, (_, index) => {
    const offset = start + Math.floor((index * (extent.size - start - SAMPLE_BYTES)) / (SAMPLE_COUNT - 1));
    return { from: offset, until: offset + SAMPLE_BYTES };
  });
}

export const sampleBytes = (extent: Extent): Buffer[] =>
  sniffedRanges(extent).map(({ from, until }) => asBuffer(readRange(extent, from, until)));

/** UTF-16 or UTF-32: by its byte-order mark, or else because much of any log is ASCII, which shows where the NULs fall. */
export function wideEncodingOf(bytes: Buffer): string | null {
  const start = bytes.toString('hex', 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];
  const head = bytes.subarray(0, HEAD_BYTES);
  if (!head.includes(0)) return null;
  let best = { name: null as string | null, share: 0.25 };
  for (const { name, width, read } of WIDE_ENCODINGS) {
    let asciiUnits = 0;
    for (let at = 0; at + width <= head.length; at += width) {
      const unit = read(head, at);
      if (unit >= 9 && unit < 127) asciiUnits++;
    }
    const share = (asciiUnits * width) / head.length;
    if (asciiUnits >= 3 && share > best.share) best = { name, share };
  }
  return best.name;
}

/** Without the parts of characters that the sample's ends may cut through. */
function wholeCharacters(sample: Buffer, isFirst: boolean): Buffer {
  let start = 0;
  let end = sample.length;
  if (!isFirst) while (start < end && sample[start]! >= 48) start++;
  const lastLine = sample.lastIndexOf(LINE_FEED) + 1;
  if (sample.length >= SAMPLE_BYTES) while (end > Math.max(start, lastLine) && sample[end - 1]! >= 128) end--;
  return sample.subarray(start, end);
}

/** The first sample is the start of the text. `named` is the user's override. */
export async function sniffEncoding(samples: Buffer[], named?: string): Promise<Encoding> {
  const head = samples[0]!;
  const wide = wideEncodingOf(head);
  if (named !== undefined)
    return { name: await (await import('./name-encoding.ts')).encodingNamed(named, wide), isGuess: false };
  if (wide) return { name: wide, isGuess: false };
  if (head.toString('hex', 0, 3) === 'efbbbf') return PLAIN_UTF8;
  const texts = samples.map((sample, index) => wholeCharacters(sample, index === 0));
  if (texts.every((text) => isUtf8(text))) {
    const shiftsToKanji =
      texts.some((text) => text.includes('\x1b$B')) && !texts.some((text) => text.some((byte) => byte >= 128));
    return shiftsToKanji ? { name: 'ISO-2022-JP', isGuess: true } : PLAIN_UTF8;
  }
  return (await import('./guess-encoding.ts')).guessEncoding(texts);
}

const TIMESTAMPED = /^.{0,40}?(?<![[<\d:])\d\d?:\d\d:\d\d|^\[\d\d:\d\d:\d\d|^\{"/;
const PROGRESS = /\d ?%|[#=]{3}|\d\/\d+ |\bETA\b|\w\/s\b/i;

/** Whether CR alone ends the lines. A progress bar has CRs too, but among lines that end in LF, and without timestamps. */
function endsLinesWithReturn(samples: Buffer[]): boolean {
  const head = samples[0]!;
  const firstReturn = head.indexOf(CARRIAGE_RETURN);
  if (firstReturn < 0 || firstReturn === head.length - 1 || head[firstReturn + 1] === LINE_FEED) return false;
  const text = Buffer.concat(samples).toString('latin1');
  const lineFeeds = text.split('\n').length - 1;
  const pieces = text.split(/\r(?!\n)/).filter((piece) => piece.trim() !== '');
  const isMostly = (pattern: RegExp): boolean =>
    pieces.filter((piece) => pattern.test(piece.slice(0, 200))).length > pieces.length / 2;
  if (lineFeeds === 0) return isMostly(TIMESTAMPED) || !isMostly(PROGRESS);
  return pieces.length > 2 * lineFeeds && isMostly(TIMESTAMPED) && !isMostly(PROGRESS);
}

function isOneArray(samples: Buffer[]): boolean {
  const head = samples[0]!;
  const firstBreak = head.indexOf(LINE_FEED);
  if (firstBreak >= 0 && firstBreak < head.length - 2) return false;
  const text = Buffer.concat(samples).toString().trim();
  return !text.includes('\n') && isArrayOnOneLine(text);
}

/** A query's result is rewritten only if it ends as JSON does, since a row that is cut off would be lost. */
function wholeResultKindOf(samples: Buffer[]): ResultKind | null {
  const kind = resultKindOf(samples[0]!.toString('utf8', 0, 256));
  const isWhole = /["\]}]\s*\}\s*$/.test(samples.at(-1)!.subarray(-64).toString());
  return kind && isWhole && isUtf8(wholeCharacters(samples[0]!, true)) ? kind : null;
}

/** What separates a text's records. Unless line feeds do, it is read through a copy that has them. */
export type RecordSeparator =
  'line feeds' | 'returns' | 'array elements' | 'OTLP batches' | 'octet counts' | ResultKind;

export function recordSeparatorOf(samples: Buffer[]): RecordSeparator {
  if (OTLP_BATCH.test(samples[0]!.toString('utf8', 0, 64).trimStart())) return 'OTLP batches';
  const resultKind = wholeResultKindOf(samples);
  if (resultKind) return resultKind;
  if (isOctetCounted(samples[0]!)) return 'octet counts';
  if (endsLinesWithReturn(samples)) return 'returns';
  return isOneArray(samples) ? 'array elements' : 'line feeds';
}
