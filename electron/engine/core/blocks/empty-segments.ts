import { MAX_HEADER_BYTES, type Parser } from '../../../../shared/format/parse/parser.ts';
import type { Extent } from '../../io/bytes/extent.ts';
import { LruCache } from '../../io/system/lru-cache.ts';

/** Segment `n` is the bytes from `n * SEGMENT_BYTES`. */
export const SEGMENT_BYTES = 512 * 1024;

const known = new WeakMap<Parser, LruCache<string, Set<number>>>();

/** Whether a segment lies so far from the end that no growth can change how its lines are read. */
export const isStable = (extent: Extent, segment: number): boolean =>
  (segment + 1) * SEGMENT_BYTES + 2 * MAX_HEADER_BYTES <= extent.size;

/** The stable segments in which this thread has looked for a kind of entry, and found none. */
export function emptySegments(extent: Extent, parser: Parser, kind: string): Set<number> {
  if (!known.has(parser)) known.set(parser, new LruCache(256));
  return known.get(parser)!.get(`${extent.byteSource.id} ${extent.start} ${kind}`, () => new Set());
}
