import { readSync, type Stats } from 'node:fs';
import type { OpenFile } from '../../io/bytes/open-file.ts';
import { describeFileError } from '../../io/system/file-errors.ts';
import { statsOf } from '../../io/system/file-identity.ts';

/** Reads a file with no check that it is unchanged: the writers of binary logs update headers and indexes in place. */
export class BinaryFile {
  stats: Stats;

  readonly #file: OpenFile;

  constructor(file: OpenFile) {
    this.#file = file;
    this.stats = file.stats;
  }

  refresh(): void {
    this.stats = statsOf(this.#file.descriptor());
  }

  /** Fewer bytes than `length` only if the file ends. */
  read(offset: number, length: number): Buffer {
    return this.readInto(Buffer.allocUnsafe(length), offset);
  }

  /** Returns the part of the buffer that was filled. */
  readInto(buffer: Buffer, offset: number): Buffer {
    const fd = this.#file.descriptor();
    let done = 0;
    try {
      for (let count = -1; count !== 0 && done < buffer.length; done += count)
        count = readSync(fd, buffer, done, buffer.length - done, offset + done);
    } catch (error) {
      throw describeFileError(error, 'read', this.#file.extent.byteSource.label);
    }
    return done === buffer.length ? buffer : buffer.subarray(0, done);
  }
}

/** Exact up to 2^53, which no valid offset, size or count reaches. */
export const readUint64 = (bytes: Buffer, at: number): number =>
  bytes.readUInt32LE(at) + bytes.readUInt32LE(at + 4) * 2 ** 32;
