import { closeSync, type Stats } from 'node:fs';
import { KerfError, cancelledError } from '../../../../shared/errors.ts';
import { detectBinaryLog } from './binary-log-signature.ts';
import { nextByteSourceId } from './byte-source.ts';
import { ContentChangedError, contentChanged, sampleContent } from './content-check.ts';
import { chunksOf, readRange, startOfData, wholeExtent, type Extent } from './extent.ts';
import { FileBytes, openForReading, type DescriptorOwner } from './file-bytes.ts';
import { endOfNuls } from './holes.ts';
import type { LogFile } from './log-file.ts';
import { describeFileError, errorCode } from '../system/file-errors.ts';
import { noteClosed, noteOpen } from './descriptor-budget.ts';
import { isSameFile, statsAt, statsOf } from '../system/file-identity.ts';
import { fingerprintOf, type Fingerprint } from './fingerprint.ts';

/** A file is sampled again if it is truncated just as it is opened. */
const MAX_OPEN_ATTEMPTS = 3;
/** File times are this coarse on some systems, so a change that follows another within it may leave them as they are. */
const TIME_RESOLUTION_MILLISECONDS = 2000;
/** An append changes a file's time before its size, though by less than this. */
const APPEND_MILLISECONDS = 400;

/** Truncating a file under a writer that keeps its position leaves a hole of NULs in front. */
function endOfLeadingNuls(extent: Extent): number {
  let offset = extent.start;
  if (readRange(extent, offset, offset + 1)[0] !== 0) return offset;
  offset = startOfData(extent, offset);
  for (const chunk of chunksOf(extent, offset, extent.size)) {
    const nuls = endOfNuls(chunk, 0, chunk.length);
    offset += nuls;
    if (nuls < chunk.length) break;
  }
  return offset;
}

/**
 * A log's file, held open for reading only. It stays the same file when its name is given to another. When more files
 * are open than the system allows, those used longest ago are parked: closed, and opened again by name when needed.
 */
export class OpenFile implements LogFile, DescriptorOwner {
  extent!: Extent & { byteSource: FileBytes };
  stats: Stats;
  fingerprint!: Fingerprint;
  /** Where it was last seen; null for a file with no name, which cannot be parked. */
  location: string | null;
  seenAt = Date.now();

  /** Null while parked, and once closed. */
  #fd: number | null = null;
  #users = 1;
  #pins = 0;
  /** When the content was last found intact. */
  #checkedAt = Date.now();
  #isLost = false;
  /** When it was seen to have a new modification time but no new bytes, unless it has grown since. */
  #modifiedInPlaceAt = Infinity;

  /** Given a descriptor, it takes that over, and `path` is only for messages. */
  constructor(path: string, fd?: number) {
    this.location = fd === undefined ? path : null;
    try {
      this.#fd = fd ?? openForReading(path);
      this.stats = statsOf(this.#fd);
      if (!this.stats.isFile()) {
        const kind = this.stats.isDirectory() ? 'a folder' : 'not a regular file';
        throw new KerfError('failure', `Cannot read ${path}: it is ${kind}. Name a log file.`);
      }
      this.#takeContent(path);
    } catch (error) {
      this.#close();
      throw describeFileError(error, 'read', path);
    }
  }

  get mayHaveBeenEdited(): boolean {
    return this.#modifiedInPlaceAt < Infinity;
  }

  isIntact(): boolean {
    try {
      this.extent.byteSource.check(0, this.extent.size);
      return true;
    } catch {
      return false;
    }
  }

  /**
   * Checks the file for changes. After `rewritten`, what was read of it is no longer valid, and `extent` stays as it
   * was.
   */
  refresh(): 'same' | 'grew' | 'rewritten' {
    this.seenAt = Date.now();
    const stats = this.#fd === null ? statsAt(this.location ?? '') : statsOf(this.#fd);
    if (!stats || !isSameFile(stats, this.stats) || stats.size < this.extent.size) return 'rewritten';
    const isUntouched = stats.size === this.extent.size && stats.ctimeMs === this.stats.ctimeMs;
    if (isUntouched && Math.abs(this.#checkedAt - stats.ctimeMs) > TIME_RESOLUTION_MILLISECONDS) return 'same';
    try {
      const extent =
        stats.size === this.extent.size
          ? this.extent
          : this.#snapshot(this.extent.byteSource, this.extent.start, stats.size);
      // Taken before the check, so that it cannot be of content that replaced the old meanwhile.
      const fingerprint = extent === this.extent ? this.fingerprint : fingerprintOf(extent);
      if (!this.isIntact()) return 'rewritten';
      if (stats.size > this.extent.size) this.#modifiedInPlaceAt = Infinity;
      else if (stats.mtimeMs !== this.stats.mtimeMs)
        this.#modifiedInPlaceAt = Math.min(this.#modifiedInPlaceAt, this.seenAt);
      this.stats = stats;
      this.#checkedAt = this.seenAt;
      if (stats.size === this.extent.size) return 'same';
      [this.extent, this.fingerprint] = [extent, fingerprint];
      return 'grew';
    } catch {
      return 'rewritten';
    }
  }

  /** An edit between the samples shows only in the modification time, and so does `touch`. */
  isModifiedInPlace(): boolean {
    if (this.location === null) return false;
    const stats = this.#fd === null ? statsAt(this.location) : statsOf(this.#fd);
    return isSameFile(stats, this.stats) && stats!.size === this.stats.size && stats!.mtimeMs !== this.stats.mtimeMs;
  }

  /** The new id keeps caches of the old bytes out of use. */
  takeModificationInPlace(): boolean {
    if (this.location === null || this.seenAt - this.#modifiedInPlaceAt < APPEND_MILLISECONDS) return false;
    this.#modifiedInPlaceAt = Infinity;
    this.extent = {
      ...this.extent,
      byteSource: new FileBytes(this, { ...this.extent.byteSource, id: nextByteSourceId() }),
    };
    return true;
  }

  markLost(): void {
    this.#isLost = true;
  }

  async holding<T>(work: () => Promise<T>): Promise<T> {
    this.retain();
    try {
      return await work();
    } finally {
      this.release();
    }
  }

  retain(): this {
    this.#users++;
    return this;
  }

  /** Called once by whoever opened or retained it. */
  release(): void {
    if (--this.#users === 0) this.#close();
  }

  /** Valid only until the next file is used, which may park this one. */
  descriptor(): number {
    if (this.#fd === null) this.#fd = this.#reopen();
    if (this.location !== null) noteOpen(this);
    return this.#fd;
  }

  /** A descriptor that stays valid until `unpin`, for another thread. */
  pin(): number {
    const fd = this.descriptor();
    this.#pins++;
    return fd;
  }

  unpin(): void {
    this.#pins--;
  }

  park(): boolean {
    if (this.#pins > 0) return false;
    this.#close();
    return true;
  }

  #takeContent(path: string, attempt = 1): void {
    try {
      this.extent = this.#snapshot({ id: nextByteSourceId(), label: path }, null, this.stats.size);
      this.fingerprint = fingerprintOf(this.extent);
    } catch (error) {
      if (!(error instanceof ContentChangedError) || attempt === MAX_OPEN_ATTEMPTS) throw error;
      this.stats = statsOf(this.descriptor());
      this.#takeContent(path, attempt + 1);
    }
  }

  /** The file's first `size` bytes. `knownStart` is where its text started in the snapshot before, if there was one. */
  #snapshot({ id, label }: { id: number; label: string }, knownStart: number | null, size: number): OpenFile['extent'] {
    const isSpool = this.location === null;
    const unchecked = new FileBytes(this, { id, label, size });
    const hasText = knownStart !== null && (isSpool || knownStart < this.extent.size);
    const start = hasText ? knownStart : endOfLeadingNuls({ ...wholeExtent(unchecked), start: knownStart ?? 0 });
    if (isSpool) return { byteSource: unchecked, start, size };
    const samples = sampleContent(this.descriptor(), label, start, size);
    // The start was found past all NULs, so a NUL there now comes from a truncation since.
    if (samples.bytes[0] === 0) throw contentChanged(label);
    // A binary log's writer updates it in place, so its reader has other ways to tell that it was replaced.
    if (detectBinaryLog(samples.bytes)) return { byteSource: unchecked, start, size };
    return { byteSource: new FileBytes(this, { id, label, size, samples }), start, size };
  }

  #close(): void {
    if (this.#fd !== null) closeSync(this.#fd);
    this.#fd = null;
    noteClosed(this);
  }

  #reopen(): number {
    if (this.#users <= 0 && this.#isLost) throw contentChanged(this.extent.byteSource.label);
    if (this.#users <= 0 || this.location === null) throw cancelledError();
    let fd: number;
    try {
      fd = openForReading(this.location);
    } catch (error) {
      if (errorCode(error) !== 'ENOENT') throw describeFileError(error, 'read', this.location);
      throw new ContentChangedError(`${this.location} was moved or removed while it was being read. Try again.`);
    }
    if (isSameFile(statsOf(fd), this.stats)) return fd;
    closeSync(fd);
    throw new ContentChangedError(`${this.location} was replaced while it was being read. Try again.`);
  }
}
