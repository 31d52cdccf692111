import { isDecoration } from '../format/parse/core/decoration.ts';
import type { Span } from '../format/parse/core/line-text.ts';
import type { EntryBytes, Parser } from '../format/parse/parser.ts';
import { MAX_SHAPED_BYTES, Shaper } from './shaper.ts';

// Every JavaScript host has these, though the language's own types do not.
declare const TextEncoder: new () => { encodeInto(text: string, into: Uint8Array): { written: number } };
declare const TextDecoder: new (name: string, options: { ignoreBOM: true }) => { decode(bytes: Uint8Array): string };

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
/** Has room for a four-byte character that begins just inside the limit. */
const encoded = new Uint8Array(MAX_SHAPED_BYTES + 4);
/** Holds the last shape. One instance for each thread is enough, since shaping is synchronous. */
const shaper = new Shaper();

function shapeText(message: string): Shaper {
  shaper.shape(encoded, 0, encoder.encodeInto(message.slice(0, encoded.length), encoded).written);
  return shaper;
}

/**
 * Whether decoding the bytes and encoding them as UTF-8 would give the same bytes. False for a few rare characters too.
 */
function isValidUtf8({ bytes, start, end }: Span, isUtf8: boolean): boolean {
  for (let at = start, last = Math.min(end, start + MAX_SHAPED_BYTES); at < last; at++) {
    const lead = bytes[at]!;
    if (lead < 0x80) continue;
    if (!isUtf8 || lead < 0xc2 || lead > 0xef) return false;
    if ((lead === 0xe0 && bytes[at + 1]! < 0xa0) || (lead === 0xed && bytes[at + 1]! > 0x9f)) return false;
    for (let more = lead < 0xe0 ? 1 : 2; more > 0; more--)
      if (++at >= end || (bytes[at]! & 0xc0) !== 0x80) return false;
  }
  return true;
}

/** The shape of an entry's message, valid until the next call. It equals what `shapeOf` returns for the message. */
export function readShape(parser: Parser, entry: EntryBytes, span = parser.findMessage(entry)): Shaper {
  if (span !== null && !isDecoration(span)) {
    shaper.shape(span.bytes, span.start, span.end);
    // A message whose first line is blank takes its shape from the next.
    if (shaper.length > 0 && (shaper.isAscii || isValidUtf8(span, parser.codec.name === 'UTF-8'))) return shaper;
  }
  return shapeText(parser.parse(entry).message);
}

export const decodeShape = ({ bytes, length }: Shaper): string => decoder.decode(bytes.subarray(0, length));

export const shapeOf = (message: string): string => decodeShape(shapeText(message));
