import { WINDOW_OVERLAP, type TextWindow } from '../../../../shared/query/compile-query.ts';
import type { Codec } from '../../../../shared/text/codec.ts';
import { readBytes, type Extent } from '../../io/bytes/extent.ts';
import { endOfNuls } from '../../io/bytes/holes.ts';

/** Small enough for its text to be collected as young garbage, so that searching a huge entry leaves the heap flat. */
const WINDOW_BYTES = 96 * 1024;

/** The text of an entry that is too long for memory. */
export function* textWindows(extent: Extent, codec: Codec, from: number, until: number): Generator<TextWindow> {
  const bytes = new Uint8Array(WINDOW_BYTES);
  for (let start = from; ; start += WINDOW_BYTES - WINDOW_OVERLAP) {
    const length = Math.min(WINDOW_BYTES, until - start);
    readBytes(extent, start, bytes, 0, length);
    const cutAtEnd = start + length < until;
    if (endOfNuls(bytes, 0, length) === length && cutAtEnd) continue;
    const text = codec.decode(bytes, 0, length);
    yield { text: cutAtEnd ? text : text.replace(/\r?\n$/, ''), cutAtStart: start > from, cutAtEnd };
    if (!cutAtEnd) return;
  }
}
