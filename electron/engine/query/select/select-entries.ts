import type { Filter } from '../../core/scan/filter.ts';
import { countMatches, listMatches } from '../../core/source/list-matches.ts';
import { END, MATCH_LENGTH, OFFSET, type Matches } from '../../core/scan/matches.ts';
import type { ScanOptions } from '../../core/source/run-in-order.ts';
import type { Source } from '../../core/source/source.ts';
import { partOfBatch, type Batches } from './batch.ts';
import { heldBatches } from './hold-batch.ts';
import { mergeBatches } from './merge-batches.ts';
import { reverseByRanges, reversedRows } from './reverse-batches.ts';

/** The byte range of one source that a slice reads. */
export interface Part extends Pick<ScanOptions, 'from' | 'until' | 'skips' | 'spec'> {
  source: Source;
  /** Narrows it to these byte ranges, in the order in which they are read. */
  ranges?: Pick<ScanOptions, 'from' | 'until'>[];
  /** Whether it is read from its end, to merge a source that runs newest first. */
  isReversed?: boolean;
  /** Set where a view shows other rows than the entries that pass, which `passing` gives. */
  rows?: (passing: () => Batches, pass: ScanOptions) => Batches;
}

export interface Selection extends Pick<ScanOptions, 'signal' | 'onBytes'> {
  parts: Part[];
  filter: Filter;
  /** Only so many entries from the end. */
  tail?: number;
  /** Whether adjacent entries may come as one row, for a reader that only copies bytes. */
  joins?: boolean;
  /** Whether each batch brings its bytes along, so that reading them cannot fail. */
  holds?: boolean;
  /** Called when more of a source has been searched, before what was found there is passed on. It may throw. */
  onSearched?: (source: Source) => void;
}

const passOf = ({ from, until, skips, spec, source }: Part, { signal, onBytes }: Selection): ScanOptions => ({
  from,
  until,
  skips,
  spec: spec ?? source.spec,
  signal,
  onBytes,
});

async function* reversedBatchesOf(part: Part, selection: Selection, pass: ScanOptions): Batches {
  const spec = pass.spec!;
  if (part.rows) {
    const { from = 0, until = Infinity } = part;
    const range = { from, until: Math.min(until, spec.extent.size), blockBytes: spec.geometry.blockBytes };
    yield* reverseByRanges(range, (start, end) =>
      batchesOf({ ...part, spec, from: start, until: end, isReversed: false }, selection, false),
    );
    return;
  }
  for await (const matches of listMatches(part.source, selection.filter, { ...pass, direction: 'backward' })) {
    selection.onSearched?.(part.source);
    yield* reversedRows({ spec, matches });
  }
  selection.onSearched?.(part.source);
}

const byteRangesOf = (part: Part): Part[] =>
  part.ranges?.map((range) => ({ ...part, ...range, ranges: undefined })) ?? [part];

async function* batchesOfRanges(part: Part, selection: Selection, joins: boolean): Batches {
  for (const range of byteRangesOf(part)) yield* batchesOf(range, selection, joins);
}

function batchesOf(part: Part, selection: Selection, joins: boolean): Batches {
  if (part.ranges) return batchesOfRanges(part, selection, joins);
  // With many sources, each one reading far ahead would add up to unbounded memory.
  const pass = { ...passOf(part, selection), ahead: Math.ceil(part.source.tasks.capacity / selection.parts.length) };
  if (part.isReversed) return reversedBatchesOf(part, selection, pass);
  async function* passing(): Batches {
    for await (const matches of listMatches(part.source, selection.filter, pass, joins && !part.rows)) {
      selection.onSearched?.(part.source);
      yield { spec: pass.spec!, matches };
    }
    selection.onSearched?.(part.source);
  }
  const batches = part.rows ? part.rows(passing, pass) : passing();
  return selection.holds ? heldBatches(batches) : batches;
}

/** Like `lastOf` for a reversed part, whose last entries are at the top of its source. */
async function firstOf(part: Part, selection: Selection, count: number): Promise<{ part: Part; found: number }> {
  let found = 0;
  let until = 0;
  for await (const matches of listMatches(part.source, selection.filter, passOf(part, selection))) {
    const taken = Math.min(count - found, matches.length / MATCH_LENGTH);
    until = matches[(taken - 1) * MATCH_LENGTH + END] ?? until;
    found += taken;
    if (found === count) break;
  }
  return { part: { ...part, until }, found };
}

/** The part from its last `count` passing entries on, and how many it has of those. */
async function lastOf(part: Part, selection: Selection, count: number): Promise<{ part: Part; found: number }> {
  let found = 0;
  let from = Infinity;
  for await (const matches of listMatches(part.source, selection.filter, {
    ...passOf(part, selection),
    direction: 'backward',
  })) {
    const taken = Math.min(count - found, matches.length / MATCH_LENGTH);
    from = matches[matches.length - taken * MATCH_LENGTH + OFFSET] ?? from;
    found += taken;
    if (found === count) break;
  }
  return { part: { ...part, from }, found };
}

/** Leaves out the first `skip` entries, and stops after `take` more. Rows must be single entries. */
export async function* sliceBatches(batches: Batches, skip: number, take: number): Batches {
  let toSkip = skip * MATCH_LENGTH;
  let toTake = take * MATCH_LENGTH;
  if (toTake === 0) return;
  for await (const batch of batches) {
    // The rest of an entry that was counted before does not count again.
    if (batch.emittedUntil !== undefined) toTake += MATCH_LENGTH;
    const kept = partOfBatch(batch, toSkip, toSkip + toTake);
    toSkip = Math.max(0, toSkip - batch.matches.length);
    toTake -= kept.matches.length;
    if (kept.matches.length > 0) yield kept;
    if (toTake === 0) return;
  }
}

/** The parts from where the last `count` of their merged entries begin. */
export async function tailParts(selection: Selection, count: number): Promise<Part[]> {
  const parts: Part[] = [];
  let found = 0;
  for (const part of selection.parts) {
    const end = await (part.isReversed ? firstOf : lastOf)(
      { ...part, spec: part.spec ?? part.source.spec },
      selection,
      count,
    );
    parts.push(end.part);
    found += end.found;
  }
  const merged = selectEntries({ ...selection, parts, tail: undefined, joins: false, holds: false });
  const lastSkipped = new Map<Part['spec'], Matches>();
  for await (const { spec, matches } of sliceBatches(merged, 0, Math.max(0, found - count)))
    lastSkipped.set(spec, matches.subarray(-MATCH_LENGTH));
  return parts.map((part) => {
    const row = lastSkipped.get(part.spec);
    if (!row) return part;
    return part.isReversed ? { ...part, until: row[OFFSET] } : { ...part, from: row[END] };
  });
}

/** The passing entries of all parts, merged by time. */
export async function* selectEntries(selection: Selection): Batches {
  const { tail, joins = false } = selection;
  const parts = tail === undefined ? selection.parts : await tailParts(selection, tail);
  if (parts.length === 1) yield* batchesOf(parts[0]!, selection, joins && tail === undefined);
  else yield* mergeBatches(parts.map((part) => batchesOf(part, selection, false)));
}

export async function countSelected(selection: Selection): Promise<number> {
  let total = 0;
  for (const part of selection.parts.flatMap(byteRangesOf))
    total += await countMatches(part.source, selection.filter, passOf(part, selection));
  return total;
}

/** The bytes that a selection has to get through, for showing progress. */
export const bytesOfParts = (parts: readonly Part[]): number =>
  parts
    .flatMap(byteRangesOf)
    .reduce((sum, { source, from = 0, until = Infinity }) => sum + Math.max(0, Math.min(until, source.size) - from), 0);
