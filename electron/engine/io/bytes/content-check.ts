// A file can be truncated and written again between any two reads, so its size proves nothing. Bytes that were read are
// trusted only if samples of the content, compared AFTER the read, are still as they were when the size was taken.
// File times are not used: they are coarse, and stale on network file systems.
import { readSync } from 'node:fs';
import { KerfError } from '../../../../shared/errors.ts';
import { describeFileError } from '../system/file-errors.ts';

export const HEAD_BYTES = 4096;
export const TAIL_BYTES = 256;
const SAMPLE_BYTES = 128;
/** Samples lie at doubling distances from the start, until they are this fraction of the file apart. */
const MAX_GAP_SHARE = 1 / 16;

/** A copy of a file's bytes from `offset`. */
export interface HeldBytes {
  offset: number;
  bytes: Uint8Array;
}

/**
 * A file's first bytes, some in between and its last, in ascending order. They share one array, as every task is sent a
 * copy.
 */
export interface ContentSamples {
  offsets: number[];
  /** Sample `n` is `bytes[bounds[n], bounds[n + 1])`. */
  bounds: number[];
  bytes: Uint8Array;
}

/**
 * The content that was opened is no longer in the file. A follow or a window then looks for a rotated copy; a command
 * fails.
 */
export class ContentChangedError extends KerfError {
  constructor(message: string) {
    super('failure', message);
  }
}

export const contentChanged = (path: string): ContentChangedError =>
  new ContentChangedError(
    `${path} was truncated or rewritten while it was being read, as happens when a log is rotated. ` +
      'Try again; if it was rotated, its old entries are in the rotated copy.',
  );

/** False if the file ends before `length` bytes. */
export function readExactly(
  fd: number,
  path: string,
  offset: number,
  into: Uint8Array,
  at: number,
  length: number,
): boolean {
  try {
    for (let done = 0, count; done < length; done += count) {
      count = readSync(fd, into, at + done, length - done, offset + done);
      if (count === 0) return false;
    }
    return true;
  } catch (error) {
    throw describeFileError(error, 'read', path);
  }
}

/** Samples the bytes from `start` up to `size`. */
export function sampleContent(fd: number, path: string, start: number, size: number): ContentSamples {
  function take(offset: number, length: number): HeldBytes {
    const bytes = new Uint8Array(length);
    if (!readExactly(fd, path, offset, bytes, 0, length)) throw contentChanged(path);
    return { offset, bytes };
  }
  const samples = [take(start, Math.min(HEAD_BYTES, size - start))];
  // Powers of two keep most samples in place as the file grows, and so in the page cache.
  const maxGap = Math.max(HEAD_BYTES, 2 ** Math.ceil(Math.log2((size - start) * MAX_GAP_SHARE)));
  const tailAt = Math.max(start + HEAD_BYTES, size - TAIL_BYTES);
  for (let at = 2 * HEAD_BYTES; start + at + SAMPLE_BYTES <= tailAt; at += Math.min(at, maxGap)) {
    const sample = take(start + at, SAMPLE_BYTES);
    // NULs may be space that a writer has preallocated, and will fill.
    if (!sample.bytes.includes(0)) samples.push(sample);
  }
  if (tailAt < size) samples.push(take(tailAt, size - tailAt));
  const bounds = [0];
  for (const { bytes } of samples) bounds.push(bounds.at(-1)! + bytes.length);
  return {
    offsets: samples.map(({ offset }) => offset),
    bounds,
    bytes: new Uint8Array(Buffer.concat(samples.map(({ bytes }) => bytes))),
  };
}

export const headSample = ({ offsets, bounds, bytes }: ContentSamples): HeldBytes => ({
  offset: offsets[0]!,
  bytes: bytes.subarray(0, bounds[1]),
});

const compared = Buffer.alloc(HEAD_BYTES);

/**
 * Throws unless the bytes just read from `[from, until)` can be trusted. A truncation takes the last sample with it,
 * whatever is written afterwards, and a writer that overwrites the file has passed one of those in or next to the range.
 */
export function checkContent(fd: number, path: string, samples: ContentSamples, from: number, until: number): void {
  const { offsets, bounds, bytes } = samples;
  for (let index = 0; index < offsets.length; index++) {
    const isLast = index === offsets.length - 1;
    const isNear = offsets[index + 1]! > from && (index === 0 || offsets[index - 1]! < until);
    if (!isLast && !isNear) continue;
    const length = bounds[index + 1]! - bounds[index]!;
    const isSame =
      readExactly(fd, path, offsets[index]!, compared, 0, length) &&
      compared.compare(bytes, bounds[index], bounds[index + 1], 0, length) === 0;
    if (!isSame) throw contentChanged(path);
  }
}
