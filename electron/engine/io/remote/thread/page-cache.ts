import { closeSync, readSync, writeSync } from 'node:fs';
import { KerfError } from '../../../../../shared/errors.ts';
import { PAGE_BYTES } from '../../bytes/remote-bytes.ts';
import { openPrivateFile } from '../../spool/private-file.ts';
import { spoolFolder } from '../../spool/spool-folder.ts';
import { sizeFromEnvironment } from '../../spool/spool-quota.ts';
import { describeFileError } from '../../system/file-errors.ts';

const DEFAULT_LIMIT_BYTES = 1e9;
/** The pages of the longest read must fit many times over. */
const MIN_PAGES = 512;

interface CachedPage {
  file: number;
  slot: number;
  /** Less than a page at the end of a file. */
  length: number;
}

/** The pages that were fetched, in one private file of bounded size. It evicts the least recently used. */
export class PageCache {
  /** The least recently used comes first. */
  readonly #pages = new Map<string, CachedPage>();
  #freeSlots: number[] = [];
  #slotCount = 0;
  #maxSlots = 0;
  #fd: number | null = null;

  /** How much of the page is there. Asking counts as a use. */
  lengthOf(file: number, page: number): number {
    const key = `${file} ${page}`;
    const cached = this.#pages.get(key);
    if (!cached) return 0;
    this.#pages.delete(key);
    this.#pages.set(key, cached);
    return cached.length;
  }

  /** Fills `into` from a page that has those bytes. */
  read(file: number, page: number, start: number, into: Uint8Array): void {
    const { slot } = this.#pages.get(`${file} ${page}`)!;
    readSync(this.#fd!, into, 0, into.length, slot * PAGE_BYTES + start);
  }

  write(file: number, page: number, bytes: Uint8Array): void {
    const key = `${file} ${page}`;
    const old = this.#pages.get(key);
    if (old && old.length >= bytes.length) return;
    try {
      const fd = (this.#fd ??= this.#create());
      const slot = old?.slot ?? this.#takeSlot();
      for (let done = 0; done < bytes.length;)
        done += writeSync(fd, bytes, done, bytes.length - done, slot * PAGE_BYTES + done);
      this.#pages.set(key, { file, slot, length: bytes.length });
    } catch (error) {
      if (error instanceof KerfError) throw error;
      const { message } = describeFileError(error, 'write', `the cache of remote files in ${spoolFolder()}`);
      throw new KerfError('failure', `${message} KERF_SPOOL_DIR sets its folder, and KERF_REMOTE_CACHE its size.`);
    }
  }

  forget(file: number): void {
    for (const [key, cached] of this.#pages) {
      if (cached.file !== file) continue;
      this.#pages.delete(key);
      this.#freeSlots.push(cached.slot);
    }
    if (this.#pages.size > 0 || this.#fd === null) return;
    closeSync(this.#fd);
    this.#fd = null;
    this.#freeSlots = [];
    this.#slotCount = 0;
  }

  #create(): number {
    const limit = sizeFromEnvironment('KERF_REMOTE_CACHE') ?? DEFAULT_LIMIT_BYTES;
    this.#maxSlots = Math.max(MIN_PAGES, Math.floor(limit / PAGE_BYTES));
    return openPrivateFile(spoolFolder());
  }

  #takeSlot(): number {
    if (this.#freeSlots.length > 0) return this.#freeSlots.pop()!;
    if (this.#slotCount < this.#maxSlots) return this.#slotCount++;
    const [key, { slot }] = this.#pages.entries().next().value!;
    this.#pages.delete(key);
    return slot;
  }
}
