// Masking takes up to 200 times a text's size in memory, so the text of a long entry is masked in pieces.
import { findSpans } from './find-spans.ts';
import type { SensitiveNames } from './sensitive-names.ts';
import { disjoint } from './span.ts';

/** Lines up to this long are never cut. */
const PIECE = 256 * 1024;
/** How far on each side of a cut a value, or the name before it, is looked for. */
const LOOKAROUND = 4096;
const MAX_PEM_BLOCK_LENGTH = 64 * 1024;
const TRIES = 20;
/** The best first: between JSON objects, between pairs, between words. */
const SEPARATORS = ['},', '",', ',', ';', '&', ' '];

const maskedLength = (text: string, names: SensitiveNames): number =>
  disjoint(findSpans(text, { names, expressions: [], known: null })).reduce(
    (sum, { start, end }) => sum + end - start,
    0,
  );

function splitsNoValue(text: string, cut: number, names: SensitiveNames): boolean {
  const [before, after] = [text.slice(cut - LOOKAROUND, cut), text.slice(cut, cut + LOOKAROUND)];
  return maskedLength(before, names) + maskedLength(after, names) >= maskedLength(before + after, names);
}

/** Where to split a long text with the least risk of splitting a value, or separating it from its name. */
function safeCut(text: string, names: SensitiveNames): number {
  const block = text.lastIndexOf('-----BEGIN ', PIECE);
  const limit = block > PIECE - MAX_PEM_BLOCK_LENGTH ? block : PIECE;
  const lineEnd = text.lastIndexOf('\n', limit) + 1;
  if (lineEnd > 0) return lineEnd;
  for (const separator of SEPARATORS) {
    let at = text.lastIndexOf(separator, limit - separator.length);
    for (let tries = 0; tries < TRIES && at > PIECE / 2; tries++, at = text.lastIndexOf(separator, at - 1))
      if (splitsNoValue(text, at + separator.length, names)) return at + separator.length;
  }
  const isInPair = text.codePointAt(limit - 1)! > 0xffff;
  return isInPair ? limit - 1 : limit;
}

export const isMaskedInPieces = (text: string): boolean => text.length > 2 * PIECE;

export const firstPiece = (text: string, names: SensitiveNames): string =>
  text.length > PIECE ? text.slice(0, safeCut(text, names)) : text;

/** The same text, split again at safe points. */
export function* piecesToMask(parts: Iterable<string>, names: SensitiveNames): Generator<string> {
  let buffered = '';
  for (const part of parts) {
    buffered += part;
    while (buffered.length > PIECE + LOOKAROUND) {
      const piece = firstPiece(buffered, names);
      yield piece;
      buffered = buffered.slice(piece.length);
    }
  }
  yield buffered;
}
