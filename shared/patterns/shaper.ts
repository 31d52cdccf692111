import { asciiBytes } from '../format/parse/core/line-text.ts';
import { PUNCTUATION, VALUE_PLACEHOLDER } from './placeholders.ts';
import { CALENDAR, LONGEST_VALUE_WORD, UNIT, VALUE_WORDS, ZONE, withLetter } from './value-words.ts';

// Byte classes, as bit flags. A word's class is the union of its bytes' classes.
const LOWER = 1;
const UPPER = 2;
const DIGIT = 4;
const SLASH = 8;
const DOT = 16;
/** A letter beyond f. */
const NOT_HEX = 32;
const OTHER = 64;
/** A byte of a two-byte UTF-8 character. */
const ACCENTED = 128;
const BLANK = 256;
const PUNCTUATION_MARK = 512;
/**
 * The first byte of a three- or four-byte character. Those include scripts written without spaces, so it ends a word.
 */
const WIDE = 1024;
/** A word of only these classes is fixed text, unless it is a unit or very long. */
const PLAIN_WORD = LOWER | NOT_HEX;

const CLASSES = Uint16Array.from({ length: 256 }, (_, byte) => {
  const letter = String.fromCharCode(byte);
  if (byte <= 32) return BLANK;
  if (byte >= 0x80) return byte >= 0xe0 ? WIDE : OTHER | ACCENTED;
  if (PUNCTUATION.includes(letter)) return PUNCTUATION_MARK;
  if (/[a-z]/i.test(letter)) return (byte >= 97 ? LOWER : UPPER) | (/[a-f]/i.test(letter) ? 0 : NOT_HEX);
  if (/\d/.test(letter)) return DIGIT;
  return letter === '.' ? DOT : letter === '/' || letter === '\\' ? SLASH : OTHER;
});

const SPACE = 32;
const QUOTE = 34;
const HASH = 35;
const OPENER = 40;
const STAR = 42;
const COMMA = 44;
const STOP = 46;
const COLON = 58;
const LESS = 60;
const GREATER = 62;
const QUESTION = 63;
const VALUE_BYTES = asciiBytes(VALUE_PLACEHOLDER);
const ELLIPSIS_BYTES = Uint8Array.of(0xe2, 0x80, 0xa6);

/** The limit is in words, so that messages of one kind are truncated at the same point whatever their values. */
const MAX_WORDS = 64;
const MAX_BYTES = 400;
/** A longer word is taken to be encoded data, and masked. */
const LONGEST_WORD = 80;
const SHORTEST_HEX = 6;
/** Only this many bytes of a message are read. */
export const MAX_SHAPED_BYTES = 4096;

function countOf(bytes: Uint8Array, start: number, end: number, wanted: number): number {
  let count = 0;
  for (let at = start; at < end; at++) if (CLASSES[bytes[at]!] === wanted) count++;
  return count;
}

/** A URL's parameters are part of it, whatever punctuation they hold. */
function endOfAddress(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && bytes[at]! > SPACE && bytes[at] !== QUOTE) at++;
  return at;
}

/** Computes a message's shape by masking the values in its first line, which is UTF-8. Allocates nothing. */
export class Shaper {
  /** The last shape lies in `bytes[0, length)`. */
  readonly bytes = new Uint8Array(MAX_BYTES + MAX_SHAPED_BYTES + 16);
  /** The same bytes four at a time. The last word is filled up with zeros. */
  readonly words = new Int32Array(this.bytes.buffer);
  length = 0;
  /** Whether the last shape was made of ASCII alone, and so is the same in any encoding. */
  isAscii = true;

  /** The end of the last placeholder written (-1 for none). */
  #valueEnd = -1;

  shape(message: Uint8Array, start: number, messageEnd: number): void {
    const out = this.bytes;
    const end = Math.min(messageEnd, start + MAX_SHAPED_BYTES);
    let length = 0;
    let words = 0;
    let at = start;
    let allClasses = 0;
    const classOf = CLASSES;
    this.#valueEnd = -1;
    while (at < end && words < MAX_WORDS && length < MAX_BYTES) {
      let byte = message[at]!;
      let kind = classOf[byte]!;
      if (kind < BLANK) {
        const wordStart = at;
        const outStart = length;
        let classes = 0;
        do {
          classes |= kind;
          out[length++] = byte;
        } while (++at < end && (kind = classOf[(byte = message[at]!)]!) < BLANK);
        allClasses |= classes;
        if (
          classes === PLAIN_WORD &&
          byte === SPACE &&
          at - wordStart <= LONGEST_WORD &&
          this.#valueEnd !== outStart - 1
        ) {
          // By far the most common case.
          if (++words < MAX_WORDS && length < MAX_BYTES) out[length++] = message[at++]!;
          continue;
        }
        if (classes & DOT) {
          // Full stops at its end belong to the sentence.
          let wordEnd = at;
          while (wordEnd > wordStart && message[wordEnd - 1] === STOP) wordEnd--;
          if (wordEnd === wordStart) continue;
          if (wordEnd < at && countOf(message, wordStart, wordEnd, DOT) === 0) classes &= ~DOT;
          length -= at - wordEnd;
          at = wordEnd;
        }
        if (classes & SLASH && at < end && message[at] === QUESTION) {
          at = endOfAddress(message, at, end);
          length = this.#writeValue(outStart);
        } else if (classes & DIGIT || this.#isValue(message, wordStart, at, end, classes, outStart)) {
          length = this.#writeValue(outStart);
        }
        if (length > outStart) words++;
      } else if (kind === BLANK) {
        if (length > 0 && (byte === 10 || byte === 13)) break;
        if (length > 0 && out[length - 1] !== SPACE) out[length++] = SPACE;
        at++;
      } else if (kind === WIDE) {
        allClasses |= WIDE;
        do out[length++] = message[at++]!;
        while (at < end && (message[at]! & 0xc0) === 0x80);
      } else if (byte === LESS && at + 2 < end && isPlaceholderAt(message, at)) {
        length = this.#writeValue(length);
        at += VALUE_PLACEHOLDER.length;
      } else {
        out[length++] = message[at++]!;
      }
    }
    if (out[length - 1] === SPACE) length--;
    if (words >= MAX_WORDS || length >= MAX_BYTES) {
      out.set(ELLIPSIS_BYTES, length);
      length += ELLIPSIS_BYTES.length;
    }
    out[length] = out[length + 1] = out[length + 2] = 0;
    this.length = length;
    this.isAscii = (allClasses & (ACCENTED | WIDE)) === 0;
  }

  /** Whether a word without a digit is a value. `outStart` is its index in the output. */
  #isValue(message: Uint8Array, start: number, end: number, limit: number, classes: number, outStart: number): boolean {
    const size = end - start;
    if (classes & (SLASH | DOT | OTHER)) {
      if (classes & SLASH && size > 1) {
        if (classes & DOT || CLASSES[message[start]!] === SLASH || countOf(message, start, end, SLASH) > 1) return true;
      }
      // Mask host and package names. Keep class names (with a capital) and method calls, which say what happened.
      const isCalled = end < limit && message[end] === OPENER;
      if (classes & DOT && !(classes & UPPER) && !isCalled && countOf(message, start, end, DOT) > 1) return true;
      return size > LONGEST_WORD;
    }
    if (!(classes & NOT_HEX)) {
      // Part of a MAC or IPv6 address, or a hash that happens to have no digit.
      const isJoined = (end < limit && message[end] === COLON) || this.bytes[outStart - 1] === COLON;
      if (size >= SHORTEST_HEX || (isJoined && size % 2 === 0)) return true;
    }
    if (size > LONGEST_VALUE_WORD) return size > LONGEST_WORD;
    const followsValue = this.#valueEnd === outStart - 1 && this.bytes[outStart - 1] === SPACE;
    const isCapitalised = size === 3 && CLASSES[message[start]!]! & UPPER && classes & LOWER;
    if (!followsValue && !isCapitalised) return false;
    let code = 0;
    for (let at = start; at < end; at++) code = withLetter(code, message[at]!);
    const kind = VALUE_WORDS.get(code);
    if (kind === CALENDAR) return Boolean(isCapitalised);
    return followsValue && (kind === UNIT || (kind === ZONE && !(classes & LOWER)));
  }

  /** Writes a value placeholder and returns the new length. Values with only separators between them share one. */
  #writeValue(at: number): number {
    const out = this.bytes;
    const last = this.#valueEnd;
    if (last >= 0 && at - last <= 3) {
      let between = last;
      while (between < at && isSeparator(out[between]!)) between++;
      if (between === at) return last;
    }
    // As in "<1 ms".
    const start = at - 1 >= last && out[at - 1] === LESS && (at === 1 || out[at - 2] === SPACE) ? at - 1 : at;
    for (let i = 0; i < VALUE_BYTES.length; i++) out[start + i] = VALUE_BYTES[i]!;
    return (this.#valueEnd = start + VALUE_BYTES.length);
  }
}

const isSeparator = (byte: number): boolean => byte === SPACE || byte === COMMA || byte === COLON || byte === HASH;

const isPlaceholderAt = (bytes: Uint8Array, at: number): boolean =>
  (bytes[at + 1] === STAR || bytes[at + 1] === HASH) && bytes[at + 2] === GREATER;
