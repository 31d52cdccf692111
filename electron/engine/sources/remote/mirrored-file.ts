import { writeSync, type Stats } from 'node:fs';
import { KerfError } from '../../../../shared/errors.ts';
import { OpenFile } from '../../io/bytes/open-file.ts';
import type { RemoteChange } from '../../io/remote/base/protocol.ts';
import { openPrivateFile } from '../../io/spool/private-file.ts';
import { spoolFolder } from '../../io/spool/spool-folder.ts';
import { SpoolQuota } from '../../io/spool/spool-quota.ts';
import { describeFileError } from '../../io/system/file-errors.ts';
import type { RemoteFile } from './remote-file.ts';

const CHUNK_BYTES = 1024 * 1024;
const CHUNKS_AHEAD = 6;

/** A private copy of a remote file that can only be read whole, as a compressed one. It has that file's stats. */
export class MirroredFile extends OpenFile {
  readonly original: RemoteFile;

  readonly #folder: string;
  readonly #quota: SpoolQuota;
  #ownStats: Stats;
  #size = 0;
  #users = 1;

  /** Takes ownership of the original. */
  constructor(original: RemoteFile, folder = spoolFolder()) {
    const { label } = original.extent.byteSource;
    super(label, openPrivateFile(folder));
    this.original = original;
    this.#folder = folder;
    this.#quota = new SpoolQuota(label);
    this.#ownStats = this.stats;
  }

  /** Copies what it lacks of the original's first `size` bytes. */
  async fill(size: number, signal?: AbortSignal): Promise<void> {
    const arriving: Promise<Uint8Array>[] = [];
    for (let from = this.#size; this.#size < size;) {
      for (; from < size && arriving.length < CHUNKS_AHEAD; from += CHUNK_BYTES) {
        arriving.push(this.original.download({ from, until: Math.min(size, from + CHUNK_BYTES) }, signal));
        // Its failure is thrown when it is awaited; until then it must not count as unhandled.
        arriving.at(-1)!.catch(() => {});
      }
      this.#append(await arriving.shift()!);
    }
  }

  override refresh(): RemoteChange {
    if (this.original.refresh() === 'rewritten') return 'rewritten';
    this.stats = this.#ownStats;
    const change = super.refresh();
    this.#ownStats = this.stats;
    this.stats = this.original.stats;
    return change;
  }

  override retain(): this {
    this.#users++;
    return super.retain();
  }

  override release(): void {
    super.release();
    if (--this.#users === 0) this.original.release();
  }

  #append(bytes: Uint8Array): void {
    try {
      this.#quota.reserve(bytes.length, this.#folder);
      for (let done = 0; done < bytes.length;)
        done += writeSync(this.descriptor(), bytes, done, bytes.length - done, this.#size + done);
      this.#size += bytes.length;
    } catch (error) {
      if (error instanceof KerfError) throw error;
      throw describeFileError(error, 'write', `a copy of ${this.extent.byteSource.label} in ${this.#folder}`);
    }
  }
}
