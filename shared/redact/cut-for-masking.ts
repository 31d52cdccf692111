// Masking takes up to 200 times a text's size in memory, so the text of a long entry is masked in pieces.
import { findSpans } from './find-spans.ts';
import { disjoint } from './span.ts';

/** Lines up to this long are never cut. */
const PIECE = 256 * 1024;
/** How far on each side of a cut a value, or the name before it, is looked for. */
const REACH = 4096;
const LONGEST_PEM_BLOCK = 64 * 1024;
const TRIES = 20;
/** The best first: between JSON objects, between pairs, between words. */
const PAUSES = ['},', '",', ',', ';', '&', ' '];

const maskedLength = (text: string): number =>
  disjoint(findSpans(text, null)).reduce((sum, { start, end }) => sum + end - start, 0);

function partsNoValue(text: string, cut: number): boolean {
  const [before, after] = [text.slice(cut - REACH, cut), text.slice(cut, cut + REACH)];
  return maskedLength(before) + maskedLength(after) >= maskedLength(before + after);
}

/** Where a text longer than a piece can be cut with the least risk of parting a value from itself or its name. */
function safeCut(text: string): number {
  const block = text.lastIndexOf('-----BEGIN ', PIECE);
  const limit = block > PIECE - LONGEST_PEM_BLOCK ? block : PIECE;
  const lineEnd = text.lastIndexOf('\n', limit) + 1;
  if (lineEnd > 0) return lineEnd;
  for (const pause of PAUSES) {
    let at = text.lastIndexOf(pause, limit - pause.length);
    for (let tries = 0; tries < TRIES && at > PIECE / 2; tries++, at = text.lastIndexOf(pause, at - 1))
      if (partsNoValue(text, at + pause.length)) return at + pause.length;
  }
  const isInPair = text.codePointAt(limit - 1)! > 0xffff;
  return isInPair ? limit - 1 : limit;
}

export const isMaskedInPieces = (text: string): boolean => text.length > 2 * PIECE;

export const firstPiece = (text: string): string => (text.length > PIECE ? text.slice(0, safeCut(text)) : text);

/** The same text, cut anew. */
export function* piecesToMask(parts: Iterable<string>): Generator<string> {
  let held = '';
  for (const part of parts) {
    held += part;
    while (held.length > PIECE + REACH) {
      const piece = firstPiece(held);
      yield piece;
      held = held.slice(piece.length);
    }
  }
  yield held;
}
