import type { Stats } from 'node:fs';
import { basename } from 'node:path';
import { readRange } from '../bytes/extent.ts';
import { asBuffer } from '../bytes/kernels.ts';
import type { Intake } from '../source/intake.ts';
import type { OpenFile } from '../source/open-file.ts';
import type { Origin } from '../source/origin.ts';
import { alignedStart, type Encoding } from '../source/sniff-text.ts';
import { Allowance } from './allowance.ts';
import type { Converter } from './convert-text.ts';
import { Spool } from './spool.ts';

export { converterFor } from './convert-text.ts';

/** How much is converted before the event loop gets a turn. */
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
  readonly #intake: Intake;
  readonly #spool: Spool;
  #offset: number;
  #next: NodeJS.Immediate | undefined;
  #error: Error | null = null;

  /** Owns `original` from here on. */
  constructor(original: OpenFile, encoding: Encoding, convert: Converter, intake: Intake) {
    this.path = this.label = intake.path;
    this.name = basename(intake.path);
    this.encoding = encoding;
    this.#original = original;
    this.#convert = convert;
    this.#intake = intake;
    this.#offset = alignedStart(original.extent);
    this.#spool = new Spool(this.label, new Allowance(this.label));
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
    if (own === 'same' && this.#error && this.#error !== this.#intake.error) throw this.#error;
    return own;
  }

  close(): void {
    clearImmediate(this.#next);
    this.#spool.close();
    this.#original.release();
  }

  #convertChunk(): void {
    this.#next = undefined;
    if (this.#intake.signal.aborted) return;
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
    if (this.isFilling) this.#intake.advance(this.#offset / extent.size);
    else this.#intake.finish(this.#error);
  }
}
