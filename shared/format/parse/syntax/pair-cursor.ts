import type { FieldValue } from '../../../entry/entry.ts';
import type { Codec } from '../../../text/codec.ts';

export const QUOTE = 34;
export const BACKSLASH = 92;

export const mixIntoHash = (hash: number, byte: number): number => (Math.imul(hash, 33) + byte) & 0x3fffffff;

export function hashOf(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at++) hash = mixIntoHash(hash, bytes[at]!);
  return hash;
}

/** A letter, a digit, or one of `_.-@`. */
export const isNameByte = (byte: number): boolean =>
  ((byte | 32) - 97) >>> 0 < 26 || (byte - 48) >>> 0 < 10 || byte === 95 || byte === 46 || byte === 45 || byte === 64;

/** A key to look for, ready to be compared without decoding. */
export class Key {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly hash: number;

  constructor(name: string, codec: Codec) {
    this.name = name;
    this.bytes = codec.encode(name);
    this.hash = this.bytes.reduce(mixIntoHash, 0);
  }
}

/** Iterates over the keys and values of one line. For a malformed line it gives the pairs before the error. */
export interface PairCursor {
  /** The hash of the current key's dotted name; -1 when the name has escapes and must be compared as text. */
  readonly hash: number;
  /** The current value, without its quotes. */
  readonly valueStart: number;
  readonly valueEnd: number;

  /** False if the line does not begin the way this syntax does. */
  open(bytes: Uint8Array, start: number, end: number): boolean;
  /** Right after `open`: may skip pairs that certainly have another key. */
  skipTo?(key: Key): void;
  next(): boolean;
  isAt(key: Key): boolean;
  name(): string;
  value(): FieldValue;
  /** After the last pair: where the text that the syntax did not read begins. */
  restStart(): number;
}

/** The index of the quote that closes a string whose text begins at `start`; `end` if none does. */
export function closingQuote(bytes: Uint8Array, start: number, end: number): number {
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) return at;
    if (byte === BACKSLASH) at++;
  }
  return end;
}

export function equalBytes(
  bytes: Uint8Array,
  start: number,
  end: number,
  other: Uint8Array,
  otherStart: number,
): boolean {
  for (let i = start; i < end; i++) if (bytes[i] !== other[otherStart + i - start]) return false;
  return true;
}
