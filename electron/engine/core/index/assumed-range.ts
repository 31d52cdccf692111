import type { Range } from '../../../../shared/time/micros.ts';
import type { ByteRange } from '../../io/bytes/byte-source.ts';
import type { BlockIndex } from './block-index.ts';

/**
 * A source whose index is deferred is taken to be in time order. This gives the whole blocks that then hold a range,
 * with one more on each side for entries that are slightly late. Null for any other source.
 */
export function assumedBytesOf({ source, isDeferred }: BlockIndex, range: Range | null): ByteRange | null {
  if (!isDeferred || range === null || !source.parser.timed) return null;
  const { finder, isNewestFirst } = source;
  const [first, last] = isNewestFirst ? [range.until, range.from] : [range.from, range.until];
  const blockAt = (time: number): number =>
    source.blockOf(isNewestFirst ? finder.seekTimeNewestFirst(time) : finder.seekTime(time));
  const until = last === null ? Infinity : source.startOfBlock(blockAt(last) + 2);
  return {
    from: first === null ? 0 : source.startOfBlock(Math.max(0, blockAt(first) - 1)),
    until: until < source.size ? until : Infinity,
  };
}

export const isBlockOutside = ({ source }: BlockIndex, block: number, bytes: ByteRange | null): boolean =>
  bytes !== null && (source.startOfBlock(block) < bytes.from || source.startOfBlock(block) >= bytes.until);
