import type { Stats } from 'node:fs';
import { basename } from 'node:path';
import { readRange } from '../../io/bytes/extent.ts';
import { asBuffer } from '../../io/bytes/kernels.ts';
import type { OpenedInput } from './opened-input.ts';
import type { OpenFile } from '../../io/bytes/open-file.ts';
import type { Origin } from '../../core/source/origin.ts';
import { alignedStart, type Encoding } from '../../io/encoding/sniff-text.ts';
import { SpoolQuota } from '../../io/spool/spool-quota.ts';
import type { Converter } from '../../io/encoding/convert-text.ts';
import { Spool } from '../../io/spool/spool.ts';

export { converterFor } from '../../io/encoding/convert-text.ts';

/** How much is converted before yielding to the event loop. */
const CHUNK_BYTES = 1024 * 1024;

/** A text file that is read through a converted copy, which keeps up with it as it grows. */
export class ConvertedFile implements Origin {
  readonly path: string;
  readonly name: string;
  readonly label: string;
  readonly file: OpenFile;
  readonly encoding: Encoding;
  isFilling = true;

  readonly #original: OpenFile;
  readonly #convert: Converter;
  readonly #input: OpenedInput;
  readonly #spool: Spool;
  #offset: number;
  #next: NodeJS.Immediate | undefined;
  #error: Error | null = null;

  /** Owns `original` from here on. */
  constructor(original: OpenFile, encoding: Encoding, convert: Converter, input: OpenedInput) {
    this.path = this.label = input.path;
    this.name = basename(input.path);
    this.encoding = encoding;
    this.#original = original;
    this.#convert = convert;
    this.#input = input;
    this.#offset = alignedStart(original.extent);
    this.#spool = new Spool(this.label, new SpoolQuota(this.label));
    this.file = this.#spool.file;
    this.#convertChunk();
    this.file.refresh();
  }

  get stats(): Stats {
    return this.#original.stats;
  }

  get modified(): number {
    return this.stats.mtimeMs;
  }

  refresh(): ReturnType<Origin['refresh']> {
    const change = this.#original.refresh();
    if (change === 'rewritten') return change;
    if (change === 'grew' && !this.#next && !this.#error) this.#convertChunk();
    const own = this.file.refresh();
    // The opened input reports what went wrong before the copy first caught up.
    if (own === 'same' && this.#error && this.#error !== this.#input.error) throw this.#error;
    return own;
  }

  close(): void {
    clearImmediate(this.#next);
    this.#spool.close();
    this.#original.release();
  }

  #convertChunk(): void {
    this.#next = undefined;
    if (this.#input.signal.aborted) return;
    const { extent } = this.#original;
    try {
      const bytes = asBuffer(readRange(extent, this.#offset, this.#offset + CHUNK_BYTES));
      this.#offset += bytes.length;
      this.#spool.append(this.#convert(bytes));
    } catch (error) {
      this.#error = error as Error;
    }
    if (this.#offset < extent.size && !this.#error) this.#next = setImmediate(() => this.#convertChunk());
    if (!this.isFilling) return;
    this.isFilling = this.#next !== undefined;
    if (this.isFilling) this.#input.advance(this.#offset / extent.size);
    else this.#input.finish(this.#error);
  }
}
