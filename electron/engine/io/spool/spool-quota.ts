import { statfsSync } from 'node:fs';
import { KerfError } from '../../../../shared/errors.ts';
import { describeBytes } from '../../../../shared/text/describe-bytes.ts';

/** This much of the disk is left free, or a twentieth of a small disk. */
const RESERVE_BYTES = 1e9;
const DISK_CHECK_INTERVAL_BYTES = 8 * 1024 * 1024;
/** A file that decompresses to more than both of these is taken for an archive bomb. */
const ALWAYS_ALLOWED_BYTES = 4e9;
const MAX_COMPRESSION_RATIO = 1000;
/** Bytes pass through several layers, and NULs and binary members are never spooled. */
const MAX_DECOMPRESSED_PER_SPOOLED_BYTE = 10;

/** The bytes that an environment variable gives, as in `500MB`. */
export function sizeFromEnvironment(name: string): number | null {
  const text = process.env[name];
  if (!text) return null;
  const [, amount, unit] = /^(\d+(?:\.\d+)?) ?([kmgt]?)b?$/i.exec(text) ?? [];
  if (amount === undefined)
    throw new KerfError('usage', `${name} is "${text}", which is not a size. Write it like 500MB or 20GB.`);
  return Number(amount) * 1000 ** ['', 'k', 'm', 'g', 't'].indexOf(unit!.toLowerCase());
}

function spareBytesIn(folder: string): number {
  const { bavail, blocks, bsize } = statfsSync(folder);
  // Some network and user-space file systems report no size at all.
  return blocks > 0 ? bavail * bsize - Math.min(RESERVE_BYTES, (blocks * bsize) / 20) : Infinity;
}

/** How much the spools of one path may hold between them. */
export class SpoolQuota {
  readonly #label: string;
  readonly #limit: number;
  #decompressibleBytes: number;
  #used = 0;
  #nextDiskCheck = 0;

  /** Without `compressedBytes`, as for a source that may grow for ever, only the disk and the user's limit bound it. */
  constructor(label: string, compressedBytes = Infinity) {
    this.#label = label;
    const defaultLimit = Math.max(ALWAYS_ALLOWED_BYTES, compressedBytes * MAX_COMPRESSION_RATIO);
    this.#limit = sizeFromEnvironment('KERF_SPOOL_LIMIT') ?? defaultLimit;
    this.#decompressibleBytes = MAX_DECOMPRESSED_PER_SPOOLED_BYTE * Math.max(this.#limit, defaultLimit);
  }

  /** Whether so many bytes would fit, as far as can be told in advance. */
  hasRoomFor(bytes: number, folder: string): boolean {
    try {
      return bytes <= Math.min(this.#limit, spareBytesIn(folder));
    } catch {
      // The first write reports what is wrong with the folder.
      return true;
    }
  }

  /** Counts bytes that are decompressed, whether or not they are kept, so that a bomb of NULs ends too. */
  countDecompressed(bytes: number): void {
    this.#decompressibleBytes -= bytes;
    if (this.#decompressibleBytes < 0)
      throw this.#stopped('it expands like an archive bomb. If you trust the file, set KERF_SPOOL_LIMIT higher');
  }

  /** Throws unless so many more bytes may be written in the folder. */
  reserve(bytes: number, folder: string): void {
    if (this.#used + bytes > this.#limit) {
      throw this.#stopped(
        `it would pass the spool limit of ${describeBytes(this.#limit)}. If you trust the file, set KERF_SPOOL_LIMIT higher`,
      );
    }
    if (this.#used + bytes > this.#nextDiskCheck) {
      const spare = spareBytesIn(folder);
      if (spare < bytes) {
        throw this.#stopped(
          `the disk of ${folder} is nearly full. Free some space, or set KERF_SPOOL_DIR to a folder on another disk`,
        );
      }
      this.#nextDiskCheck = this.#used + (spare < Infinity ? Math.min(spare, DISK_CHECK_INTERVAL_BYTES) : Infinity);
    }
    this.#used += bytes;
  }

  #stopped(cause: string): KerfError {
    return new KerfError('failure', `Stopped reading ${this.#label} after ${describeBytes(this.#used)}: ${cause}.`);
  }
}
