// A fast path that reads one `key=value` pair from a message's bytes. It handles only the simple cases, and must agree
// with `addMessageFields` on them.
import type { FieldValue } from '../../../entry/entry.ts';
import type { Codec } from '../../../text/codec.ts';
import { decodeValue, valueOfBytes } from '../core/field-values.ts';
import { hasAt, type Span } from '../core/line-text.ts';

const SPACE = 32;
const QUOTE = 34;
const APOSTROPHE = 39;
const EQUALS = 61;
const LONGEST_KEY = 100;
const LONGEST_MESSAGE = 16 * 1024;

const [KEY_START, KEY, EQUAL_SIGN, DIVIDER, CLOSER, DATA, ODD] = [1, 2, 4, 8, 16, 32, 64];
const CLASSES: [flag: number, members: RegExp][] = [
  [KEY_START, /[A-Za-z_]/g],
  [KEY, /[\w.-]/g],
  [EQUAL_SIGN, /=/g],
  // Another key may follow these. Non-ASCII bytes are included because they may be Unicode spaces.
  [DIVIDER, /[,;([|\x80-\xff]/g],
  [CLOSER, /[)\]}]/g],
  [DATA, /[{<]/g],
  [ODD, /[\0-\x1f\\]/g],
];

let flags: Uint8Array | undefined;

function classify(): Uint8Array {
  const all = String.fromCharCode(...Array(256).keys());
  const table = new Uint8Array(256);
  for (const [flag, members] of CLASSES) for (const member of all.match(members)!) table[member.charCodeAt(0)]! |= flag;
  return table;
}

function flagsIn(bytes: Uint8Array, start: number, end: number): number {
  const table = (flags ??= classify());
  let all = 0;
  for (let at = start; at < end; at++) all |= table[bytes[at]!]!;
  return all;
}

/** Whether the bytes may hold JSON or XML, whose fields take precedence over pairs. */
export const mayHoldData = (bytes: Uint8Array, start: number, end: number): boolean =>
  (flagsIn(bytes, start, end) & DATA) !== 0;

/**
 * The value of the first pair with this key in a message's first line. Undefined means that the full parser is needed.
 */
export function readPlainPair({ bytes, start, end }: Span, key: Uint8Array, codec: Codec): FieldValue | undefined {
  const table = (flags ??= classify());
  if (end - start > LONGEST_MESSAGE) return undefined;
  for (let at = start; at < end; at++) {
    const word = at;
    while (at < end && table[bytes[at]!]! & KEY) at++;
    const isPair = at < end && bytes[at] === EQUALS && (table[bytes[word]!]! & KEY_START) !== 0;
    const isWanted = isPair && at - word === key.length && hasAt(bytes, word, at, key);
    const first = isPair && ++at < end ? bytes[at] : SPACE;
    if (isPair && (first === EQUALS || first === APOSTROPHE || at - word > LONGEST_KEY)) return undefined;

    const isQuoted = first === QUOTE;
    const from = isQuoted ? ++at : at;
    const closing = isQuoted ? QUOTE : SPACE;
    let seen = 0;
    for (; at < end && bytes[at] !== closing; at++) seen |= table[bytes[at]!]!;
    if (seen & (DATA | ODD) || (isQuoted && at === end)) return undefined;
    if (isWanted) {
      if (mayHoldData(bytes, at, end) || (!isQuoted && seen & (DIVIDER | CLOSER))) return undefined;
      return isQuoted ? decodeValue(bytes, from, at, codec) : valueOfBytes(bytes, from, at, codec);
    }
    if (isQuoted ? ++at < end && bytes[at] !== SPACE : seen & EQUAL_SIGN && seen & DIVIDER) return undefined;
  }
  return undefined;
}
