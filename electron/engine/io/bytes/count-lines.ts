import { LruCache } from '../system/lru-cache.ts';
import { kernels } from './addon.ts';
import { chunksOf, startOfData, type Extent } from './extent.ts';
import { chargeTimeSlice } from '../async/time-slicing.ts';

const hits = new Int32Array(8192);

/** The offsets of the line breaks in `[from, until)`, in batches: add `base` to each of `breaks`. */
function* lineBreaksIn(extent: Extent, from: number, until: number): Generator<{ base: number; breaks: Int32Array }> {
  let base = from;
  for (const chunk of chunksOf(extent, from, until)) {
    for (let at = 0, count = hits.length; count === hits.length; at = hits[count - 1]! + 1) {
      count = kernels().lineBreaks(chunk, at, chunk.length, hits);
      yield { base, breaks: hits.subarray(0, count) };
    }
    base += chunk.length;
  }
}

function countByReading(extent: Extent, from: number, until: number): number {
  let count = 0;
  for (const { breaks } of lineBreaksIn(extent, from, until)) count += breaks.length;
  return count;
}

const SEGMENT_BYTES = 1024 * 1024;

/** For each byte source, the line breaks in each whole segment counted so far. Only huge entries span one. */
const segmentCounts = new LruCache<number, Map<number, number>>(256);

export function countLineBreaks(extent: Extent, from: number, until: number): number {
  const [first, end] = [Math.ceil(from / SEGMENT_BYTES), Math.floor(until / SEGMENT_BYTES)];
  if (first >= end) return countByReading(extent, from, until);
  const segments = segmentCounts.get(extent.byteSource.id, () => new Map());
  let count = 0;
  for (let segment = first; segment < end; segment++) {
    const start = segment * SEGMENT_BYTES;
    if (!segments.has(segment) && startOfData(extent, start) >= start + SEGMENT_BYTES) segments.set(segment, 0);
    if (!segments.has(segment)) {
      chargeTimeSlice(SEGMENT_BYTES, () => countLineBreaks(extent, start, until));
      segments.set(segment, countByReading(extent, start, start + SEGMENT_BYTES));
    }
    count += segments.get(segment)!;
  }
  return (
    count + countByReading(extent, from, first * SEGMENT_BYTES) + countByReading(extent, end * SEGMENT_BYTES, until)
  );
}

/** The offset just past the `count`th line break from `from` on. */
export function skipLineBreaks(extent: Extent, from: number, count: number): number {
  let left = count;
  for (const { base, breaks } of lineBreaksIn(extent, from, extent.size)) {
    if (left <= breaks.length) return base + breaks[left - 1]! + 1;
    left -= breaks.length;
  }
  return extent.size;
}
