// Checkpoints kept on disk, for files that have been decoded to their end without a warning. A file is
//
//   CRC-32 of the rest (4 bytes)   the header's length (4 bytes)   the header, JSON   the table's rows   the windows
//
// It is only ever a shortcut: one that may be stale, is damaged or cannot be written is ignored.
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { version } from '../../../../package.json';
import { chunksOf, readRange, wholeExtent } from '../bytes/extent.ts';
import { openForReading } from '../bytes/file-bytes.ts';
import { asBuffer } from '../bytes/kernels.ts';
import { OpenFile } from '../bytes/open-file.ts';
import { thresholds } from '../bytes/thresholds.ts';
import type { Encoding } from '../encoding/sniff-text.ts';
import { evictCacheFiles, markAsUsed } from '../system/cache-files.ts';
import { cacheFolder } from '../system/config-folder.ts';
import { writeAtomically } from '../system/write-atomically.ts';
import type { CheckpointedFile, KnownText } from './checkpointed-file.ts';
import { END_BIT, ROW_LENGTH, SpanTable, SPOOLED_AT, WASTED_BYTES, WINDOW_AT, WINDOW_BYTES } from './span-table.ts';

const FORMAT_VERSION = 1;
const MAX_CACHED_BYTES = 1024 * 1024 * 1024;
const CHECKSUM_BYTES = 4;
const HEADER_AT = 8;

interface Header {
  key: string;
  spans: number;
  size: number;
  /** The text's first and last bytes, in base64. */
  head: string;
  tail: string;
  encoding: Encoding;
}

type CompressedFile = Pick<CheckpointedFile, 'stats' | 'compressedBytes'>;

const folder = (): string => join(cacheFolder(), 'checkpoints');
const pathFor = ({ stats }: CompressedFile): string => join(folder(), `${stats.dev}-${stats.ino}.checkpoints`);

/** Any write changes the times, also one that puts the modification time back. Another release may detect otherwise. */
function keyOf({ stats, compressedBytes }: CompressedFile, namedEncoding: string | undefined): string {
  const content = [compressedBytes.size, stats.mtimeMs, stats.ctimeMs, crc32(compressedBytes.samples!.bytes)];
  return JSON.stringify([FORMAT_VERSION, version, ...content, namedEncoding]);
}

function readContent(file: OpenFile, key: string): (KnownText & { encoding: Encoding }) | null {
  const extent = wholeExtent(file.extent.byteSource);
  const start = asBuffer(readRange(extent, 0, HEADER_AT));
  const rowsAt = HEADER_AT + start.readUInt32LE(CHECKSUM_BYTES);
  const header = JSON.parse(asBuffer(readRange(extent, HEADER_AT, rowsAt)).toString()) as Header;
  if (header.key !== key) return null;
  let checksum = 0;
  for (const chunk of chunksOf(extent, CHECKSUM_BYTES, extent.size)) checksum = crc32(chunk, checksum);
  if (checksum !== start.readUInt32LE()) return null;
  const rows = new Float64Array(readRange(extent, rowsAt, rowsAt + header.spans * ROW_LENGTH * 8).buffer);
  const [head, tail] = [Buffer.from(header.head, 'base64'), Buffer.from(header.tail, 'base64')];
  const text = { start: 0, size: header.size, head, tail };
  return { table: SpanTable.copyOf(rows), text, file, encoding: header.encoding };
}

/** The result holds the cache's file open, so that it can be evicted or replaced meanwhile. */
export function readCachedCheckpoints(
  compressed: CompressedFile,
  namedEncoding: string | undefined,
): ReturnType<typeof readContent> {
  let file: OpenFile | undefined;
  try {
    const path = pathFor(compressed);
    file = new OpenFile(path, openForReading(path));
    const known = readContent(file, keyOf(compressed, namedEncoding));
    if (known) {
      markAsUsed(path);
      return known;
    }
  } catch {
    // The first pass runs again.
  }
  file?.release();
  return null;
}

/** A file that was spooled whole is decoded in one pass sooner than its samples are from checkpoints. */
function isWorthCaching({ table, text, spooledSpans }: CheckpointedFile): boolean {
  for (let span = 0; span < table.count; span++) if (table.get(span, END_BIT) < 0) return false;
  return text.size >= thresholds.minCachedSourceBytes && table.count > spooledSpans;
}

/** All but the windows, which the rows place after it. Null if the file would crowd out the rest of the cache. */
function serialiseTable(file: CheckpointedFile, header: Header): Buffer | null {
  const json = Buffer.from(JSON.stringify(header));
  const table = SpanTable.copyOf(file.table.rows.subarray(0, header.spans * ROW_LENGTH));
  let size = HEADER_AT + json.length + table.rows.byteLength;
  for (let span = 0; span < table.count; size += table.get(span++, WINDOW_BYTES)) {
    table.set(span, WINDOW_AT, size);
    table.set(span, SPOOLED_AT, -1);
    table.set(span, WASTED_BYTES, 0);
  }
  if (size > MAX_CACHED_BYTES / 2) return null;
  const bytes = Buffer.concat([Buffer.alloc(HEADER_AT), json, new Uint8Array(table.rows.buffer)]);
  bytes.writeUInt32LE(json.length, CHECKSUM_BYTES);
  let checksum = crc32(bytes.subarray(CHECKSUM_BYTES));
  for (const window of windowsOf(file)) checksum = crc32(window, checksum);
  bytes.writeUInt32LE(checksum);
  return bytes;
}

function* windowsOf({ table, windowBytes }: CheckpointedFile): Generator<Uint8Array> {
  for (let span = 0; span < table.count; span++) {
    const from = table.get(span, WINDOW_AT);
    yield* chunksOf(wholeExtent(windowBytes!), from, from + table.get(span, WINDOW_BYTES));
  }
}

export function writeCachedCheckpoints(
  file: CheckpointedFile,
  namedEncoding: string | undefined,
  encoding: Encoding,
): void {
  try {
    if (!isWorthCaching(file) || file.mayHaveBeenEdited) return;
    const { size, head, tail } = file.text;
    const ends = { head: head.toString('base64'), tail: tail.toString('base64') };
    const header = { key: keyOf(file, namedEncoding), spans: file.table.count, size, ...ends, encoding };
    const start = serialiseTable(file, header);
    if (!start) return;
    writeAtomically(pathFor(file), start, { flush: false, rest: windowsOf(file) });
    evictCacheFiles(folder(), MAX_CACHED_BYTES);
  } catch {
    // Without disk space or permission, the first pass simply runs again next time.
  }
}
