import type { BlockCounting, LiteralSet } from './addon.ts';
import type { ContentSamples } from './content-check.ts';

/**
 * Bytes that can be read by offset, as they were at one moment. Detection, binary search, scans and the index read
 * only through this. A source that grows gives a new one with the same `id`.
 */
export interface ByteSource {
  /** From `nextByteSourceId`. Equal ids mean equal bytes at equal offsets, so it is the key of in-memory caches. */
  readonly id: number;
  /** The path or address, for messages. */
  readonly label: string;
  readonly size: number;
  /** Parts of the content, by which a copy of it is recognised after a rotation. */
  readonly samples?: ContentSamples;
  /** Reads exactly `length` bytes, or throws: a `ContentChangedError` if they are no longer what they were. */
  read(offset: number, into: Uint8Array, at: number, length: number): void;
  /** Plain data from which `openShared` makes the same source on a worker. It is valid until `release` is called. */
  share(): { data: SharedByteSource; release(): void };
  /** The first offset from `offset` on that may hold anything but NUL, where that is known without a read. */
  startOfData?(offset: number): number;
  /**
   * Says that this thread will read much of `[from, until)` in order. The text ends at `size`, and bytes beyond that
   * must not affect a result. Null if the source gains nothing from knowing.
   */
  beginLongRead?(from: number, until: number, size: number): LongRead | null;
}

/** What a source can do without handing over its bytes, while one thread reads a long range of it. */
export interface LongRead {
  /** The methods below take only ranges that end at or before this offset. */
  readonly until: number;
  /** How many bytes of the range are known to come before any of the literals, ignoring ASCII case. 0 is always safe. */
  findLiterals?(offset: number, length: number, literals: LiteralSet): number;
  /** Has the addon count matches in whole blocks where they lie. Returns how many of the first it has counted. */
  countInBlocks?(offset: number, length: number, ...counting: BlockCounting): number;
  /** Throws if the content has changed. A source may leave the reads in between unchecked until then. */
  end(): void;
}

export interface SharedByteSource {
  /** Its key in the table of open-shared.ts. */
  kind: string;
}

let lastId = 0;

export const nextByteSourceId = (): number => ++lastId;
