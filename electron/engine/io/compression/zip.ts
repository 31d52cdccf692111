// A zip is read from the front, by its local headers. The directory at its end, which zip libraries start from, is
// missing from an archive that is cut off, and cannot be sought in one that is inside another.
import { isUtf8 } from 'node:buffer';
import { crc32 } from 'node:zlib';
import { ByteReader, endsWithNuls, type Chunks } from './byte-reader.ts';
import { ChecksumMismatch, corrupt } from './damage.ts';
import { decompress } from './decompress.ts';
import { VERIFIED } from './layer.ts';
import type { ArchiveMember, ArchiveMembers } from './archive-member.ts';
import type { Compression } from './detect-container.ts';
import { inflate } from './zlib-decoder.ts';

const LOCAL_HEADER = 0x04034b50;
/** The directory's first record, the extra data that may precede it, or the end of an archive that has no members. */
const DIRECTORY = new Set([0x02014b50, 0x08064b50, 0x06054b50, 0x06064b50]);
const END_OF_DIRECTORY = 'PK\x05\x06';
const DESCRIPTOR = 0x08074b50;
/** The bytes of a descriptor's checksum and two sizes, which in zip64 have 64 bits. */
const NARROW_FIELDS = 12;
const WIDE_FIELDS = 20;
/** A descriptor with 64-bit sizes, and the signature after it. */
const MAX_DESCRIPTOR_BYTES = 28;
const IS_ENCRYPTED = 1;
const HAS_DESCRIPTOR = 8;
const STORED = 0;
const DEFLATED = 8;
const OTHER_METHODS: Record<number, Compression> = { 12: 'bzip2', 93: 'zstd', 95: 'xz' };
const ZIP64_FIELD = 1;
const UNIX_TIME_FIELD = 0x5455;
/** PKWARE's, and Info-ZIP's older one. Both begin with the times of access and of modification. */
const UNIX_FIELDS = [0x000d, 0x5855];
const NTFS_FIELD = 0x000a;
const NTFS_TIMES = 1;
/** NTFS counts tenths of a microsecond from 1601. */
const NTFS_EPOCH = Date.UTC(1601, 0);

function extraField(extra: Buffer, id: number, minLength: number): Buffer | null {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    const field = extra.subarray(at + 4, at + 4 + extra.readUInt16LE(at + 2));
    if (extra.readUInt16LE(at) === id && field.length >= minLength) return field;
  }
  return null;
}

/** Zero in any of the fields stands for a time that was not set. */
function universalTime(extra: Buffer): number | null {
  const timestamp = extraField(extra, UNIX_TIME_FIELD, 5);
  if (timestamp && timestamp[0]! & 1 && timestamp.readUInt32LE(1) > 0) return timestamp.readUInt32LE(1) * 1000;
  const attributes = extraField(extra, NTFS_FIELD, 4)?.subarray(4);
  const ntfs = attributes && extraField(attributes, NTFS_TIMES, 8);
  const ticks = ntfs?.readBigUInt64LE();
  if (ticks) return NTFS_EPOCH + Number(ticks / 10_000n);
  const unix = UNIX_FIELDS.map((id) => extraField(extra, id, 8)).find((field) => field !== null);
  const seconds = unix?.readUInt32LE(4);
  return seconds ? seconds * 1000 : null;
}

/** It is in the zone of whoever made the archive, which is not recorded. */
function dosTime(header: Buffer): number {
  const time = header.readUInt16LE(10);
  const date = header.readUInt16LE(12);
  const year = 1980 + (date >> 9);
  const month = (date >> 5) & 15;
  const day = date & 31;
  return new Date(year, month - 1, day, time >> 11, (time >> 5) & 63, (time & 31) * 2).getTime();
}

function compressedSize(header: Buffer, extra: Buffer): number {
  const size = header.readUInt32LE(18);
  const wide = size === 0xffffffff ? extraField(extra, ZIP64_FIELD, 16) : null;
  return wide ? Number(wide.readBigUInt64LE(8)) : size;
}

const startsRecord = (signature: number): boolean => signature === LOCAL_HEADER || DIRECTORY.has(signature);

/** The first descriptor before `searched` that states how many bytes have gone by. Its signature is optional. */
function findDescriptor(bytes: Buffer, searched: number, passed: number) {
  for (let at = bytes.indexOf('PK'); at >= 0 && at + 4 <= bytes.length; at = bytes.indexOf('PK', at + 1)) {
    const isSigned = bytes.readUInt32LE(at) === DESCRIPTOR;
    if (!isSigned && !startsRecord(bytes.readUInt32LE(at))) continue;
    for (const start of isSigned ? [at] : [at - WIDE_FIELDS, at - NARROW_FIELDS]) {
      const fields = isSigned ? at + 4 : start;
      if (start < 0 || start >= searched || bytes.readUInt32LE(fields + 4) !== (passed + start) % 2 ** 32) continue;
      const isNarrow = startsRecord(bytes.readUInt32LE(fields + NARROW_FIELDS));
      return { start, end: fields + (isNarrow ? NARROW_FIELDS : WIDE_FIELDS), checksum: bytes.readUInt32LE(fields) };
    }
  }
  return null;
}

/** The bytes of a member whose size comes after it. */
async function* upToDescriptor(input: ByteReader, expected: { checksum: number }): Chunks {
  for (let passed = 0; ;) {
    const bytes = await input.peek(MAX_DESCRIPTOR_BYTES);
    const searched = bytes.length - MAX_DESCRIPTOR_BYTES + 1;
    const descriptor = findDescriptor(bytes, searched, passed);
    if (descriptor) {
      expected.checksum = descriptor.checksum;
      input.skip(descriptor.end);
      return yield bytes.subarray(0, descriptor.start);
    }
    // The few bytes that are left may be part of a descriptor, and must not be taken for text.
    if (searched <= 0) throw input.endOfInputError();
    input.skip(searched);
    passed += searched;
    yield bytes.subarray(0, searched);
  }
}

async function* checked(chunks: Chunks, body: ByteReader, expected: { checksum: number }): Chunks {
  let checksum = 0;
  for await (const bytes of chunks) {
    if (bytes.length === 0) continue;
    checksum = crc32(bytes, checksum);
    yield bytes;
  }
  // The checksum in a descriptor is known only once the body has been read to its end.
  await body.drain();
  if (checksum !== expected.checksum) throw new ChecksumMismatch();
  yield VERIFIED;
}

/** An empty file has no data, whatever method its header names. */
async function* decode(body: ByteReader, method: number): Chunks {
  if ((await body.peek()).length === 0) return;
  if (method === STORED) yield* body.chunks();
  else yield* method === DEFLATED ? inflate(body) : decompress(body, OTHER_METHODS[method]!);
}

function contentOf(header: Buffer, body: ByteReader, expected: { checksum: number }): ArchiveMember['content'] {
  const method = header.readUInt16LE(8);
  if (header[6]! & IS_ENCRYPTED) return 'is encrypted. Extract it with its password first.';
  if (method === STORED || method === DEFLATED || method in OTHER_METHODS)
    return checked(decode(body, method), body, expected);
  return `is compressed in a way that Kerf cannot read (zip method ${method}). Extract it first.`;
}

/** Names are UTF-8 or else IBM's code page 437. Windows PowerShell separates folders with backslashes. */
async function nameOf(rawName: Buffer): Promise<string> {
  // A member that was read from standard input may have none.
  if (rawName.length === 0) return '-';
  const name = isUtf8(rawName) ? rawName.toString() : (await import('iconv-lite')).default.decode(rawName, 'cp437');
  return name.replaceAll('\\', '/');
}

export async function* readMembers(input: ByteReader): ArchiveMembers {
  input.hasValidEnding = (tail) => tail.includes(END_OF_DIRECTORY) || endsWithNuls(tail);
  // An archive that was to be split begins with a mark, also if one part held it all.
  if (!startsRecord((await input.peek(4)).readUInt32LE())) input.skip(4);
  for (;;) {
    const ahead = await input.peek(4);
    if (ahead.length < 4) throw input.endOfInputError();
    if (DIRECTORY.has(ahead.readUInt32LE())) return;
    if (ahead.readUInt32LE() !== LOCAL_HEADER) throw corrupt('a zip header is not valid');
    const header = await input.take(30);
    const name = await nameOf(await input.take(header.readUInt16LE(26)));
    const extra = await input.take(header.readUInt16LE(28));
    const expected = { checksum: header.readUInt32LE(14) };
    const body = new ByteReader(
      header[6]! & HAS_DESCRIPTOR ? upToDescriptor(input, expected) : input.chunks(compressedSize(header, extra)),
    );
    // A truncated archive fails the body itself. If the body ends with no error, all of it was there.
    body.hasValidEnding = () => true;
    const content = contentOf(header, body, expected);
    // No checksum covers the name, so a folder is skipped for being empty, like an empty file.
    if (!name.endsWith('/') || typeof content !== 'string')
      yield { name, modified: universalTime(extra) ?? dosTime(header), content };
    await body.drain();
  }
}
