// Cheap tests on the bytes of a line that no format of its source reads.
import { NO_LEVEL } from '../../../entry/level.ts';
import { levelOfWord } from '../../../entry/level-words.ts';
import type { Span } from './line-text.ts';

const MAX_TIMESTAMP_OFFSET = 160;
const EPOCH_DIGITS = 10;
const SHAPE_TOKENS = 8;
const [QUOTE, SLASH, COLON, EQUALS, OPEN_BRACKET, CLOSE_BRACKET, OPEN_BRACE] = [34, 47, 58, 61, 91, 93, 123];

const isDigit = (byte: number): boolean => (byte - 48) >>> 0 <= 9;
const isLetter = (byte: number): boolean => byte >= 128 || ((byte | 32) - 97) >>> 0 < 26;

function startsWithLevelOrKey({ bytes, start, end }: Span): boolean {
  const from = bytes[start] === OPEN_BRACKET ? start + 1 : start;
  let to = from;
  while (to < end && isLetter(bytes[to]!)) to++;
  if (to === from || to === end) return false;
  if (to - from === 1) return bytes[to] === SLASH;
  return levelOfWord(bytes, from, to) !== NO_LEVEL || (bytes[to] === EQUALS && levelFollows(bytes, to + 1, end));
}

function levelFollows(bytes: Uint8Array, from: number, end: number): boolean {
  let to = from;
  while (to < end && isLetter(bytes[to]!)) to++;
  return to > from && levelOfWord(bytes, from, to) !== NO_LEVEL;
}

function holdsTime({ bytes, start, end }: Span): boolean {
  const limit = Math.min(end, start + MAX_TIMESTAMP_OFFSET);
  for (let at = start, digits = 0; at < limit; at++) {
    const byte = bytes[at]!;
    if (byte === COLON && digits > 0 && at + 2 < end && isDigit(bytes[at + 1]!) && isDigit(bytes[at + 2]!)) {
      if (at + 3 === end || !isDigit(bytes[at + 3]!)) return true;
    }
    digits = isDigit(byte) ? digits + 1 : 0;
    if (digits === EPOCH_DIGITS) return true;
    // A time of day without colons after a leading date, or the kernel's microseconds since boot.
    if (digits === 6 && (bytes[at + 1] === CLOSE_BRACKET || (at > start + 6 && isDigit(bytes[start]!)))) return true;
  }
  return false;
}

/** Whether an unindented line is a JSON object, begins with a level, or holds a time of day or a Unix time. */
export function mayBeRecord(line: Span): boolean {
  const { bytes, start, end } = line;
  if (start >= end || bytes[start]! <= 32) return false;
  return (bytes[start] === OPEN_BRACE && end - start > 8) || startsWithLevelOrKey(line) || holdsTime(line);
}

/**
 * A hash of how a line begins, which the lines of one format mostly share. Each run of digits or of letters counts as
 * one token, but the first key of a JSON object counts letter by letter.
 */
export function shapeOf({ bytes, start, end }: Span): number {
  const keepsLetters = bytes[start] === OPEN_BRACE && bytes[start + 1] === QUOTE;
  let hash = 0;
  let last = -1;
  for (let at = start, tokens = 0; at < end && tokens < SHAPE_TOKENS; at++) {
    const byte = bytes[at]!;
    const token = isDigit(byte) ? 48 : isLetter(byte) && !keepsLetters ? 97 : byte;
    if (token === last) continue;
    hash = (Math.imul(hash, 31) + token) | 0;
    last = token;
    tokens++;
  }
  return hash >>> 0;
}
