import { RecentCache } from '../system/recent-cache.ts';
import { kernels } from './addon.ts';
import { chunksOf, startOfData, type Extent } from './extent.ts';
import { beforeFarRead } from '../async/time-slicing.ts';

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

const PIECE_BYTES = 1024 * 1024;

/** For each file, the line breaks in those whole pieces that have been counted. Only huge entries span one. */
const counted = new RecentCache<number, Map<number, number>>(256);

export function countLineBreaks(extent: Extent, from: number, until: number): number {
  const [first, end] = [Math.ceil(from / PIECE_BYTES), Math.floor(until / PIECE_BYTES)];
  if (first >= end) return countByReading(extent, from, until);
  const pieces = counted.get(extent.byteSource.id, () => new Map());
  let count = 0;
  for (let piece = first; piece < end; piece++) {
    const start = piece * PIECE_BYTES;
    if (!pieces.has(piece) && startOfData(extent, start) >= start + PIECE_BYTES) pieces.set(piece, 0);
    if (!pieces.has(piece)) {
      beforeFarRead(PIECE_BYTES, () => countLineBreaks(extent, start, until));
      pieces.set(piece, countByReading(extent, start, start + PIECE_BYTES));
    }
    count += pieces.get(piece)!;
  }
  return count + countByReading(extent, from, first * PIECE_BYTES) + countByReading(extent, end * PIECE_BYTES, until);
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
