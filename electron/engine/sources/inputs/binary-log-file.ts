import type { Stats } from 'node:fs';
import { basename } from 'node:path';
import { KerfError } from '../../../../shared/errors.ts';
import type { Origin } from '../../core/source/origin.ts';
import type { BinaryLogFormat } from '../../io/bytes/binary-log-signature.ts';
import type { OpenFile } from '../../io/bytes/open-file.ts';
import { Damage, Unreadable } from '../../io/compression/damage.ts';
import { PLAIN_UTF8 } from '../../io/encoding/sniff-text.ts';
import { SpoolQuota } from '../../io/spool/spool-quota.ts';
import { Spool } from '../../io/spool/spool.ts';
import { BinaryFile } from '../binary/binary-file.ts';
import type { BinaryLogReader } from '../binary/binary-log.ts';
import { openReader } from '../binary/open-reader.ts';
import type { OpenedInput } from './opened-input.ts';

/** A journal or an event log that is read through a copy as text, which keeps up with it as it grows. */
export class BinaryLogFile implements Origin {
  readonly path: string;
  readonly name: string;
  readonly label: string;
  readonly file: OpenFile;
  encoding = PLAIN_UTF8;
  isFilling = true;

  readonly #original: OpenFile;
  readonly #binary: BinaryFile;
  readonly #reader: BinaryLogReader;
  readonly #input: OpenedInput;
  readonly #spool: Spool;
  #next: NodeJS.Immediate | undefined;
  #error: Error | null = null;
  #isRewritten = false;

  /** Owns `original` if it succeeds. */
  static async open(original: OpenFile, format: BinaryLogFormat, input: OpenedInput): Promise<BinaryLogFile> {
    const binary = new BinaryFile(original);
    const reader = await openReader(format, binary).catch((error: unknown) => {
      throw error instanceof Damage ? new KerfError('failure', `${input.path} ${error.message}`) : error;
    });
    return new BinaryLogFile(original, binary, reader, input);
  }

  private constructor(original: OpenFile, binary: BinaryFile, reader: BinaryLogReader, input: OpenedInput) {
    this.path = this.label = input.path;
    this.name = basename(input.path);
    this.#original = original;
    this.#binary = binary;
    this.#reader = reader;
    this.#input = input;
    this.#spool = new Spool(this.label, new SpoolQuota(this.label));
    this.file = this.#spool.file;
    this.#convertStep();
    this.file.refresh();
  }

  get stats(): Stats {
    return this.#binary.stats;
  }

  get modified(): number {
    return this.stats.mtimeMs;
  }

  refresh(): ReturnType<Origin['refresh']> {
    if (!this.#next && !this.#error && !this.#isRewritten) {
      const change = this.#reader.refresh();
      this.#isRewritten = change === 'rewritten';
      if (change === 'grew') this.#convertStep();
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
    try {
      this.#spool.append(this.#reader.read());
      if (this.#reader.isAtEnd) this.#reportDamage();
      else this.#next = setImmediate(() => this.#convertStep());
    } catch (error) {
      this.#error = error as Error;
    }
    if (!this.isFilling) return this.#input.changes.emit();
    this.isFilling = this.#next !== undefined;
    if (this.isFilling) this.#input.advance(this.#reader.progress);
    else this.#input.finish(this.#error);
  }

  #reportDamage(): void {
    const { damage } = this.#reader;
    const { path, warnings } = this.#input;
    if (damage && this.isFilling && this.#spool.size === 0)
      throw new KerfError('failure', `Found no entry to read in ${path}. It ${damage.message}`);
    // A followed file is reported once, not again for each new entry that shares a damaged field.
    if (this.#input.isDamaged) return;
    const earlier = warnings.findIndex(({ code }) => code === 'file-damaged');
    if (earlier >= 0) warnings.splice(earlier, 1);
    if (!damage) return;
    const dataLost = damage instanceof Unreadable;
    this.#input.isDamaged = dataLost;
    const message = `${path} ${damage.message} ${damage.outcome}`;
    warnings.push({ code: 'file-damaged', message, data: { path, dataLost } });
  }
}
