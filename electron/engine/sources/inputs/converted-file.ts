import type { Stats } from 'node:fs';
import { basename } from 'node:path';
import type { Origin } from '../../core/source/origin.ts';
import type { InputFile } from '../../io/bytes/log-file.ts';
import type { OpenFile } from '../../io/bytes/open-file.ts';
import type { Encoding } from '../../io/encoding/sniff-text.ts';
import { SpoolQuota } from '../../io/spool/spool-quota.ts';
import { Spool } from '../../io/spool/spool.ts';
import type { OpenedInput } from './opened-input.ts';

/** Turns a file into lines of text, a step at a time. */
export interface Conversion {
  readonly stats: Stats;
  readonly isAtEnd: boolean;
  /** From 0 to 1. */
  readonly progress: number;
  /** The next text. The event loop runs between calls. */
  read(): Uint8Array;
  /** Looks for changes to the file. */
  refresh(): ReturnType<Origin['refresh']>;
  /** Called each time the copy has caught up. `foundNothing` if it is the first time and the copy is empty. */
  onCaughtUp?(foundNothing: boolean): void;
}

/** A file that is read through a converted copy, which keeps up with it as it grows. */
export class ConvertedFile implements Origin {
  readonly path: string;
  readonly name: string;
  readonly label: string;
  readonly file: OpenFile;
  readonly encoding: Encoding;
  isFilling = true;

  readonly #original: InputFile;
  readonly #conversion: Conversion;
  readonly #input: OpenedInput;
  readonly #spool: Spool;
  #next: NodeJS.Immediate | undefined;
  #error: Error | null = null;
  #isRewritten = false;

  /** Owns `original` from here on. */
  constructor(original: InputFile, encoding: Encoding, conversion: Conversion, input: OpenedInput) {
    this.path = this.label = input.path;
    this.name = basename(input.path);
    this.encoding = encoding;
    this.#original = original;
    this.#conversion = conversion;
    this.#input = input;
    this.#spool = new Spool(this.label, new SpoolQuota(this.label));
    this.file = this.#spool.file;
    this.#convertStep();
    this.file.refresh();
  }

  get stats(): Stats {
    return this.#conversion.stats;
  }

  get modified(): number {
    return this.stats.mtimeMs;
  }

  refresh(): ReturnType<Origin['refresh']> {
    if (!this.#next && !this.#isRewritten) {
      const change = this.#conversion.refresh();
      this.#isRewritten = change === 'rewritten';
      if (change === 'grew' && !this.#error) this.#convertStep();
    }
    if (this.#isRewritten) return 'rewritten';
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

  #convertStep(): void {
    this.#next = undefined;
    if (this.#input.signal.aborted) return;
    const conversion = this.#conversion;
    try {
      this.#spool.append(conversion.read());
      if (conversion.isAtEnd) conversion.onCaughtUp?.(this.isFilling && this.#spool.size === 0);
      else this.#next = setImmediate(() => this.#convertStep());
    } catch (error) {
      this.#error = error as Error;
    }
    if (!this.isFilling) return this.#input.changes.emit();
    this.isFilling = this.#next !== undefined;
    if (this.isFilling) this.#input.advance(conversion.progress);
    else this.#input.finish(this.#error);
  }
}
