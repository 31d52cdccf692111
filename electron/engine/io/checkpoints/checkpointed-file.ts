import type { Stats } from 'node:fs';
import { KerfError } from '../../../../shared/errors.ts';
import { nextByteSourceId } from '../bytes/byte-source.ts';
import { wholeExtent, type Extent } from '../bytes/extent.ts';
import { FileBytes } from '../bytes/file-bytes.ts';
import type { Fingerprint } from '../bytes/fingerprint.ts';
import type { LogFile } from '../bytes/log-file.ts';
import type { OpenFile } from '../bytes/open-file.ts';
import type { SpanDecoder } from '../compression/span.ts';
import type { SpoolQuota } from '../spool/spool-quota.ts';
import { Spool } from '../spool/spool.ts';
import { CompressedBytes, type SpanStore } from './compressed-bytes.ts';
import { COMPRESSIONS, type SeekableCompression } from './compressions.ts';
import { OFFSET, SpanTable, SPOOLED_AT, WASTED_BYTES } from './span-table.ts';

/** A span is spooled once so many times its length has been decoded in vain, as by a sort or a merge of many files. */
const MAX_WASTE_RATIO = 3;
/** So many spans are looked at for each read or task, and at most one is spooled, so that none waits long. */
const SPANS_CHECKED = 64;

export interface CheckpointedParts {
  compressed: OpenFile;
  compression: SeekableCompression;
  decoder: SpanDecoder;
  quota: SpoolQuota;
  /** Whether as little as possible is spooled, even where a spool would be faster. */
  sparesDisk: boolean;
}

/** What the first pass has found, where it comes from the cache. */
export interface KnownText {
  table: SpanTable;
  text: Fingerprint;
  /** Holds the windows. */
  file: OpenFile;
}

/** The text of a compressed file, read in place. It grows while the first pass runs. */
export class CheckpointedFile implements LogFile, SpanStore {
  readonly compression: SeekableCompression;
  readonly decoder: SpanDecoder;
  readonly table: SpanTable;
  readonly compressedBytes: FileBytes;
  readonly stats: Stats;
  /** So many of the first spans are spooled in the first pass. */
  readonly spooledSpans: number;
  /** Its name is not the text's, so it is not reopened or compared as a plain file is. */
  location = null;
  seenAt = Date.now();
  extent: Extent;
  fingerprint: Fingerprint;
  /** All of the text that the table covers. `refresh` takes it in. */
  text: Fingerprint;
  /** Whether the first pass is adding to a span at the spool's end, where nothing else may then go. */
  isWritingSpan = false;
  isClosed = false;

  readonly #id = nextByteSourceId();
  readonly #compressed: OpenFile;
  readonly #quota: SpoolQuota;
  readonly #cacheFile: OpenFile | undefined;
  #spool: Spool | undefined;
  #users = 1;
  #canSpool = true;
  #nextChecked = 0;

  /** Retains the compressed file, and takes over the cache's. */
  constructor({ compressed, compression, decoder, quota, sparesDisk }: CheckpointedParts, known?: KnownText) {
    this.compression = compression;
    this.decoder = decoder;
    this.table = known?.table ?? new SpanTable();
    this.compressedBytes = compressed.extent.byteSource;
    this.text = this.fingerprint = known?.text ?? { start: 0, size: 0, head: Buffer.alloc(0), tail: Buffer.alloc(0) };
    this.#cacheFile = known?.file;
    this.#quota = quota;
    this.spooledSpans = sparesDisk ? 1 : COMPRESSIONS[compression].spooledSpans;
    this.stats = compressed.stats;
    // It is never parked, so that its text outlives its name, as a spool's would.
    compressed.pin();
    this.#compressed = compressed.retain();
    this.extent = this.snapshot();
  }

  get mayHaveBeenEdited(): boolean {
    return this.isModifiedInPlace();
  }

  get spooledBytes(): FileBytes | null {
    const spool = this.#spool;
    return spool ? new FileBytes(spool.file, { ...spool.file.extent.byteSource, size: spool.size }) : null;
  }

  get windowBytes(): FileBytes | null {
    return this.#cacheFile?.extent.byteSource ?? this.spooledBytes;
  }

  /** Returns where the bytes are in the spool. */
  spool(bytes: Uint8Array): number {
    this.#spool ??= new Spool(this.compressedBytes.label, this.#quota);
    const at = this.#spool.size;
    this.#spool.append(bytes);
    return at;
  }

  snapshot(): Extent {
    return wholeExtent(this.#isWholeInSpool() ? new FileBytes(this.#spool!.file, this.#identity) : this.textBytes());
  }

  refresh(): 'same' | 'grew' | 'rewritten' {
    this.seenAt = Date.now();
    if (!this.isIntact()) return 'rewritten';
    if (this.text === this.fingerprint) return 'same';
    [this.extent, this.fingerprint] = [this.snapshot(), this.text];
    return 'grew';
  }

  isIntact(): boolean {
    if (this.extent.byteSource instanceof FileBytes) return true;
    try {
      this.compressedBytes.check(0, 0);
      return true;
    } catch {
      return false;
    }
  }

  isModifiedInPlace(): boolean {
    return !this.#isWholeInSpool() && this.#compressed.isModifiedInPlace();
  }

  takeModificationInPlace(): boolean {
    return false;
  }

  markLost(): void {
    this.#compressed.markLost();
  }

  async holding<T>(work: () => Promise<T>): Promise<T> {
    this.#users++;
    try {
      return await work();
    } finally {
      this.#release();
    }
  }

  close(): void {
    if (!this.isClosed) this.#release();
    this.isClosed = true;
  }

  spoolWastefulSpans(): void {
    const { table } = this;
    if (!this.#canSpool || this.isClosed || this.isWritingSpan) return;
    const bytes = this.textBytes();
    for (let left = Math.min(SPANS_CHECKED, table.count); left > 0; left--) {
      const span = (this.#nextChecked = (this.#nextChecked + 1) % table.count);
      const length = bytes.lengthOf(span);
      if (table.get(span, SPOOLED_AT) >= 0 || table.get(span, WASTED_BYTES) <= MAX_WASTE_RATIO * length) continue;
      const text = bytes.decode(span, 0, length);
      try {
        table.set(span, SPOOLED_AT, this.spool(text));
      } catch (error) {
        // Without room for a spool, reading is only slower.
        if (!(error instanceof KerfError)) throw error;
        this.#canSpool = false;
      }
      return;
    }
  }

  get #identity(): Pick<CompressedBytes, 'id' | 'label' | 'size'> {
    return { id: this.#id, label: this.compressedBytes.label, size: this.text.size };
  }

  textBytes(): CompressedBytes {
    return new CompressedBytes(this, this.#identity);
  }

  /** Then the spool is the text, and can be mapped. */
  #isWholeInSpool(): boolean {
    const { table } = this;
    for (let span = table.count - 1; span >= 0; span--)
      if (table.get(span, SPOOLED_AT) !== table.get(span, OFFSET)) return false;
    return table.count > 0;
  }

  #release(): void {
    if (--this.#users !== 0) return;
    this.#spool?.close();
    this.#cacheFile?.release();
    this.#compressed.unpin();
    this.#compressed.release();
  }
}
