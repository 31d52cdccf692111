import type { SourceReader } from '../../../../shared/format/parse/core/source-reader.ts';
import { LINE_FEED } from '../../../../shared/text/codec.ts';
import { kernels } from '../../io/bytes/addon.ts';
import { readBytes, readRange, type Extent } from '../../io/bytes/extent.ts';
import { chargeTimeSlice } from '../../io/async/time-slicing.ts';
import { LruCache } from '../../io/system/lru-cache.ts';

const SEGMENT_BYTES = 256 * 1024;
/** A line's text may follow these: a line feed, the NULs of a crash, the end of a byte-order mark. */
const BEFORE_LINE = [LINE_FEED, 0, 0xbf];

interface Segment {
  /** Of the lines found that start in the segment. */
  offsets: number[];
  /** The size of the source when the segment was searched, or ∞ if no growth can add to it. */
  validUpToSize: number;
  /** The last one found before the segment, once that is known; -1 for none. */
  previous?: number;
}

let buffer: Uint8Array | undefined;
const hits = new Int32Array(256);

/** Finds the lines with one prefix in one source. It searches backward from an offset, and no segment twice. */
class PrefixSearch {
  readonly #prefix: Uint8Array;
  readonly #segments = new Map<number, Segment>();

  constructor(prefix: Uint8Array) {
    this.#prefix = prefix;
  }

  lastBefore(extent: Extent, offset: number): number {
    const index = Math.floor(offset / SEGMENT_BYTES);
    const segment = this.#segment(extent, index);
    const { offsets } = segment;
    for (let i = offsets.length - 1; i >= 0; i--) if (offsets[i]! < offset) return offsets[i]!;
    return segment.previous ?? this.#searchBackward(extent, index);
  }

  #searchBackward(extent: Extent, index: number): number {
    let found: number | undefined;
    let lowest = index;
    const resume = (): unknown => this.#searchBackward(extent, lowest);
    for (; found === undefined && lowest * SEGMENT_BYTES > extent.start; lowest--) {
      if (!this.#segments.has(lowest - 1)) chargeTimeSlice(SEGMENT_BYTES, resume);
      const segment = this.#segment(extent, lowest - 1);
      found = segment.offsets.at(-1) ?? segment.previous;
    }
    for (let passed = Math.min(index, lowest + 1); passed <= index; passed++)
      this.#segments.get(passed)!.previous = found ?? -1;
    return found ?? -1;
  }

  #segment(extent: Extent, index: number): Segment {
    let segment = this.#segments.get(index);
    if (!segment || segment.validUpToSize < extent.size)
      this.#segments.set(index, (segment = this.#search(extent, index)));
    return segment;
  }

  #search(extent: Extent, index: number): Segment {
    const start = Math.max(extent.start, index * SEGMENT_BYTES);
    const from = Math.max(extent.start, start - 1);
    const searchUntil = (index + 1) * SEGMENT_BYTES + this.#prefix.length - 1;
    const length = Math.min(extent.size, searchUntil) - from;
    if (!buffer || buffer.length < length) buffer = new Uint8Array(SEGMENT_BYTES + this.#prefix.length);
    readBytes(extent, from, buffer, 0, length);
    const offsets: number[] = [];
    for (let at = start - from, count = hits.length; count === hits.length; at = hits[hits.length - 1]! + 1) {
      count = kernels().find(buffer, at, length, hits, this.#prefix, false);
      for (const hit of hits.subarray(0, count))
        if (hit === 0 || BEFORE_LINE.includes(buffer[hit - 1]!)) offsets.push(from + hit);
    }
    return { offsets, validUpToSize: extent.size < searchUntil ? extent.size : Infinity };
  }
}

const searches = new LruCache<string, PrefixSearch>(256);

/** Random access for the formats whose lines cannot be parsed on their own. */
export function sourceReaderOf(extent: Extent): SourceReader {
  let last: { prefix: Uint8Array; search: PrefixSearch } | undefined;
  return {
    id: extent.byteSource.id,
    start: extent.start,
    size: extent.size,
    read: (from, until) => readRange(extent, from, until),
    lastLineWith(prefix, offset) {
      if (last?.prefix !== prefix)
        last = {
          prefix,
          search: searches.get(`${extent.byteSource.id} ${prefix.join()}`, () => new PrefixSearch(prefix)),
        };
      return last.search.lastBefore(extent, offset);
    },
  };
}
