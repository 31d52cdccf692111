import type { FieldValue } from '../../entry/entry.ts';
import type { Codec } from '../../text/codec.ts';
import { unescapeJson } from '../../text/escapes.ts';
import { valueOfBytes } from '../field-values.ts';
import { QUOTE, closingQuote, equalBytes, mixIntoHash, type Key, type PairCursor } from './pair-cursor.ts';

const SPACE = 32;
const COMMA = 44;
const LESS_THAN = 60;
const EQUALS = 61;
const GREATER_THAN = 62;

const isKeyByte = (byte: number): boolean => byte > 32 && byte !== EQUALS && byte !== QUOTE;

/** Firewalls put syslog's `<189>` right before their first key. `start` if the line has no such thing. */
function endOfPriority(bytes: Uint8Array, start: number, end: number): number {
  let at = start + 1;
  while (at < end && (bytes[at]! - 48) >>> 0 <= 9) at++;
  return at > start + 1 && at < end && bytes[at] === GREATER_THAN ? at + 1 : start;
}

const startsName = (byte: number): boolean => ((byte | 32) - 97) >>> 0 < 26 || byte === 95;
const continuesName = (byte: number): boolean =>
  startsName(byte) || (byte - 48) >>> 0 <= 9 || byte === 45 || byte === 46;

/** Whether `,key=` or `, key=` stands at `comma`. Any other comma is part of a value. */
function partsPairs(bytes: Uint8Array, comma: number, end: number): boolean {
  if (bytes[comma] !== COMMA) return false;
  let at = bytes[comma + 1] === SPACE ? comma + 2 : comma + 1;
  if (at >= end || !startsName(bytes[at]!)) return false;
  while (at < end && continuesName(bytes[at]!)) at++;
  return at < end && bytes[at] === EQUALS;
}

/**
 * `key=value` and `key="quoted value"`, separated by spaces. Commas separate them too in a line whose first pair ends
 * with one, as in FortiGate's CSV form; elsewhere `labels=app=web,tier=db` is one pair.
 */
export class LogfmtCursor implements PairCursor {
  hash = 0;
  valueStart = 0;
  valueEnd = 0;

  readonly #codec: Codec;
  #bytes: Uint8Array = new Uint8Array(0);
  /** Just past the last pair read. */
  #at = 0;
  #end = 0;
  #keyStart = 0;
  #keyEnd = 0;
  #isQuoted = false;
  /** Null until the line's first pair is read. */
  #hasCommas: boolean | null = null;

  constructor(codec: Codec) {
    this.#codec = codec;
  }

  open(bytes: Uint8Array, start: number, end: number): boolean {
    let at = bytes[start] === LESS_THAN ? endOfPriority(bytes, start, end) : start;
    this.#at = at;
    this.#hasCommas = null;
    while (at < end && isKeyByte(bytes[at]!)) at++;
    this.#bytes = bytes;
    this.#end = end;
    return at > this.#at && at < end && bytes[at] === EQUALS;
  }

  next(): boolean {
    const bytes = this.#bytes;
    const end = this.#end;
    for (let at = this.#at; at < end; at++) {
      const keyStart = at;
      let hash = 0;
      for (; at < end && isKeyByte(bytes[at]!); at++) hash = mixIntoHash(hash, bytes[at]!);
      if (at === keyStart || at === end || bytes[at] !== EQUALS) continue;
      this.hash = hash;
      this.#keyStart = keyStart;
      this.#keyEnd = at++;
      this.#isQuoted = at < end && bytes[at] === QUOTE;
      this.valueStart = this.#isQuoted ? ++at : at;
      if (this.#isQuoted) at = closingQuote(bytes, at, end);
      else if (this.#hasCommas === false) while (at < end && bytes[at]! > 32) at++;
      else at = this.#endOfBareValue(at);
      this.valueEnd = at;
      if (this.#isQuoted && this.#hasCommas !== false && partsPairs(bytes, at + 1, end)) at++;
      this.#hasCommas ??= at < end && bytes[at] === COMMA;
      this.#at = Math.min(end, at + 1);
      return true;
    }
    return false;
  }

  /** Where commas may separate pairs. A first value that holds pairs of its own shows that they do not. */
  #endOfBareValue(start: number): number {
    const bytes = this.#bytes;
    const end = this.#end;
    let at = start;
    for (; at < end && bytes[at]! > 32; at++) {
      if (bytes[at] === EQUALS) this.#hasCommas ??= false;
      else if (bytes[at] === COMMA && this.#hasCommas !== false && partsPairs(bytes, at, end)) break;
    }
    return at;
  }

  isAt(key: Key): boolean {
    if (this.hash !== key.hash || this.#keyEnd - this.#keyStart !== key.bytes.length) return false;
    return equalBytes(this.#bytes, this.#keyStart, this.#keyEnd, key.bytes, 0);
  }

  name(): string {
    return this.#codec.decode(this.#bytes, this.#keyStart, this.#keyEnd);
  }

  value(): FieldValue {
    if (!this.#isQuoted) return valueOfBytes(this.#bytes, this.valueStart, this.valueEnd, this.#codec);
    return unescapeJson(this.#codec.decode(this.#bytes, this.valueStart, this.valueEnd));
  }

  restStart(): number {
    return this.#at;
  }
}
