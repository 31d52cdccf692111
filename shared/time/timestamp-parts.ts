// Readers for the parts of a timestamp that are more than a few digits. Each fills in the `Timestamp` and returns the index
// where the part ends, or -1 if it is not there.
import { NO_OFFSET, type Timestamp } from './timestamp.ts';
import { ZONE_ABBREVIATIONS } from './zone-abbreviations.ts';

const PLUS = 43;
const MINUS = 45;
const DOT = 46;
const COLON = 58;
const SPACE = 32;
const CLOSING_BRACKET = 93;

const isDigit = (byte: number): boolean => (byte - 48) >>> 0 <= 9;
const isCapital = (byte: number): boolean => (byte - 65) >>> 0 < 26;
const isWordByte = (byte: number): boolean => isDigit(byte) || isCapital(byte & ~32) || byte === 95;
const byteAt = (bytes: Uint8Array, at: number, end: number): number => (at < end ? bytes[at]! : 0);

/** With a space for the `T`, `16:00:00-17:00` is more likely a span of time. */
const RFC_3339 = /^\d{4}-\d\d-\d\d(?:[Tt]| (?!.*-))\d\d:\d\d:\d\d(?:\.\d+)?[+-](?:[01]\d|2[0-3]):[0-5]\d$/;
const LONGEST_RFC_3339 = 64;

/** Whether the timestamp, up to the end of its UTC offset, follows RFC 3339 exactly. */
const isRfc3339 = ({ start }: Timestamp, bytes: Uint8Array, at: number, end: number): boolean =>
  at - start <= LONGEST_RFC_3339 &&
  byteAt(bytes, at, end) !== COLON &&
  RFC_3339.test(String.fromCharCode(...bytes.subarray(start, at)));

/**
 * Reads `+01`, `+0100` or `+01:00`. Only offsets of real zones are accepted, so that `-1234` after a time stays a
 * number. An RFC 3339 timestamp is unambiguous, and may have any offset.
 */
function readOffset(timestamp: Timestamp, bytes: Uint8Array, start: number, end: number, minDigits: number): number {
  const sign = byteAt(bytes, start, end);
  if (sign !== PLUS && sign !== MINUS) return -1;
  let at = start + 1;
  let hours = 0;
  while (at < start + 3 && isDigit(byteAt(bytes, at, end))) hours = hours * 10 + bytes[at++]! - 48;
  if (at - start - 1 < minDigits) return -1;
  let minutes = 0;
  const minutesAt = byteAt(bytes, at, end) === COLON ? at + 1 : at;
  if (isDigit(byteAt(bytes, minutesAt, end)) && isDigit(byteAt(bytes, minutesAt + 1, end))) {
    minutes = (bytes[minutesAt]! - 48) * 10 + bytes[minutesAt + 1]! - 48;
    at = minutesAt + 2;
  }
  if (isWordByte(byteAt(bytes, at, end))) return -1;
  if ((hours > 14 || minutes % 15 !== 0 || minutes > 45) && !isRfc3339(timestamp, bytes, at, end)) return -1;
  const seconds = hours * 3600 + minutes * 60;
  timestamp.offset = sign === MINUS ? 0 - seconds : seconds;
  return at;
}

const packName = (key: number, byte: number): number => key * 32 + (byte & 31);
const ABBREVIATIONS = new Map(
  [...ZONE_ABBREVIATIONS].map(([name, hours]) => [
    [...name].map((letter) => letter.charCodeAt(0)).reduce(packName, 0),
    hours,
  ]),
);

/** One bit for each letter that ends an abbreviation. Most timestamps are followed by a level, which this rules out cheaply. */
const LAST_LETTERS = [...ABBREVIATIONS.keys()].reduce((letters, key) => letters | (1 << (key & 31)), 0);

/** Reads a known zone abbreviation. With `applies` it sets the UTC offset; otherwise it must agree with the one set. */
function readAbbreviation(
  timestamp: Timestamp,
  bytes: Uint8Array,
  start: number,
  end: number,
  applies: boolean,
): number {
  let at = start;
  let key = 0;
  while (at < start + 4 && isCapital(byteAt(bytes, at, end))) key = packName(key, bytes[at++]!);
  if (((LAST_LETTERS >> (key & 31)) & 1) === 0 || at - start < 3 || isWordByte(byteAt(bytes, at, end))) return -1;
  const hours = ABBREVIATIONS.get(key);
  if (hours === undefined) return -1;
  if (!applies) return hours.includes(timestamp.offset / 3600) ? at : -1;
  timestamp.offset = (hours[0]! * 3600) | 0;
  if (hours.length > 1) timestamp.possibleOffsets = hours;
  return hours[0] === 0 ? Math.max(at, readOffset(timestamp, bytes, at, end, 1)) : at;
}

/** `Z`, an offset, an abbreviation, `GMT+1`, or an offset and then its name. */
export function readZone(timestamp: Timestamp, bytes: Uint8Array, start: number, end: number): number {
  const first = byteAt(bytes, start, end);
  if ((first | 32) === 122 && !isWordByte(byteAt(bytes, start + 1, end))) {
    timestamp.offset = 0;
    return start + 1;
  }
  if (isCapital(first)) return readAbbreviation(timestamp, bytes, start, end, true);
  const at = readOffset(timestamp, bytes, start, end, 2);
  if (at < 0 || byteAt(bytes, at, end) !== SPACE) return at;
  return Math.max(at, readAbbreviation(timestamp, bytes, at + 1, end, false));
}

/** A zone right after the time or after one space, if there is one. */
export function readOptionalZone(timestamp: Timestamp, bytes: Uint8Array, start: number, end: number): number {
  if (byteAt(bytes, start, end) !== SPACE) return Math.max(start, readZone(timestamp, bytes, start, end));
  const first = byteAt(bytes, start + 1, end);
  if (isCapital(first)) return Math.max(start, readAbbreviation(timestamp, bytes, start + 1, end, true));
  // "-12" after a space is more likely a number than an offset.
  const isShortNegative =
    first === MINUS && byteAt(bytes, start + 2, end) !== 48 && byteAt(bytes, start + 4, end) <= SPACE;
  if ((first !== PLUS && first !== MINUS) || isShortNegative) return start;
  return Math.max(start, readZone(timestamp, bytes, start + 1, end));
}

/**
 * Like `readOptionalZone`, but after a space accepts only what cannot begin a message: `+0100`, `-10:00`, or a zone
 * before a closing bracket.
 */
export function readStrictZone(timestamp: Timestamp, bytes: Uint8Array, start: number, end: number): number {
  const at = readOptionalZone(timestamp, bytes, start, end);
  if (at === start || bytes[start] !== SPACE || byteAt(bytes, at, end) === CLOSING_BRACKET) return at;
  if (at - start >= 6 && (bytes[start + 2] === 48 || bytes[start + 4] === COLON)) return at;
  timestamp.offset = NO_OFFSET;
  timestamp.possibleOffsets = null;
  return start;
}

/** Seconds, milliseconds, microseconds or nanoseconds since 1970, told apart by their number of digits. */
export function readEpoch(timestamp: Timestamp, bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (isDigit(byteAt(bytes, at, end))) at++;
  let wholeDigits = at - start;
  if (wholeDigits > 0 && byteAt(bytes, at, end) === DOT && isDigit(byteAt(bytes, at + 1, end))) {
    at++;
    while (isDigit(byteAt(bytes, at, end))) at++;
  }
  const digitsEnd = at;
  if (wholeDigits === 1 && (byteAt(bytes, at, end) | 32) === 101) {
    at += byteAt(bytes, at + 1, end) === PLUS ? 2 : 1;
    let exponent = 0;
    while (isDigit(byteAt(bytes, at, end))) exponent = exponent * 10 + bytes[at++]! - 48;
    wholeDigits += exponent;
  }
  if (wholeDigits < 9 || wholeDigits > 19 || wholeDigits % 3 === 2) return -1;

  // In every unit the leading 15 or 16 digits are the microseconds; taking just those keeps them exact.
  let micros = 0;
  let i = start;
  for (let wanted = wholeDigits % 3 === 0 ? 15 : 16; wanted > 0; wanted--) {
    if (i < digitsEnd && bytes[i] === DOT) i++;
    micros = micros * 10 + (i < digitsEnd ? bytes[i++]! - 48 : 0);
  }
  timestamp.epoch = micros;
  return at;
}

/** One or more spaces, the narrow and no-break ones that newer runtimes print too. */
export function endOfSpaces(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  for (;;) {
    const byte = byteAt(bytes, at, end);
    if (byte === SPACE || byte === 9) at++;
    else if (byte === 0xc2 && byteAt(bytes, at + 1, end) === 0xa0) at += 2;
    else if (byte === 0xe2 && byteAt(bytes, at + 1, end) === 0x80 && byteAt(bytes, at + 2, end) === 0xaf) at += 3;
    else return at === start ? -1 : at;
  }
}

/** AM and PM in Chinese, Japanese and Korean, as UTF-8. */
// prettier-ignore
const EAST_ASIAN_MERIDIEMS = [
  [0xe4, 0xb8, 0x8a, 0xe5, 0x8d, 0x88], [0xe4, 0xb8, 0x8b, 0xe5, 0x8d, 0x88], // 上午 下午
  [0xe5, 0x8d, 0x88, 0xe5, 0x89, 0x8d], [0xe5, 0x8d, 0x88, 0xe5, 0xbe, 0x8c], // 午前 午後
  [0xec, 0x98, 0xa4, 0xec, 0xa0, 0x84], [0xec, 0x98, 0xa4, 0xed, 0x9b, 0x84], // 오전 오후
];

const eastAsianMeridiem = (bytes: Uint8Array, start: number): number =>
  EAST_ASIAN_MERIDIEMS.findIndex((name) => name.every((byte, index) => bytes[start + index] === byte));

/** `AM`, `pm`, `p.m.`, `p. m.` or an East Asian name. */
export function endOfMeridiem(bytes: Uint8Array, start: number, end: number): number {
  if (byteAt(bytes, start, end) >= 0x80)
    return start + 6 <= end && eastAsianMeridiem(bytes, start) >= 0 ? start + 6 : -1;
  const first = byteAt(bytes, start, end) | 32;
  const dotted = byteAt(bytes, start + 1, end) === DOT;
  const at = dotted ? Math.max(start + 2, endOfSpaces(bytes, start + 2, end)) : start + 1;
  if ((first !== 97 && first !== 112) || (byteAt(bytes, at, end) | 32) !== 109) return -1;
  return dotted && byteAt(bytes, at + 1, end) === DOT ? at + 2 : at + 1;
}

/** Whether the marker that `endOfMeridiem` found at `start` means PM. */
export const isAfternoon = (bytes: Uint8Array, start: number): boolean =>
  bytes[start]! < 0x80 ? (bytes[start]! | 32) === 112 : eastAsianMeridiem(bytes, start) % 2 === 1;
