import type { FieldValue } from '../../../entry/entry.ts';
import type { Codec } from '../../../text/codec.ts';
import { unescapeJson } from '../../../text/escapes.ts';
import { decodeValue, plainInteger } from '../core/field-values.ts';
import { BACKSLASH, QUOTE, closingQuote, equalBytes, mixIntoHash, type Key, type PairCursor } from './pair-cursor.ts';

const COMMA = 44;
const DOT = 46;
const COLON = 58;
const OPEN_ARRAY = 91;
const CLOSE_ARRAY = 93;
const OPEN_OBJECT = 123;
const CLOSE_OBJECT = 125;

/** An object nested deeper is one value, its JSON text, as every array is. */
const MAX_DEPTH = 16;

const WORDS = new Map<string, FieldValue>([
  ['true', true],
  ['false', false],
  ['null', null],
]);

function skipSpace(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && bytes[at]! <= 32) at++;
  return at;
}

/** Counts brackets, so no depth of nesting can exhaust the stack. */
function endOfNested(bytes: Uint8Array, start: number, end: number): number {
  let depth = 0;
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) at = closingQuote(bytes, at + 1, end);
    else if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) depth++;
    else if ((byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) && --depth === 0) return at + 1;
  }
  return end;
}

/** A string's bytes come without its quotes. */
export function jsonValue(bytes: Uint8Array, start: number, end: number, isString: boolean, codec: Codec): FieldValue {
  const integer = isString ? -1 : plainInteger(bytes, start, end);
  if (integer >= 0) return integer;
  const text = decodeValue(bytes, start, end, codec);
  if (isString) return unescapeJson(text);
  if (!/^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i.test(text)) return WORDS.has(text) ? WORDS.get(text)! : text;
  const number = Number(text);
  return !Number.isFinite(number) || (!Number.isSafeInteger(number) && /^-?\d+$/.test(text)) ? text : number;
}

/** The leaves of a JSON object, each under its dotted name. */
export class JsonCursor implements PairCursor {
  hash = 0;
  valueStart = 0;
  valueEnd = 0;

  readonly #codec: Codec;
  readonly #unwrapsArrays: boolean;
  #bytes: Uint8Array = new Uint8Array(0);
  #at = 0;
  #end = 0;
  #isString = false;
  /** The objects open around the current key; -1 once the outermost has closed. */
  #depth = 0;
  /** For each depth: the start and end of its key, and the hash of the dotted name before that key. */
  readonly #keyStarts = new Int32Array(MAX_DEPTH + 1);
  readonly #keyEnds = new Int32Array(MAX_DEPTH + 1);
  readonly #prefixHashes = new Int32Array(MAX_DEPTH + 1);

  constructor(codec: Codec, unwrapsArrays = false) {
    this.#codec = codec;
    this.#unwrapsArrays = unwrapsArrays;
  }

  open(bytes: Uint8Array, start: number, end: number): boolean {
    if (start >= end || bytes[start] !== OPEN_OBJECT) return false;
    const at = skipSpace(bytes, start + 1, end);
    this.#bytes = bytes;
    this.#at = at;
    this.#end = end;
    this.#depth = 0;
    return at < end && bytes[at] === QUOTE;
  }

  /** A fast path, three times as fast as `next`. It stops at the first pair that has whitespace or a nested value. */
  skipTo(key: Key): void {
    const bytes = this.#bytes;
    const end = this.#end;
    const wanted = key.bytes;
    for (let at = this.#at; at < end && bytes[at] === QUOTE; this.#at = ++at) {
      const keyStart = ++at;
      let byte = 0;
      while (at < end && (byte = bytes[at]!) !== QUOTE && byte !== BACKSLASH) at++;
      if (at + 2 >= end || byte !== QUOTE || bytes[at + 1] !== COLON) return;
      if (at - keyStart === wanted.length && equalBytes(bytes, keyStart, at, wanted, 0)) return;
      at += 2;
      if (bytes[at] === QUOTE) at = closingQuote(bytes, at + 1, end) + 1;
      else while (at < end && (bytes[at]! - 45) >>> 0 <= 12) at++;
      if (at >= end || bytes[at] !== COMMA) return;
    }
  }

  next(): boolean {
    const bytes = this.#bytes;
    const end = this.#end;
    let at = this.#at;
    let depth = this.#depth;
    while (at < end && depth >= 0) {
      let byte = bytes[at]!;
      if (byte !== QUOTE) {
        if (byte === CLOSE_OBJECT) depth--;
        else if (byte !== COMMA && byte > 32) break;
        at++;
        continue;
      }

      const keyStart = ++at;
      let hash = this.#prefixHashes[depth]!;
      let isEscaped = hash < 0;
      for (; at < end && (byte = bytes[at]!) !== QUOTE; at++) {
        if (byte === BACKSLASH) {
          isEscaped = true;
          at++;
        }
        hash = mixIntoHash(hash, byte);
      }
      this.#keyStarts[depth] = keyStart;
      this.#keyEnds[depth] = at;
      at = skipSpace(bytes, at + 1, end);
      const isPair = at < end && bytes[at] === COLON;
      at = skipSpace(bytes, at + 1, end);
      if (!isPair || at >= end) {
        at = keyStart - 1;
        break;
      }

      if (bytes[at] === OPEN_OBJECT && depth < MAX_DEPTH && bytes[skipSpace(bytes, at + 1, end - 1)] === QUOTE) {
        this.#prefixHashes[++depth] = isEscaped ? -1 : mixIntoHash(hash, DOT);
        at++;
        continue;
      }
      this.hash = isEscaped ? -1 : hash;
      this.#depth = depth;
      this.#at = this.#readValue(bytes, at, end);
      return true;
    }
    this.#at = at;
    this.#depth = -1;
    return false;
  }

  #readValue(bytes: Uint8Array, start: number, end: number): number {
    let byte = bytes[start]!;
    this.#isString = byte === QUOTE;
    if (byte === QUOTE) {
      this.valueStart = start + 1;
      this.valueEnd = closingQuote(bytes, start + 1, end);
      return Math.min(end, this.valueEnd + 1);
    }
    if (byte === OPEN_ARRAY && this.#unwrapsArrays) return this.#readArray(bytes, start, end);
    let at = start;
    if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) at = endOfNested(bytes, start, end);
    else while (at < end && (byte = bytes[at]!) > 32 && byte !== COMMA && byte !== CLOSE_OBJECT) at++;
    this.valueStart = start;
    this.valueEnd = at;
    return at;
  }

  /** An array of one string, number or boolean has that as its value. */
  #readArray(bytes: Uint8Array, start: number, end: number): number {
    const after = endOfNested(bytes, start, end);
    const first = skipSpace(bytes, start + 1, after);
    const isScalar = first < after - 1 && bytes[first] !== OPEN_ARRAY && bytes[first] !== OPEN_OBJECT;
    if (isScalar && skipSpace(bytes, this.#readValue(bytes, first, after - 1), after) === after - 1) return after;
    this.#isString = false;
    this.valueStart = start;
    this.valueEnd = after;
    return after;
  }

  isAt(key: Key): boolean {
    if (this.hash !== key.hash) return this.hash < 0 && this.name() === key.name;
    let compared = -1;
    for (let depth = 0; depth <= this.#depth; depth++) {
      const start = this.#keyStarts[depth]!;
      const end = this.#keyEnds[depth]!;
      if (compared + 1 + end - start > key.bytes.length || (depth > 0 && key.bytes[compared] !== DOT)) return false;
      if (!equalBytes(this.#bytes, start, end, key.bytes, compared + 1)) return false;
      compared += 1 + end - start;
    }
    return compared === key.bytes.length;
  }

  name(): string {
    let name = this.#codec.decode(this.#bytes, this.#keyStarts[0]!, this.#keyEnds[0]!);
    for (let depth = 1; depth <= this.#depth; depth++) {
      name += `.${this.#codec.decode(this.#bytes, this.#keyStarts[depth]!, this.#keyEnds[depth]!)}`;
    }
    return this.hash < 0 ? unescapeJson(name) : name;
  }

  value(): FieldValue {
    return jsonValue(this.#bytes, this.valueStart, this.valueEnd, this.#isString, this.#codec);
  }

  restStart(): number {
    const at = skipSpace(this.#bytes, this.#at, this.#end);
    return at === this.#end - 1 && this.#bytes[at] === COMMA ? this.#end : at;
  }
}
