import type { FieldValue } from '../../../entry/entry.ts';
import type { Codec } from '../../../text/codec.ts';
import { valueOfBytes } from '../core/field-values.ts';
import { equalBytes, hashOf, isNameByte, type Key, type PairCursor } from './pair-cursor.ts';

const TAB = 9;
const SPACE = 32;
const COLON = 58;

/** The index of the colon after the label at `start`; -1 if there is no label. A timestamp's digits are not one. */
function endOfLabel(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && isNameByte(bytes[at]!)) at++;
  return at > start && at < end && bytes[at] === COLON && bytes[start]! > COLON ? at : -1;
}

function nextTab(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && bytes[at] !== TAB) at++;
  return at;
}

/** Labeled Tab-separated Values (ltsv.org): `label:value`, separated by tabs, with no quotes or escapes. */
export class LtsvCursor implements PairCursor {
  hash = 0;
  valueStart = 0;
  valueEnd = 0;

  readonly #codec: Codec;
  #bytes: Uint8Array = new Uint8Array(0);
  /** Just past the last pair read. */
  #at = 0;
  #end = 0;
  #labelStart = 0;

  constructor(codec: Codec) {
    this.#codec = codec;
  }

  /** It takes two pairs, since much plain text begins with a word and a colon. */
  open(bytes: Uint8Array, start: number, end: number): boolean {
    this.#bytes = bytes;
    this.#at = start;
    this.#end = end;
    const colon = endOfLabel(bytes, start, end);
    return colon >= 0 && bytes[colon + 1] !== SPACE && endOfLabel(bytes, nextTab(bytes, colon, end) + 1, end) >= 0;
  }

  next(): boolean {
    const bytes = this.#bytes;
    const end = this.#end;
    for (let at = this.#at; at < end; at = nextTab(bytes, at, end) + 1) {
      const colon = endOfLabel(bytes, at, end);
      if (colon < 0) continue;
      this.hash = hashOf(bytes, at, colon);
      this.#labelStart = at;
      this.valueStart = colon + 1;
      this.valueEnd = nextTab(bytes, colon, end);
      this.#at = Math.min(end, this.valueEnd + 1);
      return true;
    }
    return false;
  }

  isAt(key: Key): boolean {
    const labelEnd = this.valueStart - 1;
    if (this.hash !== key.hash || labelEnd - this.#labelStart !== key.bytes.length) return false;
    return equalBytes(this.#bytes, this.#labelStart, labelEnd, key.bytes, 0);
  }

  name(): string {
    return this.#codec.decode(this.#bytes, this.#labelStart, this.valueStart - 1);
  }

  value(): FieldValue {
    return valueOfBytes(this.#bytes, this.valueStart, this.valueEnd, this.#codec);
  }

  restStart(): number {
    return this.#at;
  }
}
