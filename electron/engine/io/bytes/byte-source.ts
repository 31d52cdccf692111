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
  /** Set if it is fetched in pages of this size, so that reading ahead into another page may cost a round trip. */
  readonly pageBytes?: number;
  /** Set if the bytes are on another machine, but only on the thread that opened them. */
  readonly remote?: RemoteAccess;
  /** Reads exactly `length` bytes, or throws: a `ContentChangedError` if they are no longer what they were. */
  read(offset: number, into: Uint8Array, at: number, length: number): void;
  /** Plain data from which `openShared` makes the same source on a worker. It is valid until `release` is called. */
  share(): { data: SharedByteSource; release(): void };
  /** The first offset from `offset` on that may hold anything but NUL, where that is known without a read. */
  startOfData?(offset: number): number;
  /** Where a read must decode from a checkpoint: the first offset from `offset` on at which reading starts cheaply. */
  nextCheckpoint?(offset: number): number;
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

export interface ByteRange {
  from: number;
  until: number;
}

/** A literal for a host to find. It is not empty, and holds no line feed or NUL. */
export interface SearchedText {
  bytes: Uint8Array;
  /** If set, case matters, and an occurrence right after this may be passed over unless its first byte is doubled. */
  unlessAfter?: Uint8Array;
}

/** One scan may fetch this much of a remote source before it has to ask, or to say so. */
export const MAX_UNASKED_BYTES = 8 * 1024 * 1024;

/** What can be done with a remote source without blocking a thread. */
export interface RemoteAccess {
  /** Brings the ranges into the cache, so that reading them does not wait. By default it goes before other work. */
  fetch(ranges: readonly ByteRange[], options?: { signal?: AbortSignal; isUrgent?: boolean }): Promise<void>;
  /** How many bytes `fetch` would transfer. */
  countMissing(ranges: readonly ByteRange[]): Promise<number>;
  /** Ascending ranges in which the literals begin, ignoring ASCII case. Null if the host cannot search. */
  search(range: ByteRange, literals: SearchedText[]): Promise<ByteRange[] | null>;
  /** Whether `approve` would wait for the user. */
  readonly needsApproval: boolean;
  /** Resolves when so many bytes may be fetched. */
  approve(bytes: number, signal: AbortSignal): Promise<void>;
}

export interface SharedByteSource {
  /** Its key in the table of open-shared.ts. */
  kind: string;
}

let lastId = 0;

export const nextByteSourceId = (): number => ++lastId;
