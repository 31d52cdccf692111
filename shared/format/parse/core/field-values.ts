import type { FieldValue } from '../../../entry/entry.ts';
import type { Codec } from '../../../text/codec.ts';

/** A number if the text is that number's canonical form, else the text, so that `007` and `1.10` keep their digits. */
export function valueOfText(text: string): FieldValue {
  const first = text.charCodeAt(0);
  if (text.length > 17 || !(first === 45 || (first >= 48 && first <= 57))) return text;
  const number = Number(text);
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER && String(number) === text ? number : text;
}

/** The value of up to 15 digits with no leading zero, else -1. */
export function plainInteger(bytes: Uint8Array, start: number, end: number): number {
  if (end === start || end - start > 15 || (bytes[start] === 48 && end - start > 1)) return -1;
  let value = 0;
  for (let i = start; i < end; i++) {
    const digit = bytes[i]! - 48;
    if (digit >>> 0 > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

/** Whether the bytes are ASCII with no backslash, and so need no decoding in any encoding or syntax. */
export function isVerbatim(bytes: Uint8Array, start: number, end: number): boolean {
  for (let i = start; i < end; i++) if (bytes[i]! > 127 || bytes[i] === 92) return false;
  return true;
}

const MAX_CACHED_LENGTH = 24;
const cache: string[] = Array.from({ length: 1024 }, () => '');

/**
 * Decodes a value through a small string cache. Short values repeat often, and a lookup is far cheaper than decoding.
 */
export function decodeValue(bytes: Uint8Array, start: number, end: number, codec: Codec): string {
  if (end - start > MAX_CACHED_LENGTH) return codec.decode(bytes, start, end);
  let hash = 0;
  let all = 0;
  for (let at = start; at < end; at++) {
    hash = (Math.imul(hash, 31) + bytes[at]!) | 0;
    all |= bytes[at]!;
  }
  if (all >= 128) return codec.decode(bytes, start, end);
  const slot = hash & (cache.length - 1);
  const text = cache[slot]!;
  let same = text.length === end - start;
  for (let i = 0; same && i < text.length; i++) same = text.charCodeAt(i) === bytes[start + i];
  return same ? text : (cache[slot] = codec.decode(bytes, start, end));
}

export function valueOfBytes(bytes: Uint8Array, start: number, end: number, codec: Codec): FieldValue {
  const integer = plainInteger(bytes, start, end);
  return integer >= 0 ? integer : valueOfText(decodeValue(bytes, start, end, codec));
}

/** Adds a field unless it exists: the first value wins. */
export function addField(fields: Map<string, FieldValue>, name: string, value: FieldValue): void {
  if (!fields.has(name)) fields.set(name, value);
}
