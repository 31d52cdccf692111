import { LINE_FEED } from '../../../../shared/text/codec.ts';
import { codecNamed, UTF8 } from '../../io/bytes/codecs.ts';
import { batchesOfMembers } from '../../query/select/group-batches.ts';
import { END, MATCH_LENGTH, OFFSET } from '../../core/scan/matches.ts';
import type { BatchWriter } from './write-slice.ts';
import type { Output } from './output.ts';
import { readAheadOf } from '../../io/bytes/read-ahead.ts';

const PIECE_BYTES = 256 * 1024;

/** The entries' own bytes, or from a code page their text in UTF-8. A line break is added only where a source's last line lacks one and another's comes next. */
export function rawWriter(output: Output): BatchWriter {
  let last = { id: -1, end: -1 };
  const copy: BatchWriter = async ({ spec: { extent, settings: reading }, matches, givenUntil = 0 }) => {
    const isRunOn =
      (last.id === extent.byteSource.id || givenUntil > 0) && last.end === Math.max(matches[OFFSET]!, givenUntil);
    const endsInHole = output.lastByte === 0 && last.id === extent.byteSource.id && last.end < extent.size;
    if (!isRunOn && !endsInHole && output.length > 0 && output.lastByte !== LINE_FEED) output.addText('\n');
    const codec = codecNamed(reading.encoding);
    const reader = readAheadOf(extent);
    for (let at = 0; at < matches.length; at += MATCH_LENGTH) {
      const end = matches[at + END]!;
      for (let from = Math.max(matches[at + OFFSET]!, givenUntil); from < end; from += PIECE_BYTES) {
        const length = Math.min(PIECE_BYTES, end - from);
        const start = reader.load(extent, from, from + length);
        if (codec === UTF8) output.addBytes(reader.bytes, start, start + length);
        else output.addText(codec.decode(reader.bytes, start, start + length));
        if (output.isFull) await output.flush();
      }
    }
    last = { id: extent.byteSource.id, end: matches[matches.length - MATCH_LENGTH + END]! };
  };
  return async (batch) => {
    // Of a group that was given before, only the entry that has grown has bytes to add.
    if (!batch.groups || batch.givenUntil !== undefined) return copy(batch);
    for (const entries of batchesOfMembers(batch.groups)) await copy(entries);
  };
}
