// Indexes kept on disk. A file is
//
//   SHA-256 of the rest (32 bytes)   the header's length (8 bytes)   the header, JSON, padded to 8   the summaries
//
// It is only ever a shortcut: a file that may be stale, is damaged or cannot be written is ignored, and the index built
// again.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { version } from '../../../../package.json';
import { FIRST_TIME, LAST_TIME, SUMMARY_LENGTH } from '../blocks/block-summary.ts';
import { TIMED_ENTRY } from '../blocks/find-entry-start.ts';
import { addUnmatchedOffset, listUnmatchedOffsets, type UnmatchedLine } from '../blocks/unmatched-offsets.ts';
import { readRange, wholeExtent } from '../../io/bytes/extent.ts';
import type { Source } from '../source/source.ts';
import { evictCacheFiles, markAsUsed } from '../../io/system/cache-files.ts';
import { writeAtomically } from '../../io/system/write-atomically.ts';
import { indexFolder, indexNamePrefix } from './index-folder.ts';

const FORMAT_VERSION = 2;
const MAX_CACHED_BYTES = 256 * 1024 * 1024;
const CHECKSUM_BYTES = 32;
const HEADER_AT = CHECKSUM_BYTES + 8;

const CONTENT_SAMPLE_COUNT = 128;
const CONTENT_SAMPLE_BYTES = 2048;
const TIME_SAMPLE_COUNT = 8;

interface Header {
  size: number;
  /** Any write changes these, also one that puts the modification time back. */
  changed: [mtime: number, ctime: number];
  content: string;
  /** So many blocks stay as they are when the file grows. */
  stableBlocks: number;
  /** Around these offsets the clock may have been resolved differently. */
  clockOffsets: number[];
  /** Lines that may be in another format, which a reader of the cache would not come across. */
  unmatched: UnmatchedLine[];
}

const sha256 = (data: string | Uint8Array): Buffer => createHash('sha256').update(data).digest();

/** The bundle's name holds a hash of the code that parses, so another build does not trust this one's summaries. */
function pathFor({ spec: { settings, geometry, extent }, file }: Source): string {
  const { format, encoding, clock } = settings;
  const build = [FORMAT_VERSION, version, basename(import.meta.filename)];
  const key = [build, extent.start, geometry, format, encoding, clock.zone, clock.shift];
  return join(
    indexFolder(),
    `${indexNamePrefix(file.stats)}${sha256(JSON.stringify(key)).toString('hex', 0, 16)}.index`,
  );
}

const spread = (count: number, last: number): number[] =>
  Array.from({ length: count }, (_, index) => Math.floor((last * index) / (count - 1)));

/** Of a compressed file, its own bytes are sampled, which need no decoding. */
function sampleOfContent({ spec, file: { compressedBytes } }: Source, textSize: number): string {
  const extent = compressedBytes ? wholeExtent(compressedBytes) : spec.extent;
  const size = compressedBytes?.size ?? textSize;
  const hash = createHash('sha256');
  for (const offset of spread(CONTENT_SAMPLE_COUNT, Math.max(0, size - CONTENT_SAMPLE_BYTES)))
    hash.update(readRange(extent, offset, offset + CONTENT_SAMPLE_BYTES));
  return hash.digest('hex');
}

function clockOffsetsOf({ spec: { settings } }: Source): number[] {
  return settings.clock.dstFallBacks.map(({ offset }) => offset);
}

/** The machine's zone, and the years and DST fall-backs resolved for the source, may differ from when it was indexed. */
function areTimesValid(source: Source, rows: Float64Array, clockOffsets: number[]): boolean {
  const count = rows.length / SUMMARY_LENGTH;
  const blocks = [
    ...spread(TIME_SAMPLE_COUNT, count - 1),
    ...clockOffsets.flatMap((offset) => [source.blockOf(offset), source.blockOf(offset) + 1]),
  ];
  return blocks
    .filter((block) => block >= 0 && block < count)
    .every((block) => {
      const from = source.startOfBlock(block);
      const until = source.startOfBlock(block + 1);
      const isCached = (column: number, time = NaN): boolean => Object.is(rows[block * SUMMARY_LENGTH + column], time);
      return (
        isCached(FIRST_TIME, source.finder.firstEntryStart(from, until, TIMED_ENTRY)?.time) &&
        isCached(LAST_TIME, source.finder.lastEntryStart(from, until, TIMED_ENTRY)?.time)
      );
    });
}

function readFile(path: string): { header: Header; rows: Float64Array } | null {
  const bytes = readFileSync(path);
  if (!sha256(bytes.subarray(CHECKSUM_BYTES)).equals(bytes.subarray(0, CHECKSUM_BYTES))) return null;
  const rowsAt = HEADER_AT + bytes.readUInt32LE(CHECKSUM_BYTES);
  const header = JSON.parse(bytes.toString('utf8', HEADER_AT, rowsAt)) as Header;
  return { header, rows: new Float64Array(new Uint8Array(bytes.subarray(rowsAt)).buffer) };
}

/** The summaries of as many of the source's first blocks as are still valid in the cache. */
export function readCachedIndex(source: Source): Float64Array {
  const none = new Float64Array(0);
  try {
    const path = pathFor(source);
    const cached = readFile(path);
    if (!cached) return none;
    const { size, changed, content, stableBlocks, clockOffsets, unmatched } = cached.header;
    const { mtimeMs, ctimeMs } = source.file.stats;
    const isUntouched = source.size === size && changed[0] === mtimeMs && changed[1] === ctimeMs;
    const hasGrown = source.size > size && !source.file.compressedBytes;
    if (!(isUntouched || hasGrown) || sampleOfContent(source, size) !== content) return none;
    const rows = isUntouched ? cached.rows : cached.rows.subarray(0, stableBlocks * SUMMARY_LENGTH);
    if (source.parser.timed && !areTimesValid(source, rows, [...clockOffsets, ...clockOffsetsOf(source)])) return none;
    const table = source.spec.unmatchedOffsets;
    if (table) for (const { offset, bucket } of unmatched) addUnmatchedOffset(table, offset, bucket);
    markAsUsed(path);
    return rows;
  } catch {
    return none;
  }
}

export function writeCachedIndex(source: Source, rows: Float64Array): void {
  const path = pathFor(source);
  try {
    const { size, file } = source;
    const stableUntil = source.finder.stableOffset();
    const header: Header = {
      size,
      changed: [file.stats.mtimeMs, file.stats.ctimeMs],
      content: sampleOfContent(source, size),
      stableBlocks: source.blockOf(stableUntil),
      clockOffsets: clockOffsetsOf(source),
      unmatched: source.spec.unmatchedOffsets ? listUnmatchedOffsets(source.spec.unmatchedOffsets) : [],
    };
    if (!file.isIntact() || file.mayHaveBeenEdited) return;
    const text = JSON.stringify(header);
    const headerLength = Math.ceil(text.length / 8) * 8;
    const bytes = Buffer.concat([
      Buffer.alloc(HEADER_AT),
      Buffer.from(text.padEnd(headerLength)),
      new Uint8Array(rows.buffer, rows.byteOffset, rows.byteLength),
    ]);
    bytes.writeUInt32LE(headerLength, CHECKSUM_BYTES);
    sha256(bytes.subarray(CHECKSUM_BYTES)).copy(bytes);
    writeAtomically(path, bytes, { flush: false });
    evictCacheFiles(indexFolder(), MAX_CACHED_BYTES);
  } catch {
    // Without disk space or permission, the source is simply indexed again next time.
  }
}
