import type { EntryBytes } from '../../../../shared/format/parse/parser.ts';
import { ESCAPE, LINE_FEED, withoutReturn } from '../../../../shared/text/codec.ts';
import type { Extent } from '../../io/bytes/extent.ts';
import { asBuffer } from '../../io/bytes/kernels.ts';
import { sourceReaderOf } from './source-reader.ts';

/** The entry, or the beginning of it, that lies in `bytes[start, end)`. */
export function entryBytes(bytes: Uint8Array, start: number, end: number, offset: number, extent: Extent): EntryBytes {
  const own = asBuffer(bytes, start, end);
  const lineBreak = own.indexOf(LINE_FEED);
  const lineEnd = withoutReturn(bytes, start, lineBreak < 0 ? end : start + lineBreak);
  return { bytes, start, lineEnd, end, offset, coloured: own.includes(ESCAPE), source: sourceReaderOf(extent) };
}
