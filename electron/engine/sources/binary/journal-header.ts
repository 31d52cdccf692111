// The layout is described at https://systemd.io/JOURNAL_FILE_FORMAT. All numbers are little-endian.
import { detectBinaryLog } from '../../io/bytes/binary-log-signature.ts';
import { readUint64, type BinaryFile } from './binary-file.ts';

/** The size of the oldest header. Later versions only add to it. */
export const MIN_HEADER_BYTES = 208;
const MAX_HEADER_BYTES = 4096;
/** An object starts with its type, its flags, six reserved bytes and its size. */
export const OBJECT_HEADER_BYTES = 16;
const SCAN_BYTES = 64 * 1024;

/** The incompatible flags: features that a reader must know. */
export const USES_XZ = 1;
export const USES_KEYED_HASH = 4;
export const USES_ZSTD = 8;
export const IS_COMPACT = 16;
export const KNOWN_FLAGS = 31;

const STATE_ONLINE = 1;

export interface JournalHeader {
  flags: number;
  /** Whether a writer has it open, or had when it crashed. */
  isOnline: boolean;
  /** Also the key of the keyed hash. */
  fileId: Buffer;
  sequenceId: string;
  size: number;
  lastObjectOffset: number;
  entryCount: number;
}

/** Null if the file does not start with a whole header. */
export function readHeader(file: BinaryFile): JournalHeader | null {
  const bytes = file.read(0, MIN_HEADER_BYTES);
  if (bytes.length < MIN_HEADER_BYTES || detectBinaryLog(bytes) !== 'journal') return null;
  return {
    flags: bytes.readUInt32LE(12),
    isOnline: bytes[16] === STATE_ONLINE,
    fileId: bytes.subarray(24, 40),
    sequenceId: bytes.toString('hex', 72, 88),
    size: readUint64(bytes, 88),
    lastObjectOffset: readUint64(bytes, 136),
    entryCount: readUint64(bytes, 152),
  };
}

export const hasValidSize = ({ size }: JournalHeader): boolean => size >= MIN_HEADER_BYTES && size <= MAX_HEADER_BYTES;

/** The header has no checksum, so this finds only values that no writer leaves. */
export function isHeaderDamaged(header: JournalHeader, file: BinaryFile): boolean {
  if (!hasValidSize(header)) return true;
  if (header.lastObjectOffset >= header.size) return false;
  // Only a file that is being created names no object, and it is blank but for the start of its first one.
  const zeros = Buffer.alloc(SCAN_BYTES);
  for (let offset = header.size + OBJECT_HEADER_BYTES; offset < file.stats.size; offset += SCAN_BYTES) {
    const bytes = file.read(offset, SCAN_BYTES);
    if (bytes.equals(zeros.subarray(0, bytes.length))) continue;
    // The writer may have added objects since the header was read.
    return readHeader(file)?.lastObjectOffset === header.lastObjectOffset;
  }
  return false;
}
