// A zip is read from the front, by its local headers. The directory at its end, which zip libraries start from, is
// missing from an archive that is cut off and out of reach in one that is inside another.
import { isUtf8 } from 'node:buffer';
import { crc32 } from 'node:zlib';
import { ByteReader, type Chunks } from './byte-reader.ts';
import { damaged, wrongChecksum } from './damage.ts';
import type { Member, Members } from './member.ts';
import { inflate } from './zlib-engine.ts';

const LOCAL_HEADER = 0x04034b50;
/** The directory's first record, the extra data that may precede it, or the end of an archive that has no members. */
const DIRECTORY = new Set([0x02014b50, 0x08064b50, 0x06054b50, 0x06064b50]);
const DESCRIPTOR = 0x08074b50;
/** The bytes of a descriptor's checksum and two sizes, which in zip64 have 64 bits. */
const NARROW_FIELDS = 12;
const WIDE_FIELDS = 20;
/** A descriptor with 64-bit sizes, and the signature after it. */
const DESCRIPTOR_REACH = 28;
const IS_ENCRYPTED = 1;
const HAS_DESCRIPTOR = 8;
const STORED = 0;
const DEFLATED = 8;
/** bzip2, zstd and xz, which are then known by their content like any other file. */
const SELF_DESCRIBING = new Set([12, 93, 95]);
const ZIP64_FIELD = 1;
const UNIX_TIME_FIELD = 0x5455;
/** PKWARE's, and Info-ZIP's older one. Both begin with the times of access and of modification. */
const UNIX_FIELDS = [0x000d, 0x5855];
const NTFS_FIELD = 0x000a;
const NTFS_TIMES = 1;
/** NTFS counts tenths of a microsecond from 1601. */
const NTFS_EPOCH = Date.UTC(1601, 0);

function extraField(extra: Buffer, id: number, leastLength: number): Buffer | null {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    const field = extra.subarray(at + 4, at + 4 + extra.readUInt16LE(at + 2));
    if (extra.readUInt16LE(at) === id && field.length >= leastLength) return field;
  }
  return null;
}

/** Zero in any of the fields stands for a time that was not set. */
function universalTime(extra: Buffer): number | null {
  const stamp = extraField(extra, UNIX_TIME_FIELD, 5);
  if (stamp && stamp[0]! & 1 && stamp.readUInt32LE(1) > 0) return stamp.readUInt32LE(1) * 1000;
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

function packedSize(header: Buffer, extra: Buffer): number {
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
    const bytes = await input.peek(DESCRIPTOR_REACH);
    const searched = bytes.length - DESCRIPTOR_REACH + 1;
    const descriptor = findDescriptor(bytes, searched, passed);
    if (descriptor) {
      expected.checksum = descriptor.checksum;
      input.skip(descriptor.end);
      return yield bytes.subarray(0, descriptor.start);
    }
    const count = searched > 0 ? searched : bytes.length;
    input.skip(count);
    passed += count;
    yield bytes.subarray(0, count);
    if (searched <= 0) throw input.shortage();
  }
}

async function* checked(chunks: Chunks, expected: { checksum: number }): Chunks {
  let checksum = 0;
  for await (const bytes of chunks) {
    checksum = crc32(bytes, checksum);
    yield bytes;
  }
  if (checksum !== expected.checksum) throw wrongChecksum();
}

/** An empty file has no data, whatever method its header names. */
async function* inflateIfAny(body: ByteReader): Chunks {
  if ((await body.peek()).length > 0) yield* inflate(body);
}

function contentOf(header: Buffer, body: ByteReader, expected: { checksum: number }): Member['content'] {
  const method = header.readUInt16LE(8);
  if (header[6]! & IS_ENCRYPTED) return 'is encrypted. Unpack it with its password first.';
  if (method === STORED) return checked(body.chunks(), expected);
  if (method === DEFLATED) return checked(inflateIfAny(body), expected);
  if (SELF_DESCRIBING.has(method)) return body.chunks();
  return `is compressed in a way that Kerf cannot read (zip method ${method}). Unpack it first.`;
}

/** Names are UTF-8 or else IBM's code page 437. Windows PowerShell parts folders with backslashes. */
async function nameOf(spelled: Buffer): Promise<string> {
  // What was packed from standard input may have none.
  if (spelled.length === 0) return '-';
  const name = isUtf8(spelled) ? spelled.toString() : (await import('iconv-lite')).default.decode(spelled, 'cp437');
  return name.replaceAll('\\', '/');
}

export async function* membersOf(input: ByteReader): Members {
  // An archive that was to be split begins with a mark, also if one part held it all.
  if (!startsRecord((await input.peek(4)).readUInt32LE())) input.skip(4);
  for (;;) {
    const ahead = await input.peek(4);
    if (ahead.length < 4) throw input.shortage();
    if (DIRECTORY.has(ahead.readUInt32LE())) return;
    if (ahead.readUInt32LE() !== LOCAL_HEADER) throw damaged('a zip header is not valid');
    const header = await input.take(30);
    const name = await nameOf(await input.take(header.readUInt16LE(26)));
    const extra = await input.take(header.readUInt16LE(28));
    const expected = { checksum: header.readUInt32LE(14) };
    const body = new ByteReader(
      header[6]! & HAS_DESCRIPTOR ? upToDescriptor(input, expected) : input.chunks(packedSize(header, extra)),
    );
    if (!name.endsWith('/'))
      yield { name, modified: universalTime(extra) ?? dosTime(header), content: contentOf(header, body, expected) };
    await body.drain();
  }
}
