import { writeSync } from 'node:fs';
import { cancelledError, KerfError } from '../../../../shared/errors.ts';
import { describeFileError } from '../system/file-errors.ts';
import type { Extent } from '../bytes/extent.ts';
import { OpenFile } from '../bytes/open-file.ts';
import { openPrivateFile } from './private-file.ts';
import type { SpoolQuota } from './spool-quota.ts';
import { spoolFolder } from './spool-folder.ts';
import type { TextStore } from './text-store.ts';

/**
 * A file that holds text which cannot be read in place. It is unlinked before the first byte is written, so
 * nobody else can open it, and the system frees it however the process ends.
 */
export class Spool implements TextStore {
  /** Sees what has been appended once it is refreshed. */
  readonly file: OpenFile;
  size = 0;
  isClosed = false;

  readonly #folder = spoolFolder();
  readonly #label: string;
  readonly #quota: SpoolQuota;

  /** `label` is for messages only: no name from outside ever reaches the file system. */
  constructor(label: string, quota: SpoolQuota) {
    this.#label = label;
    this.#quota = quota;
    try {
      this.file = new OpenFile(label, openPrivateFile(this.#folder));
    } catch (error) {
      throw this.#describe(error);
    }
  }

  get extent(): Extent {
    return { ...this.file.extent, size: this.size };
  }

  append(bytes: Uint8Array): void {
    if (this.isClosed) throw cancelledError();
    try {
      this.#quota.reserve(bytes.length, this.#folder);
      for (let done = 0; done < bytes.length;) {
        const count = writeSync(this.file.descriptor(), bytes, done, bytes.length - done, this.size);
        done += count;
        this.size += count;
      }
    } catch (error) {
      throw this.#describe(error);
    }
  }

  close(): void {
    if (!this.isClosed) this.file.release();
    this.isClosed = true;
  }

  #describe(error: unknown): KerfError {
    if (error instanceof KerfError) return error;
    const { message } = describeFileError(error, 'write', `a spool for ${this.#label} in ${this.#folder}`);
    return new KerfError('failure', `${message} KERF_SPOOL_DIR sets the folder for spools.`);
  }
}
