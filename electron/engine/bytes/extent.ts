import { fstatSync, readSync } from 'node:fs';
import { KerfError } from '../../../shared/errors.ts';
import { describeFileError } from '../file-errors.ts';
import { MAPPING_DONE, MAPPING_FAULT, addon } from './addon.ts';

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
  /** A copy of the bytes from `offset`, which is read in place of the file. */
  held?: { offset: number; bytes: Uint8Array };
}

export const descriptorOf = ({ fd }: Extent): number => (typeof fd === 'number' ? fd : fd());

export class ShrankError extends KerfError {
  constructor({ path }: Extent) {
    super('failure', `${path} got shorter while it was being read, as happens when a log is rotated. Try again.`);
  }
}

/** A file that this thread reads through the addon, which may map it up to `until`. The work ends at `horizon`. */
export interface LongRead {
  fd: number;
  until: number;
  horizon: number;
}

let longRead: LongRead | null = null;

export const currentLongRead = (): LongRead | null => longRead;

/** A writer may be busy at the end of a file, and small files gain nothing from a mapping. */
export const UNMAPPED_TAIL = 1024 * 1024;
/** A shorter read would fault in more pages than it wants. */
const LEAST_MAPPED_READ = 16 * 1024;

/** Runs work that reads much of one file. Where the file system allows, the addon maps it if that proves faster. */
export function asLongRead<T>(extent: Extent, work: () => T, horizon = extent.size): T {
  const native = addon();
  if (!native || extent.size <= UNMAPPED_TAIL || extent.held || !native.suitsMapping(descriptorOf(extent)))
    return work();
  longRead = { fd: descriptorOf(extent), until: extent.size - UNMAPPED_TAIL, horizon };
  try {
    const result = work();
    // What is cut from the last page that remains reads as zeros, with no fault.
    if (fstatSync(descriptorOf(extent)).size < extent.size) throw new ShrankError(extent);
    return result;
  } finally {
    longRead = null;
    native.releaseMapping();
  }
}

/** Reads exactly `length` bytes, which lie within the extent. */
export function readBytes(extent: Extent, offset: number, into: Uint8Array, at: number, length: number): void {
  const { held } = extent;
  if (held && offset >= held.offset && offset + length <= held.offset + held.bytes.length) {
    return into.set(held.bytes.subarray(offset - held.offset, offset - held.offset + length), at);
  }
  if (length === 0) return;
  const fd = descriptorOf(extent);
  if (longRead?.fd === fd && length >= LEAST_MAPPED_READ && offset + length <= longRead.until) {
    const result = addon()!.copyFromFile(fd, longRead.until, offset, length, into, at);
    if (result === MAPPING_DONE) return;
    // After a fault the plain read below tells a truncation from a failing disk.
    if (result !== MAPPING_FAULT) longRead = null;
  }
  for (let done = 0; done < length;) {
    let count: number;
    try {
      count = readSync(fd, into, at + done, length - done, offset + done);
    } catch (error) {
      throw describeFileError(error, 'read', extent.path);
    }
    if (count === 0) throw new ShrankError(extent);
    done += count;
  }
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
