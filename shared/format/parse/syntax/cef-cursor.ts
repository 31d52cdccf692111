// ArcSight's Common Event Format and QRadar's Log Event Extended Format. Both have a header of values between bars and
// then `key=value` pairs whose values may hold spaces, and both usually come behind a syslog header.
import type { FieldValue } from '../../../entry/entry.ts';
import type { Codec } from '../../../text/codec.ts';
import { decodeValue, isVerbatim, valueOfBytes, valueOfText } from '../core/field-values.ts';
import { asciiBytes, hasAt, skipBlanks } from '../core/line-text.ts';
import { compileByteMatcher } from '../matcher/byte-matcher.ts';
import type { Matcher } from '../matcher/matcher.ts';
import { parsePattern } from '../matcher/parse-pattern.ts';
import { BACKSLASH, Key, equalBytes, hashOf, isNameByte, type PairCursor } from './pair-cursor.ts';

const TAB = 9;
const SPACE = 32;
const COLON = 58;
const EQUALS = 61;
const BAR = 124;
const CEF = asciiBytes('CEF:');
const LEEF = asciiBytes('LEEF:');
const MAX_SYSLOG_HEADER_BYTES = 320;

const re = String.raw;
const ISO_TIME = re`\d{4}-\d\d-\d\d[T ]\d\d:[\d:.,]+(?:Z| ?[+-]\d\d:?\d\d)?`;
const BSD_TIME = re`[A-Z][a-z][a-z] +\d\d? (?:\d{4} )?\d\d:[\d:.]+(?: \d{4})?(?: (?:UTC|GMT)(?:[+-][\d:]+)?)?`;
const SYSLOG_HEADER =
  re`^(?:<(?<syslog_priority>\d{1,3})> ?)?(?:` +
  re`1 (?:(?<syslog_time>${ISO_TIME})|-) (?:-|(?<host>\S+)) (?:(?:-|(?<app>\S+)) (?:-|(?<pid>\S+)) (?:-|(?<msgid>\S+)) (?:- |\[.*\] )?)?(?:\uFEFF)?` +
  re`|(?:(?<syslog_time>${ISO_TIME}|${BSD_TIME}):? +)?(?!(?:TRACE|DEBUG|INFO|WARN|WARNING|ERROR)\b)` +
  re`(?:(?<host>[^\s\[]*[^\s:\[]) +)?(?:(?<app>[^\s:\[]+)(?:\[(?<pid>\d+)\]:?|:) *)?` +
  ') *$';

const DEVICE = ['deviceVendor', 'deviceProduct', 'deviceVersion', 'deviceEventClassId'];
/** The names of the headers' values. Unlike the keys of pairs, they do not occur in the line. */
export const CEF_HEADER_NAMES = [...DEVICE, 'name', 'severity'];
export const SYSLOG_HEADER_NAMES = ['syslog_priority', 'syslog_time', 'host', 'app', 'pid', 'msgid'];

const CONTROLS: Record<string, string> = { n: '\n', r: '\r' };

export const unescapeCef = (text: string): string =>
  text.replace(/\\([\\|=nr])/g, (_, escaped: string) => CONTROLS[escaped] ?? escaped);

/** The index of the next bar that no backslash protects; `end` if there is none. */
function nextBar(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && bytes[at] !== BAR) at += bytes[at] === BACKSLASH ? 2 : 1;
  return Math.min(at, end);
}

/** The index of the `=` after the key at `start`; -1 if there is no key. */
function endOfKey(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && (isNameByte(bytes[at]!) || bytes[at] === 91 || bytes[at] === 93)) at++;
  return at > start && at < end && bytes[at] === EQUALS ? at : -1;
}

/** Where `CEF:` or `LEEF:` begins, if a version number follows it; else -1. */
function startOfRecord(bytes: Uint8Array, start: number, end: number): number {
  const last = Math.min(end - 3, start + MAX_SYSLOG_HEADER_BYTES);
  for (let at = start + 3; at < last; at++) {
    if (bytes[at] !== COLON || bytes[at - 1] !== 70 || (bytes[skipBlanks(bytes, at + 1, end)]! - 48) >>> 0 > 9)
      continue;
    if (hasAt(bytes, at - 3, end, CEF)) return at - 3;
    if (at - 4 >= start && hasAt(bytes, at - 4, end, LEEF)) return at - 4;
  }
  return -1;
}

/** Gives the values of the headers first, under fixed names, and then the pairs. */
export class CefCursor implements PairCursor {
  hash = 0;
  valueStart = 0;
  valueEnd = 0;

  readonly #codec: Codec;
  readonly #headerKeys: Key[];
  /** Compiled when a line first needs it, since every source is tested for this syntax. */
  #syslog: { matcher: Matcher; keys: Key[] } | undefined;
  #bytes: Uint8Array = new Uint8Array(0);
  #at = 0;
  #end = 0;
  #delimiter = SPACE;
  #isLeef = false;
  /** The line's header values: their keys, their starts and ends, their number, and how many `next` has given. */
  readonly #keys: Key[] = [];
  readonly #spans = new Int32Array(2 * (CEF_HEADER_NAMES.length + SYSLOG_HEADER_NAMES.length));
  #count = 0;
  #read = 0;
  /** Null when the cursor is on a pair, whose key begins at `#keyStart`. */
  #headerKey: Key | null = null;
  #keyStart = 0;

  constructor(codec: Codec) {
    this.#codec = codec;
    this.#headerKeys = CEF_HEADER_NAMES.map((name) => new Key(name, codec));
  }

  open(bytes: Uint8Array, start: number, end: number): boolean {
    const record = startOfRecord(bytes, start, end);
    this.#count = this.#read = 0;
    return record >= 0 && this.openRecord(bytes, record, end) && (record === start || this.#addSyslog(start, record));
  }

  /** Like `open`, where `CEF:` or `LEEF:` stands at `start`. */
  openRecord(bytes: Uint8Array, start: number, end: number): boolean {
    this.#bytes = bytes;
    this.#end = end;
    this.#count = this.#read = 0;
    this.#isLeef = hasAt(bytes, start, end, LEEF);
    let bar = nextBar(bytes, start, Math.min(end, start + 12));
    if (bytes[bar] !== BAR) return false;
    const values = this.#isLeef ? DEVICE.length : CEF_HEADER_NAMES.length;
    for (let index = 0; index < values; index++) {
      if (bar >= end) return false;
      const from = bar + 1;
      bar = nextBar(bytes, from, end);
      this.#addHeaderValue(this.#headerKeys[index]!, from, bar);
    }
    this.#at = Math.min(end, bar + 1);
    this.#delimiter = this.#isLeef ? this.#readDelimiter() : SPACE;
    return true;
  }

  /** LEEF 2 may name its delimiter, as a character or in hex. It is a tab otherwise, though some writers use others. */
  #readDelimiter(): number {
    const bytes = this.#bytes;
    const from = this.#at;
    let bar = bytes[from] === BAR && bytes[from + 1] === BAR ? from + 1 : from;
    while (bar < this.#end && bar < from + 6 && bytes[bar] !== BAR && bytes[bar] !== EQUALS) bar++;
    if (bar < this.#end && bytes[bar] === BAR) {
      this.#at = bar + 1;
      if (bar === from + 1) return bytes[from]!;
      const hex = /^[0\\]?x([\da-f]{1,4})$/i.exec(decodeValue(bytes, from, bar, this.#codec))?.[1];
      if (hex !== undefined) return Number.parseInt(hex, 16);
    }
    let delimiter = SPACE;
    for (let at = this.#at; at < this.#end; at++) {
      if (bytes[at] === TAB) return TAB;
      if (bytes[at] === BAR && endOfKey(bytes, at + 1, this.#end) >= 0) delimiter = BAR;
    }
    return delimiter;
  }

  #addSyslog(start: number, end: number): boolean {
    const codec = this.#codec;
    if (!this.#syslog) {
      const matcher = compileByteMatcher(parsePattern(SYSLOG_HEADER, codec), () => -1, codec.name === 'UTF-8');
      this.#syslog = { matcher, keys: matcher.groups.map((name) => new Key(name, codec)) };
    }
    const { matcher, keys } = this.#syslog;
    if (!matcher.match(this.#bytes, start, end)) return false;
    for (let slot = 0; slot < keys.length; slot++)
      this.#addHeaderValue(keys[slot]!, matcher.spans[2 * slot]!, matcher.spans[2 * slot + 1]!);
    return true;
  }

  #addHeaderValue(key: Key, start: number, end: number): void {
    if (end <= start || end < 0) return;
    this.#spans[2 * this.#count] = start;
    this.#spans[2 * this.#count + 1] = end;
    this.#keys[this.#count++] = key;
  }

  next(): boolean {
    if (this.#read < this.#count) {
      this.valueStart = this.#spans[2 * this.#read]!;
      this.valueEnd = this.#spans[2 * this.#read + 1]!;
      this.#headerKey = this.#keys[this.#read++]!;
      this.hash = this.#headerKey.hash;
      return true;
    }
    const bytes = this.#bytes;
    const end = this.#end;
    let keyStart = skipBlanks(bytes, this.#at, end);
    if (endOfKey(bytes, keyStart, end) < 0) keyStart = this.#nextDelimiter(keyStart) + 1;
    if (keyStart >= end) return false;
    const keyEnd = endOfKey(bytes, keyStart, end);
    this.#headerKey = null;
    this.#keyStart = keyStart;
    this.hash = hashOf(bytes, keyStart, keyEnd);
    this.valueStart = keyEnd + 1;
    let valueEnd = (this.#at = this.#nextDelimiter(keyEnd + 1));
    while (valueEnd > keyEnd + 1 && (bytes[valueEnd - 1]! <= SPACE || bytes[valueEnd - 1] === this.#delimiter))
      valueEnd--;
    this.valueEnd = valueEnd;
    return true;
  }

  /** A delimiter counts only if a key follows it. */
  #nextDelimiter(start: number): number {
    const bytes = this.#bytes;
    const end = this.#end;
    const delimiter = this.#delimiter;
    let at = start;
    while (at < end && (bytes[at] !== delimiter || endOfKey(bytes, at + 1, end) < 0)) at++;
    return at;
  }

  isAt(key: Key): boolean {
    if (this.#headerKey) return this.#headerKey.name === key.name;
    const keyEnd = this.valueStart - 1;
    return (
      keyEnd - this.#keyStart === key.bytes.length && equalBytes(this.#bytes, this.#keyStart, keyEnd, key.bytes, 0)
    );
  }

  name(): string {
    return this.#headerKey?.name ?? this.#codec.decode(this.#bytes, this.#keyStart, this.valueStart - 1);
  }

  /** LEEF defines no escapes, so `CORP\nina` is a user's name there. */
  value(): FieldValue {
    const { valueStart, valueEnd } = this;
    if (this.#isLeef || isVerbatim(this.#bytes, valueStart, valueEnd))
      return valueOfBytes(this.#bytes, valueStart, valueEnd, this.#codec);
    return valueOfText(unescapeCef(this.#codec.decode(this.#bytes, valueStart, valueEnd)));
  }

  restStart(): number {
    return this.#at;
  }
}
