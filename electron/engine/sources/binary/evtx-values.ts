// The typed values of binary XML, written as libevtx's evtxexport writes them.

export const NULL_TYPE = 0x00;
export const BINARY_XML_TYPE = 0x21;
const UTF16_TYPE = 0x01;
const ANSI_TYPE = 0x02;
const SIZE_TYPE = 0x10;
const SID_TYPE = 0x13;
const IS_ARRAY = 0x80;

/** A FILETIME counts 100 ns from 1601. */
const TICKS_PER_SECOND = 10_000_000n;
const SECONDS_FROM_1601_TO_1970 = 11_644_473_600;

const ansiDecoder = new TextDecoder('windows-1252');

const padded = (value: number | bigint, digits: number, radix = 10): string =>
  value.toString(radix).padStart(digits, '0');
const upperHex = (bytes: Buffer): string => bytes.toString('hex').toUpperCase();
const hexNumber = (bytes: Buffer): string => `0x${Buffer.from(bytes.toReversed()).toString('hex')}`;

function guid(bytes: Buffer): string {
  const numbers = [bytes.subarray(0, 4), bytes.subarray(4, 6), bytes.subarray(6, 8)];
  const parts = [...numbers.map((part) => Buffer.from(part.toReversed())), bytes.subarray(8, 10), bytes.subarray(10)];
  return `{${parts.map(upperHex).join('-')}}`;
}

function fileTime(bytes: Buffer): string {
  const ticks = bytes.readBigUInt64LE();
  const date = new Date((Number(ticks / TICKS_PER_SECOND) - SECONDS_FROM_1601_TO_1970) * 1000);
  return `${date.toISOString().slice(0, -'000Z'.length)}${padded(ticks % TICKS_PER_SECOND, 7)}00Z`;
}

/** Eight 16-bit numbers, of which the third is the day of the week. */
function systemTime(bytes: Buffer): string {
  const part = (index: number, digits = 2): string => padded(bytes.readUInt16LE(2 * index), digits);
  return `${part(0, 4)}-${part(1)}-${part(3)}T${part(4)}:${part(5)}:${part(6)}.${part(7, 3)}Z`;
}

/** The fewest digits that give the same 32-bit number. */
function float32(bytes: Buffer): string {
  const value = bytes.readFloatLE();
  const candidates = [6, 7, 8, 9].map((digits) => Number(value.toPrecision(digits)));
  return String(candidates.find((candidate) => Math.fround(candidate) === value) ?? value);
}

const sizeOfSid = (bytes: Buffer, at: number): number => 8 + 4 * (bytes[at + 1] ?? 0);

function sid(bytes: Buffer): string {
  const parts = [bytes[0], bytes.readUIntBE(2, 6)];
  for (let at = 8; at < bytes.length; at += 4) parts.push(bytes.readUInt32LE(at));
  return `S-${parts.join('-')}`;
}

const FIXED_SIZE_TYPES: Record<number, [size: number, write: (bytes: Buffer) => string | number | bigint | boolean]> = {
  0x03: [1, (bytes) => bytes.readInt8()],
  0x04: [1, (bytes) => bytes.readUInt8()],
  0x05: [2, (bytes) => bytes.readInt16LE()],
  0x06: [2, (bytes) => bytes.readUInt16LE()],
  0x07: [4, (bytes) => bytes.readInt32LE()],
  0x08: [4, (bytes) => bytes.readUInt32LE()],
  0x09: [8, (bytes) => bytes.readBigInt64LE()],
  0x0a: [8, (bytes) => bytes.readBigUInt64LE()],
  0x0b: [4, float32],
  0x0c: [8, (bytes) => bytes.readDoubleLE()],
  0x0d: [4, (bytes) => bytes.readUInt32LE() !== 0],
  0x0f: [16, guid],
  0x11: [8, fileTime],
  0x12: [16, systemTime],
  0x14: [4, hexNumber],
  0x15: [8, hexNumber],
};

const decodeString = (type: number, bytes: Buffer): string =>
  type === UTF16_TYPE ? bytes.toString('utf16le') : ansiDecoder.decode(bytes);

/** A value of an unknown type, or of the wrong size for its type, is written as binary data. */
function textOfScalar(type: number, bytes: Buffer): string {
  if (type === UTF16_TYPE || type === ANSI_TYPE) return decodeString(type, bytes).split('\0').filter(Boolean).join(' ');
  if (type === SIZE_TYPE) return hexNumber(bytes);
  if (type === SID_TYPE && bytes.length === sizeOfSid(bytes, 0)) return sid(bytes);
  const [size, write] = FIXED_SIZE_TYPES[type] ?? [];
  return write && size === bytes.length ? String(write(bytes)) : upperHex(bytes);
}

function sizeOfItem(type: number, bytes: Buffer, at: number): number {
  if (type === SID_TYPE) return sizeOfSid(bytes, at);
  if (type === SIZE_TYPE) return bytes.length % 8 === 0 ? 8 : 4;
  return FIXED_SIZE_TYPES[type]?.[0] ?? bytes.length;
}

/** One text, or one for each item of an array. */
export function textsOfValue(type: number, bytes: Buffer): string[] {
  if (type === NULL_TYPE || bytes.length === 0) return [''];
  if (!(type & IS_ARRAY)) return [textOfScalar(type, bytes)];
  const itemType = type & ~IS_ARRAY;
  if (itemType === UTF16_TYPE || itemType === ANSI_TYPE)
    return decodeString(itemType, bytes).replace(/\0$/, '').split('\0');
  const texts: string[] = [];
  for (let at = 0, size = 0; at < bytes.length; at += size) {
    size = sizeOfItem(itemType, bytes, at);
    texts.push(textOfScalar(itemType, bytes.subarray(at, at + size)));
  }
  return texts;
}
