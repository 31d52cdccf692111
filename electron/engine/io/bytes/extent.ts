import { MAPPING_DONE, MAPPING_FAULT, addon } from './addon.ts';
import { checkContent, contentChanged, readExactly, type ContentSamples, type HeldBytes } from './content-check.ts';
import { thresholds } from './thresholds.ts';

/** The bytes of an open file from `start` up to `size`. */
export interface Extent {
  /** All threads share descriptors. The thread that owns the file asks for it each time, since it may be parked. */
  fd: number | (() => number);
  /** Tells this opening of a file from all others, as a descriptor's number does not. */
  serial: number;
  start: number;
  size: number;
  /** For messages. */
  path: string;
  /** What the file held when its size was taken. Every read is checked against them. A spool, which only grows, has none. */
  samples?: ContentSamples;
  /** Copies that are read in place of the file. */
  held?: HeldBytes[];
  /** Whether what is read from the file is added to `held`. */
  holdsReads?: boolean;
}

export const descriptorOf = ({ fd }: Extent): number => (typeof fd === 'number' ? fd : fd());

function checkRead(extent: Extent, from: number, until: number): void {
  if (extent.samples) checkContent(descriptorOf(extent), extent.path, extent.samples, from, until);
}

/** The copy in memory that has all of `[from, until)`, if any. */
export const heldCopyOf = ({ held }: Extent, from: number, until: number): HeldBytes | undefined =>
  held?.find(({ offset, bytes }) => from >= offset && until <= offset + bytes.length);

/** A file that this thread reads through the addon, which may map it up to `until`. The work ends at `horizon`. */
export interface LongRead {
  fd: number;
  until: number;
  horizon: number;
}

let longRead: LongRead | null = null;

export const currentLongRead = (): LongRead | null => longRead;

/**
 * Runs work that reads much of `[from, horizon)`. Where the file system allows, the addon maps the file.
 * What the addon reads is checked once, at the end, so the work must let nothing out but its result.
 */
export function asLongRead<T>(extent: Extent, work: () => T, horizon = extent.size, from = 0): T {
  const native = addon();
  const until = extent.size - thresholds.unmappedTailBytes;
  if (!native || until <= 0 || extent.held || !native.suitsMapping(descriptorOf(extent))) return work();
  longRead = { fd: descriptorOf(extent), until, horizon };
  try {
    return work();
  } finally {
    longRead = null;
    native.releaseMapping();
    // Also when the work has failed, since a change of content is then the likely cause.
    checkRead(extent, from, horizon);
  }
}

/** Reads exactly `length` bytes, which lie within the extent, or throws if the file no longer holds what it did. */
export function readBytes(extent: Extent, offset: number, into: Uint8Array, at: number, length: number): void {
  const held = extent.held && heldCopyOf(extent, offset, offset + length);
  if (held) return into.set(held.bytes.subarray(offset - held.offset, offset - held.offset + length), at);
  if (length === 0) return;
  const fd = descriptorOf(extent);
  if (longRead?.fd === fd && length >= thresholds.minMappedReadBytes && offset + length <= longRead.until) {
    const result = addon()!.copyFromFile(fd, longRead.until, offset, length, into, at);
    if (result === MAPPING_DONE) return;
    // After a fault the plain read below tells a truncation from a failing disk.
    if (result !== MAPPING_FAULT) longRead = null;
  }
  if (!readExactly(fd, extent.path, offset, into, at, length)) throw contentChanged(extent.path);
  if (longRead?.fd !== fd) checkRead(extent, offset, offset + length);
  if (extent.holdsReads) extent.held?.push({ offset, bytes: new Uint8Array(into.subarray(at, at + length)) });
}

/** The first offset from `offset` on that may hold anything but NUL, as far as the system tells without a read. */
export const startOfData = (extent: Extent, offset: number): number =>
  extent.held ? offset : Math.min(extent.size, addon()?.startOfData(descriptorOf(extent), offset) ?? offset);

export function readRange(extent: Extent, from: number, until: number): Uint8Array {
  const bytes = new Uint8Array(Math.max(0, Math.min(until, extent.size) - from));
  readBytes(extent, from, bytes, 0, bytes.length);
  return bytes;
}

const CHUNK_BYTES = 256 * 1024;

/** The range in pieces. Each is void once the next is asked for. */
export function* chunksOf(extent: Extent, from: number, until: number): Generator<Uint8Array> {
  const buffer = new Uint8Array(Math.max(0, Math.min(CHUNK_BYTES, until - from)));
  for (let offset = from; offset < until; offset += buffer.length) {
    const length = Math.min(buffer.length, until - offset);
    readBytes(extent, offset, buffer, 0, length);
    yield buffer.subarray(0, length);
  }
}
