import type { FieldValue } from '../../../entry/entry.ts';
import { includesByte, type Codec } from '../../../text/codec.ts';
import { unescapeJson } from '../../../text/escapes.ts';
import { valueOfBytes } from '../core/field-values.ts';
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

const startsName = (byte: number): boolean => ((byte | 32) - 97) >>> 0 < 26 || byte === 95 || byte === 64;

/** The separator between a line's pairs. Where it is a bare comma, a space may follow that too. */
type Separator = ' ' | ', ' | ',';

/** Whether `key=` stands at `start`, with no comma in the key. */
function startsPair(bytes: Uint8Array, start: number, end: number): boolean {
  let at = start;
  while (at < end && isKeyByte(bytes[at]!) && bytes[at] !== COMMA) at++;
  return at > start && at < end && bytes[at] === EQUALS;
}

/** The separator at `at`, if a pair follows it. */
function separatorAt(bytes: Uint8Array, at: number, end: number): Separator | null {
  if (bytes[at] === SPACE) return startsPair(bytes, at + 1, end) ? ' ' : null;
  if (bytes[at] !== COMMA) return null;
  if (bytes[at + 1] === SPACE) return startsPair(bytes, at + 2, end) ? ', ' : null;
  return startsName(bytes[at + 1]!) && startsPair(bytes, at + 1, end) ? ',' : null;
}

/** The end of an unquoted value. A comma that is not the line's separator is part of the value. */
function endOfBareValue(bytes: Uint8Array, start: number, end: number, separator: Separator): number {
  let at = start;
  for (; at < end && bytes[at]! > 32; at++) {
    const found = bytes[at] === COMMA && separator !== ' ' ? separatorAt(bytes, at, end) : null;
    if (found === ', ' || found === separator) break;
  }
  return at;
}

const pastValue = (bytes: Uint8Array, start: number, end: number, separator: Separator): number =>
  bytes[start] === QUOTE ? closingQuote(bytes, start + 1, end) + 1 : endOfBareValue(bytes, start, end, separator);

/** Detects the separator of the line whose first value starts at `start`. The second pair may overrule the first. */
function separatorOfLine(bytes: Uint8Array, start: number, end: number): Separator {
  const firstEnd = pastValue(bytes, start, end, ',');
  const holdsPairs = bytes[start] !== QUOTE && includesByte(bytes, start, firstEnd, EQUALS);
  const separator = holdsPairs ? null : separatorAt(bytes, firstEnd, end);
  if (separator === null || separator === ' ') return ' ';
  const secondEnd = pastValue(bytes, bytes.indexOf(EQUALS, firstEnd) + 1, end, separator);
  return separatorAt(bytes, secondEnd, end) === ' ' ? ' ' : separator;
}

/** A quoted value's bytes come without its quotes. */
export function logfmtValue(
  bytes: Uint8Array,
  start: number,
  end: number,
  isQuoted: boolean,
  codec: Codec,
): FieldValue {
  return isQuoted ? unescapeJson(codec.decode(bytes, start, end)) : valueOfBytes(bytes, start, end, codec);
}

/**
 * `key=value` and `key="quoted value"`, separated by spaces. Commas separate them too in a line whose first two pairs
 * end with one, as in FortiGate's CSV form; elsewhere `labels=app=web,tier=db` is one pair.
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
  #separator: Separator | null = null;

  constructor(codec: Codec) {
    this.#codec = codec;
  }

  open(bytes: Uint8Array, start: number, end: number): boolean {
    let at = bytes[start] === LESS_THAN ? endOfPriority(bytes, start, end) : start;
    this.#at = at;
    this.#separator = null;
    while (at < end && isKeyByte(bytes[at]!)) at++;
    this.#bytes = bytes;
    this.#end = end;
    return at > this.#at && at < end && bytes[at] === EQUALS;
  }

  next(): boolean {
    const bytes = this.#bytes;
    const end = this.#end;
    const keyStop = this.#separator === ',' ? COMMA : EQUALS;
    for (let at = this.#at; at < end; at++) {
      const keyStart = at;
      let hash = 0;
      for (; at < end && isKeyByte(bytes[at]!) && bytes[at] !== keyStop; at++) hash = mixIntoHash(hash, bytes[at]!);
      if (at === keyStart || at === end || bytes[at] !== EQUALS) continue;
      this.hash = hash;
      this.#keyStart = keyStart;
      this.#keyEnd = at++;
      this.#isQuoted = at < end && bytes[at] === QUOTE;
      this.valueStart = this.#isQuoted ? ++at : at;
      if (this.#isQuoted) at = closingQuote(bytes, at, end);
      else if (this.#separator === ' ') while (at < end && bytes[at]! > 32) at++;
      else at = this.#endOfBareValue(at);
      this.valueEnd = at;
      if (this.#isQuoted && this.#separator !== ' ') {
        this.#separator ??= bytes[at + 1] === COMMA ? separatorOfLine(bytes, this.valueStart - 1, end) : ' ';
        if (this.#separator !== ' ' && bytes[at + 1] === COMMA && separatorAt(bytes, at + 1, end)) at++;
      }
      this.#at = Math.min(end, at + 1);
      return true;
    }
    return false;
  }

  /** Usually the first value has no comma, and the one pass that finds its end also determines the separator. */
  #endOfBareValue(start: number): number {
    const bytes = this.#bytes;
    const end = this.#end;
    let at = start;
    while (at < end && bytes[at]! > 32 && bytes[at] !== COMMA) at++;
    this.#separator ??= at < end && bytes[at] === COMMA ? separatorOfLine(bytes, start, end) : ' ';
    return endOfBareValue(bytes, at, end, this.#separator);
  }

  isAt(key: Key): boolean {
    if (this.hash !== key.hash || this.#keyEnd - this.#keyStart !== key.bytes.length) return false;
    return equalBytes(this.#bytes, this.#keyStart, this.#keyEnd, key.bytes, 0);
  }

  name(): string {
    return this.#codec.decode(this.#bytes, this.#keyStart, this.#keyEnd);
  }

  value(): FieldValue {
    return logfmtValue(this.#bytes, this.valueStart, this.valueEnd, this.#isQuoted, this.#codec);
  }

  restStart(): number {
    return this.#at;
  }
}
