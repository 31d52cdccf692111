import { decodeDatabaseRow, holdsRows } from '../../../../shared/format/parse/records/database-rows.ts';
import { LINE_FEED } from '../../../../shared/text/codec.ts';
import { codecNamed, UTF8 } from '../../io/bytes/codecs.ts';
import { readRange, type Extent } from '../../io/bytes/extent.ts';
import { asBuffer } from '../../io/bytes/kernels.ts';
import { batchesOfEntries } from '../../query/select/group-batches.ts';
import { END, MATCH_LENGTH, OFFSET, type Matches } from '../../core/scan/matches.ts';
import type { BatchWriter } from './write-slice.ts';
import type { Output } from './output.ts';
import { bufferedReaderOf } from '../../io/bytes/buffered-reader.ts';

const CHUNK_BYTES = 256 * 1024;

/** The lines of a database's rows hold each entry's text among other things. */
async function copyRows(extent: Extent, matches: Matches, output: Output): Promise<void> {
  for (let at = 0; at < matches.length; at += MATCH_LENGTH) {
    const text = asBuffer(readRange(extent, matches[at + OFFSET]!, matches[at + END]! - 1)).toString();
    for (const line of text.split('\n')) output.addText(`${decodeDatabaseRow(line).raw}\n`);
    if (output.isFull) await output.flush();
  }
}

/**
 * The entries' own bytes, converted to UTF-8 if the source uses a code page. A line break is added only where a
 * source's last line lacks one and another source's comes next.
 */
export function rawWriter(output: Output): BatchWriter {
  let last = { id: -1, end: -1 };
  const copy: BatchWriter = async ({ spec: { extent, settings }, matches, emittedUntil = 0 }) => {
    const isContiguous =
      (last.id === extent.byteSource.id || emittedUntil > 0) && last.end === Math.max(matches[OFFSET]!, emittedUntil);
    const endsInHole = output.lastByte === 0 && last.id === extent.byteSource.id && last.end < extent.size;
    if (!isContiguous && !endsInHole && output.length > 0 && output.lastByte !== LINE_FEED) output.addText('\n');
    if (holdsRows(settings.format)) return copyRows(extent, matches, output);
    const codec = codecNamed(settings.encoding);
    const reader = bufferedReaderOf(extent);
    for (let at = 0; at < matches.length; at += MATCH_LENGTH) {
      const end = matches[at + END]!;
      for (let from = Math.max(matches[at + OFFSET]!, emittedUntil); from < end; from += CHUNK_BYTES) {
        const length = Math.min(CHUNK_BYTES, end - from);
        const start = reader.load(extent, from, from + length);
        if (codec === UTF8) output.addBytes(reader.bytes, start, start + length);
        else output.addText(codec.decode(reader.bytes, start, start + length));
        if (output.isFull) await output.flush();
      }
    }
    last = { id: extent.byteSource.id, end: matches[matches.length - MATCH_LENGTH + END]! };
  };
  return async (batch) => {
    // Of a group that was written before, only the entry that has grown has bytes to add.
    if (!batch.groups || batch.emittedUntil !== undefined) return copy(batch);
    for (const entries of batchesOfEntries(batch.groups)) await copy(entries);
  };
}
