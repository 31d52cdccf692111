import type { ByteSource, LongRead } from './byte-source.ts';
import type { HeldBytes } from './content-check.ts';

/** The part of a byte source that holds a log's text: from `start` up to `size`. */
export interface Extent {
  byteSource: ByteSource;
  start: number;
  size: number;
  /** Copies in memory, which are read instead of the byte source. */
  held?: HeldBytes[];
  /** Whether what is read from the byte source is added to `held`. */
  holdsReads?: boolean;
}

export const wholeExtent = (byteSource: ByteSource): Extent => ({ byteSource, start: 0, size: byteSource.size });

/** The copy in memory that has all of `[from, until)`, if any. */
export const heldCopyOf = ({ held }: Extent, from: number, until: number): HeldBytes | undefined =>
  held?.find(({ offset, bytes }) => from >= offset && until <= offset + bytes.length);

let longRead: LongRead | null = null;

/** Set while this thread runs the work of `asLongRead`, if the byte source offers one. */
export const currentLongRead = (): LongRead | null => longRead;

/**
 * Runs work that reads much of `[from, until)`. Its reads may be checked only at the end, so it must have no effect
 * but its result.
 */
export function asLongRead<T>(extent: Extent, work: () => T, from = 0, until = extent.size): T {
  const read = extent.held ? null : extent.byteSource.beginLongRead?.(from, until, extent.size);
  if (!read) return work();
  longRead = read;
  try {
    return work();
  } finally {
    longRead = null;
    // Also when the work has failed, since a change of content is then the likely cause.
    read.end();
  }
}

/** Reads exactly `length` bytes, which lie within the extent, or throws if the content has changed. */
export function readBytes(extent: Extent, offset: number, into: Uint8Array, at: number, length: number): void {
  const held = extent.held && heldCopyOf(extent, offset, offset + length);
  if (held) return into.set(held.bytes.subarray(offset - held.offset, offset - held.offset + length), at);
  if (length === 0) return;
  extent.byteSource.read(offset, into, at, length);
  if (extent.holdsReads) extent.held?.push({ offset, bytes: new Uint8Array(into.subarray(at, at + length)) });
}

/** The first offset from `offset` on that may hold anything but NUL, as far as is known without a read. */
export const startOfData = (extent: Extent, offset: number): number =>
  extent.held ? offset : Math.min(extent.size, extent.byteSource.startOfData?.(offset) ?? offset);

export function readRange(extent: Extent, from: number, until: number): Uint8Array {
  const bytes = new Uint8Array(Math.max(0, Math.min(until, extent.size) - from));
  readBytes(extent, from, bytes, 0, bytes.length);
  return bytes;
}

const CHUNK_BYTES = 256 * 1024;

/** The range in chunks. They share one buffer, so each is valid only until the next is requested. */
export function* chunksOf(extent: Extent, from: number, until: number): Generator<Uint8Array> {
  const buffer = new Uint8Array(Math.max(0, Math.min(CHUNK_BYTES, until - from)));
  for (let offset = from; offset < until; offset += buffer.length) {
    const length = Math.min(buffer.length, until - offset);
    readBytes(extent, offset, buffer, 0, length);
    yield buffer.subarray(0, length);
  }
}
