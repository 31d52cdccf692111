import { createHash } from 'node:crypto';
import { closeSync, readSync, writeSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import type { Transform } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createBrotliDecompress, createUnzip } from 'node:zlib';
import { KerfError } from '../../../../../shared/errors.ts';
import { openPrivateFile } from '../../spool/private-file.ts';
import { spoolFolder } from '../../spool/spool-folder.ts';
import { SpoolQuota } from '../../spool/spool-quota.ts';
import { describeFileError, errorCode } from '../../system/file-errors.ts';

/** Zstandard needs none: it is recognised and decompressed later, as a file of that kind is. */
const DECODERS: Record<string, (() => Transform) | null> = {
  gzip: createUnzip,
  'x-gzip': createUnzip,
  deflate: createUnzip,
  br: createBrotliDecompress,
  zstd: null,
};

/** In the order in which they were applied. Some servers put a character set here, which encodes nothing. */
export const contentEncodingsOf = ({ headers }: Pick<IncomingMessage, 'headers'>): string[] =>
  (headers['content-encoding'] ?? '')
    .toLowerCase()
    .split(/[\s,]+/)
    .filter((name) => Object.hasOwn(DECODERS, name));

/** A private copy of a file that its server sends only whole, without its content encoding. */
export class DownloadedFile {
  size = 0;
  /** Of the content. Unlike an ETag, every file has one. */
  digest = '';

  readonly #fd: number;

  static async receive(reply: IncomingMessage, label: string, onActivity: () => void): Promise<DownloadedFile> {
    const folder = spoolFolder();
    const encodings = contentEncodingsOf(reply);
    const quota = new SpoolQuota(label, Number(reply.headers['content-length'] ?? Infinity));
    const hash = createHash('sha256');
    const writing = <T>(work: () => T): T => {
      try {
        return work();
      } catch (error) {
        throw describeFileError(error, 'write', `a copy of ${label} in ${folder}`);
      }
    };
    const file = new DownloadedFile(writing(() => openPrivateFile(folder)));
    async function store(chunks: AsyncIterable<Buffer>): Promise<void> {
      for await (const chunk of chunks) {
        onActivity();
        quota.reserve(chunk.length, folder);
        hash.update(chunk);
        writing(() => file.#append(chunk));
      }
    }
    try {
      const decoders = encodings.toReversed().flatMap((name) => DECODERS[name]?.() ?? []);
      await pipeline([reply, ...decoders, store] as NodeJS.ReadableStream[]);
    } catch (error) {
      file.close();
      if (!/^(Z_|ERR__ERROR|ERR_BROTLI)/.test(errorCode(error) ?? '')) throw error;
      const cause = `it is not valid ${encodings.join(', ')}, which the server says it is. Download it, and open that`;
      throw new KerfError('failure', `Cannot read ${label}: ${cause}.`);
    }
    file.digest = hash.digest('base64');
    return file;
  }

  private constructor(fd: number) {
    this.#fd = fd;
  }

  /** Fewer bytes at the end of the file. */
  read(offset: number, length: number): Buffer {
    const bytes = Buffer.alloc(length);
    return bytes.subarray(0, readSync(this.#fd, bytes, 0, length, offset));
  }

  close(): void {
    closeSync(this.#fd);
  }

  #append(bytes: Buffer): void {
    for (let done = 0; done < bytes.length;)
      done += writeSync(this.#fd, bytes, done, bytes.length - done, this.size + done);
    this.size += bytes.length;
  }
}
