import type { ByteSource, SharedByteSource } from '../bytes/byte-source.ts';
import { contentChanged } from '../bytes/content-check.ts';
import { readRange, wholeExtent } from '../bytes/extent.ts';
import { FileBytes } from '../bytes/file-bytes.ts';
import { asBuffer } from '../bytes/kernels.ts';
import { Damage } from '../compression/damage.ts';
import { copyChunks, type SpanDecoder } from '../compression/span.ts';
import { spanDecoderFor, type SeekableCompression } from './compressions.ts';
import { cachedSpan, DecodedSpan, dropSpan } from './span-cache.ts';
import {
  END_BIT,
  OFFSET,
  PARAMETER,
  SpanTable,
  SPOOLED_AT,
  START_BIT,
  WASTED_BYTES,
  WINDOW_AT,
  WINDOW_BYTES,
} from './span-table.ts';

/** What the text of a compressed file is read from. */
export interface SpanStore {
  readonly compression: SeekableCompression;
  readonly decoder: SpanDecoder;
  readonly table: SpanTable;
  readonly compressedBytes: FileBytes;
  /** Null until there is a spool. */
  readonly spooledBytes: FileBytes | null;
  readonly windowBytes: FileBytes | null;
  /** On the thread that owns the spool: copies to it some spans that are decoded over and over for little. */
  spoolWastefulSpans?(): void;
}

type Snapshot = Pick<ByteSource, 'id' | 'label' | 'size'>;
type SharedFile = Parameters<typeof FileBytes.fromShared>[0];

interface SharedCompressed extends Snapshot, SharedByteSource {
  kind: 'compressed';
  compression: SeekableCompression;
  rows: Float64Array;
  count: number;
  files: [compressed: SharedFile, spooled: SharedFile | undefined, windows: SharedFile | undefined];
}

const bytesOf = (file: FileBytes, from: number, until: number): Buffer =>
  asBuffer(readRange(wholeExtent(file), from, until));

/** The text of a compressed file as a byte source. A read decodes from the checkpoint before it. */
export class CompressedBytes implements ByteSource {
  readonly id: number;
  readonly label: string;
  readonly size: number;

  readonly #store: SpanStore;

  static async fromShared({
    compression,
    rows,
    count,
    files,
    ...snapshot
  }: SharedCompressed): Promise<CompressedBytes> {
    const [compressed, spooled, windows] = files;
    const store = {
      compression,
      decoder: await spanDecoderFor(compression),
      table: new SpanTable(rows, count),
      compressedBytes: FileBytes.fromShared(compressed),
      spooledBytes: spooled ? FileBytes.fromShared(spooled) : null,
      windowBytes: windows ? FileBytes.fromShared(windows) : null,
    };
    return new CompressedBytes(store, snapshot);
  }

  constructor(store: SpanStore, { id, label, size }: Snapshot) {
    this.id = id;
    this.label = label;
    this.size = size;
    this.#store = store;
  }

  read(offset: number, into: Uint8Array, at: number, length: number): void {
    if (offset + length > this.size) throw new RangeError(`${this.label} ends before byte ${offset + length}.`);
    const { table } = this.#store;
    for (let done = 0, span = table.spanAt(offset); done < length; span++) {
      const from = offset + done - table.get(span, OFFSET);
      const count = Math.min(length - done, this.lengthOf(span) - from);
      const spooledAt = table.get(span, SPOOLED_AT);
      const spool = spooledAt >= 0 ? this.#store.spooledBytes : null;
      if (spool) spool.read(spooledAt + from, into, at + done, count);
      else into.set(this.decode(span, from, from + count), at + done);
      done += count;
    }
    this.#store.spoolWastefulSpans?.();
  }

  nextCheckpoint(offset: number): number {
    const { table } = this.#store;
    const span = table.spanAt(offset);
    const start = table.get(span, OFFSET);
    return offset === start || table.get(span, SPOOLED_AT) >= 0
      ? offset
      : Math.max(offset, start + this.lengthOf(span));
  }

  /** A snapshot ends at the end of a span, or else in a spooled one. */
  lengthOf(span: number): number {
    const { table } = this.#store;
    return (span + 1 < table.count ? table.get(span + 1, OFFSET) : this.size) - table.get(span, OFFSET);
  }

  /** Part of a span's text, which is valid until the next call. */
  decode(span: number, from: number, until: number): Uint8Array {
    const key = `${this.id} ${span}`;
    try {
      const text = cachedSpan(key, () => this.#open(span)).read(from, until);
      if (text) return text;
      throw contentChanged(this.label);
    } catch (error) {
      dropSpan(key);
      // The same bytes have been decoded before.
      throw error instanceof Damage ? contentChanged(this.label) : error;
    }
  }

  /** Gives this thread's cache a span's text. */
  keepDecoded(span: number, chunks: Uint8Array[]): void {
    const length = this.lengthOf(span);
    const copy = (buffer: Uint8Array): Generator<number, void> => copyChunks(chunks, { length }, buffer);
    cachedSpan(`${this.id} ${span}`, () => new DecodedSpan(length, copy, () => {})).read(0, length);
  }

  share(): { data: SharedCompressed; release(): void } {
    this.#store.spoolWastefulSpans?.();
    const { id, label, size } = this;
    const { compression, table, compressedBytes, spooledBytes, windowBytes } = this.#store;
    const shares = [compressedBytes.share(), spooledBytes?.share(), windowBytes?.share()] as const;
    const files: SharedCompressed['files'] = [shares[0].data, shares[1]?.data, shares[2]?.data];
    return {
      data: { kind: 'compressed', id, label, size, compression, rows: table.rows, count: table.count, files },
      release: () => shares.forEach((share) => share?.release()),
    };
  }

  #open(span: number): DecodedSpan {
    const { table, decoder, compressedBytes, windowBytes } = this.#store;
    const cell = (column: number): number => table.get(span, column);
    const windowEnd = cell(WINDOW_AT) + cell(WINDOW_BYTES);
    const details = {
      compressed: bytesOf(compressedBytes, Math.floor(cell(START_BIT) / 8), Math.ceil(cell(END_BIT) / 8)),
      firstBit: cell(START_BIT) % 8,
      parameter: cell(PARAMETER),
      window: cell(WINDOW_BYTES) > 0 ? bytesOf(windowBytes!, cell(WINDOW_AT), windowEnd) : undefined,
      length: this.lengthOf(span),
    };
    return new DecodedSpan(
      details.length,
      (buffer) => decoder(details, buffer),
      (wasted) => table.set(span, WASTED_BYTES, cell(WASTED_BYTES) + wasted),
    );
  }
}
