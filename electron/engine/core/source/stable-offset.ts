import type { Source } from './source.ts';

/**
 * The entries that start before this stay as they are however the source grows. The last entry may get longer, and if
 * its first line is half written, that may yet turn out to belong to the one before.
 */
export function stableOffset(source: Source): number {
  const last = source.lastHead(0)?.offset ?? 0;
  return source.lastHead(0, last)?.offset ?? 0;
}
