// A batch refers to its entries by offset, and the writer reads the bytes later. When following, the file may be
// truncated in between, and a writer in the middle of a batch cannot switch to the rotated copy. So the follower reads
// the bytes first, and passes them along with the batch.
import { parserFor } from '../../core/blocks/parser-cache.ts';
import type { SourceSpec } from '../../core/blocks/source-spec.ts';
import { headSample, type HeldBytes } from '../../io/bytes/content-check.ts';
import { heldCopyOf, readRange } from '../../io/bytes/extent.ts';
import { COUNT, END, MATCH_LENGTH, OFFSET, TIME } from '../../core/scan/matches.ts';
import { partOfBatch, type Batch, type Batches } from './batch.ts';
import { openingTime } from './merge-time.ts';
import { readSliceEntry } from './read-entries.ts';

/** Whole entries, one after another. */
export interface ByteRange {
  offset: number;
  end: number;
}

const PIECE_BYTES = 256 * 1024;
/** Held on either side, for the readers that look a little beyond an entry. */
const MARGIN_BYTES = 4096;
/** A longer entry stays in the file. */
const MAX_HELD_ENTRY_BYTES = 64 * 1024 * 1024;

/** A batch in pieces that each take little memory to hold. */
export function* piecesOf(batch: Batch): Generator<Batch> {
  const { matches, groups } = batch;
  let [start, bytes, lastEnd] = [0, 0, 0];
  function count(offset: number, end: number): void {
    bytes += end - offset + Math.min(Math.abs(offset - lastEnd), 2 * MARGIN_BYTES);
    lastEnd = end;
  }
  for (let at = 0; at < matches.length; at += MATCH_LENGTH) {
    if (groups) for (const { offset, end } of groups[at / MATCH_LENGTH]!.entries) count(offset, end);
    else count(matches[at + OFFSET]!, matches[at + END]!);
    if (bytes < PIECE_BYTES && at + MATCH_LENGTH < matches.length) continue;
    yield partOfBatch(batch, start, at + MATCH_LENGTH);
    [start, bytes] = [at + MATCH_LENGTH, 0];
  }
}

function withMargins(ranges: readonly ByteRange[]): ByteRange[] {
  const joined: ByteRange[] = [];
  for (const { offset, end } of ranges) {
    if (end - offset > MAX_HELD_ENTRY_BYTES) continue;
    const last = joined.at(-1);
    if (last && offset - MARGIN_BYTES <= last.end) last.end = end + MARGIN_BYTES;
    else joined.push({ offset: Math.max(0, offset - MARGIN_BYTES), end: end + MARGIN_BYTES });
  }
  return joined;
}

/** The source with these ranges, which must rise, in memory. `parsed` are those of them that are single entries. */
export function holdRanges(spec: SourceSpec, ranges: readonly ByteRange[], parsed = ranges): SourceSpec {
  const { extent } = spec;
  if (extent.held && ranges.every(({ offset, end }) => heldCopyOf(extent, offset, end))) return spec;
  const held: HeldBytes[] = withMargins(ranges).map(({ offset, end }) => ({
    offset,
    bytes: readRange(extent, offset, end),
  }));
  // A syslog sender's saved position identifies the file by its first bytes.
  if (extent.byteSource.samples) held.push(headSample(extent.byteSource.samples));
  const own = { ...spec, extent: { ...extent, held, holdsReads: true } };
  // Some formats read far from an entry, for example for column names. Parsing it here buffers those bytes too.
  if (parserFor(spec).hasStructure)
    for (const { offset, end } of parsed) if (end - offset <= MAX_HELD_ENTRY_BYTES) readSliceEntry(own, offset, end);
  own.extent.holdsReads = false;
  return own;
}

/** The rows of a batch with no groups, in pieces that bring their bytes along. */
export function* heldPieces(batch: Batch): Generator<Batch> {
  for (const piece of piecesOf(batch)) {
    const { matches } = piece;
    const ranges: ByteRange[] = [];
    const entries: ByteRange[] = [];
    for (let at = 0; at < matches.length; at += MATCH_LENGTH) {
      ranges.push({ offset: matches[at + OFFSET]!, end: matches[at + END]! });
      if (matches[at + COUNT] === 1) entries.push(ranges.at(-1)!);
    }
    const spec = holdRanges(piece.spec, ranges, entries);
    // A merge needs this for text above the first timestamp, so it is cached now.
    if (matches[OFFSET] === spec.extent.start && Number.isNaN(matches[TIME])) openingTime(spec);
    yield { ...piece, spec };
  }
}

export async function* heldBatches(batches: Batches): Batches {
  for await (const batch of batches) yield* heldPieces(batch);
}
