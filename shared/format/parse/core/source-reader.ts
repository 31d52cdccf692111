import { LINE_FEED } from '../../../text/codec.ts';
import { hasAt, startOfText } from './line-text.ts';

/** Random access to a source, for formats whose lines cannot be parsed on their own. */
export interface SourceReader {
  /** The same id means the same bytes at the same offsets, so results may be cached under it. NaN disables caching. */
  readonly id: number;
  readonly start: number;
  readonly size: number;
  read(from: number, until: number): Uint8Array;
  /** The offset of the last line before `offset` that starts with `prefix`, however far back; else -1. */
  lastLineWith(prefix: Uint8Array, offset: number): number;
}

/** An entry's bytes in memory. One object is reused for each entry of a scan. */
export interface EntryBytes {
  bytes: Uint8Array;
  start: number;
  /** The end of the first line, without its line break. */
  lineEnd: number;
  /** The end of the last line, with its line break. */
  end: number;
  /** The offset of `start` in the source. */
  offset: number;
  /** False when the bytes are known to hold no ANSI code. */
  coloured: boolean;
  /** Without it, `bytes` are taken to be the whole source. */
  source?: SourceReader;
}

/** The source around a line given to the parser. The caller's `bytes[0, length)` are valid bytes of that source. */
export interface LineContext {
  readonly length: number;
  readonly source: SourceReader;
  /** Set when no level is asked for, which spares some formats a long search. */
  readonly timesOnly: boolean;
}

/** A source that is all in memory, with its first byte at the offset `base`. */
export function sourceInMemory(bytes: Uint8Array, base: number): SourceReader {
  return {
    id: NaN,
    start: base,
    size: base + bytes.length,
    read: (from, until) => bytes.subarray(from - base, until - base),
    lastLineWith(prefix, offset) {
      for (let at = offset - base - 1; at >= 0; at--) {
        if (at > 0 && bytes[at - 1] !== LINE_FEED) continue;
        const text = startOfText(bytes, at, bytes.length);
        if (hasAt(bytes, text, bytes.length, prefix)) return base + text;
      }
      return -1;
    },
  };
}
