// A chunk is a header and a run of records. What follows the records is left over from the chunk's earlier use.
import { crc32 } from 'node:zlib';
import { readUint64 } from './binary-file.ts';

export const CHUNK_BYTES = 64 * 1024;
export const CHUNK_HEADER_BYTES = 512;
const FIRST_NUMBER_AT = 8;
const LAST_NUMBER_AT = 16;
const FIRST_ID_AT = 24;
const FREE_SPACE_AT = 48;
const RECORDS_CHECKSUM_AT = 52;
const FLAGS_AT = 120;
const HEADER_CHECKSUM_AT = 124;
const HAS_NO_CHECKSUMS = 4;

/** A record is its signature, size, id and time, then binary XML, then its size again. */
const RECORD_SIGNATURE = Buffer.from('**\0\0');
const RECORD_HEADER_BYTES = 24;
const RECORD_TRAILER_BYTES = 4;

/** Enough of a chunk for `firstIdOf`. */
export const CHUNK_START_BYTES = CHUNK_HEADER_BYTES + RECORD_HEADER_BYTES;

export interface EventRecord {
  id: number;
  /** The range of its binary XML. */
  start: number;
  end: number;
}

export interface Chunk {
  records: EventRecord[];
  /** How many records its header counts; null if the header is damaged. */
  statedCount: number | null;
  /** Whether the records fail their checksum. */
  failsChecksum: boolean;
}

const hasSignature = (chunk: Buffer): boolean => chunk.toString('latin1', 0, 8) === 'ElfChnk\0';
const startsRecord = (chunk: Buffer, at: number): boolean => RECORD_SIGNATURE.equals(chunk.subarray(at, at + 4));

const hasNoChecksums = (chunk: Buffer): boolean =>
  chunk.readUInt32LE(HEADER_CHECKSUM_AT) === 0 &&
  ((chunk[FLAGS_AT]! & HAS_NO_CHECKSUMS) !== 0 || chunk.readUInt32LE(RECORDS_CHECKSUM_AT) === 0);

function hasValidHeader(chunk: Buffer): boolean {
  if (chunk.length < CHUNK_HEADER_BYTES || !hasSignature(chunk)) return false;
  const checksum = crc32(
    chunk.subarray(HEADER_CHECKSUM_AT + 4, CHUNK_HEADER_BYTES),
    crc32(chunk.subarray(0, FLAGS_AT)),
  );
  if (checksum === chunk.readUInt32LE(HEADER_CHECKSUM_AT)) return true;
  // A header that was overwritten with zeros also seems to have no checksums, but it says that the chunk is empty.
  const minFreeSpace = CHUNK_HEADER_BYTES + (startsRecord(chunk, CHUNK_HEADER_BYTES) ? RECORD_HEADER_BYTES : 0);
  return hasNoChecksums(chunk) && chunk.readUInt32LE(FREE_SPACE_AT) >= minFreeSpace;
}

/** Where the chunk belongs in the log. Null if it is unused, or its start is damaged. */
export function firstIdOf(start: Buffer): number | null {
  if (start.length < CHUNK_START_BYTES || !startsRecord(start, CHUNK_HEADER_BYTES)) return null;
  return readUint64(start, hasValidHeader(start) ? FIRST_ID_AT : CHUNK_HEADER_BYTES + 8);
}

function recordAt(chunk: Buffer, at: number): EventRecord | null {
  if (at + RECORD_HEADER_BYTES > chunk.length || !startsRecord(chunk, at)) return null;
  const size = chunk.readUInt32LE(at + 4);
  const end = at + size - RECORD_TRAILER_BYTES;
  if (size <= RECORD_HEADER_BYTES + RECORD_TRAILER_BYTES || at + size > chunk.length) return null;
  if (chunk.readUInt32LE(end) !== size) return null;
  return { id: readUint64(chunk, at + 8), start: at + RECORD_HEADER_BYTES, end };
}

/** `chunk` is short if the file is truncated. */
export function readChunk(chunk: Buffer): Chunk {
  const isHeaderValid = hasValidHeader(chunk);
  const freeSpace = chunk.length < CHUNK_HEADER_BYTES ? 0 : chunk.readUInt32LE(FREE_SPACE_AT);
  const records: EventRecord[] = [];
  for (let at = CHUNK_HEADER_BYTES; at >= 0;) {
    const record = recordAt(chunk, at);
    const lastId = records.at(-1)?.id;
    if (isHeaderValid && at >= freeSpace) {
      // The header of the chunk that is being written may be out of date. Leftover records have lower ids.
      if (!record || lastId === undefined || record.id !== lastId + 1) break;
    }
    if (record && (isHeaderValid || record.id > (records[0]?.id ?? -1))) {
      records.push(record);
      at = record.end + RECORD_TRAILER_BYTES;
    } else at = chunk.indexOf(RECORD_SIGNATURE, at + 1);
  }
  if (chunk.length < CHUNK_HEADER_BYTES) return { records, statedCount: null, failsChecksum: false };

  const matches = crc32(chunk.subarray(CHUNK_HEADER_BYTES, freeSpace)) === chunk.readUInt32LE(RECORDS_CHECKSUM_AT);
  const isCoveredByChecksum = isHeaderValid || (records.at(-1)?.end ?? 0) < freeSpace;
  const isUnchecked =
    isHeaderValid && (hasNoChecksums(chunk) || (chunk.length < CHUNK_BYTES && freeSpace > chunk.length));
  const count = readUint64(chunk, LAST_NUMBER_AT) - readUint64(chunk, FIRST_NUMBER_AT) + 1;
  return {
    records,
    statedCount: !isHeaderValid ? null : freeSpace > CHUNK_HEADER_BYTES ? count : 0,
    failsChecksum: !isUnchecked && !(matches && isCoveredByChecksum),
  };
}
