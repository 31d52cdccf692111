// Selects the entries of a slice, for whoever counts, iterates or exports them.
import { PATTERN_FIELD } from '../../../../shared/patterns/placeholders.ts';
import { drainBatches } from '../../output/writers/write-slice.ts';
import { prepareFollow } from '../../query/follow/prepare-follow.ts';
import type { Batches } from '../../query/select/batch.ts';
import type { EntryStep } from '../../query/select/read-entries.ts';
import {
  bytesOfParts,
  countSelected,
  selectEntries,
  sliceBatches,
  type Part,
  type Selection,
} from '../../query/select/select-entries.ts';

import type { IsEnough } from './await-decompression.ts';
import { startSummedStage, type Call } from './call.ts';
import { chooseEntries } from './choose-entries.ts';
import type { OpenedLog } from './opened-log.ts';
import { checkSort, hasRange, type SliceOptions } from './options.ts';
import { withAllFormats } from './rare-formats.ts';
import type { FinishCheck } from './query-warnings.ts';
import { selectInAllFormats } from './resume-selection.ts';

/** What the reader of a slice does with it. */
export interface SliceReader {
  /** Whether it shows fields, so that the field `pattern` is worth computing. */
  showsFields: boolean;
  /** Whether it only copies bytes, so that adjacent entries may come as one row. */
  copiesBytes?: boolean;
  /** Whether it reads on until the sources end, which files never do. */
  isLive?: boolean;
  /** Leaves out what an earlier run has delivered. */
  resume?: (parts: Part[]) => Part[];
}

export interface Slice {
  batches: Batches;
  /** To be applied to each entry. */
  steps?: readonly EntryStep[];
}

type CheckedSelection = Selection & { finishCheck: FinishCheck };

const addsRelated = ({ groupBy, context }: SliceOptions): boolean => Boolean(groupBy ?? context);

/** Lets decompression stop early for `head`. One entry beyond the head shows that the last of it is whole. */
export function enoughForHead(options: SliceOptions, signal: AbortSignal): IsEnough | undefined {
  const { head, query = '', follow } = options;
  if (head === undefined || follow || options.sort || options.patterns || hasRange(options) || addsRelated(options))
    return;
  return async (source) =>
    (await countSelected({ parts: [{ source }], filter: { query, range: null }, signal })) > head;
}

async function batchesOf(
  { sourceSet }: OpenedLog,
  selection: Selection,
  options: SliceOptions,
  reader: SliceReader,
  call: Call,
): Promise<Batches> {
  const live = reader.isLive ? sourceSet : null;
  if (addsRelated(options))
    return (await import('./related-entries.ts')).relatedEntries(selection, options, live, call);
  const all = live
    ? (await import('../../query/follow/follow-entries.ts')).followEntries(live, selection)
    : reader.resume
      ? selectEntries(selection)
      : selectInAllFormats(sourceSet, selection);
  return options.head === undefined ? all : sliceBatches(all, 0, options.head);
}

async function* withCheckAtEnd(batches: Batches, finishCheck: FinishCheck): Batches {
  let hasMatches = false;
  for await (const batch of batches) {
    hasMatches = true;
    yield batch;
  }
  await finishCheck(hasMatches);
}

async function selectionOf(
  log: OpenedLog,
  options: SliceOptions,
  reader: SliceReader,
  call: Call,
): Promise<CheckedSelection> {
  const { filter, parts, signal, finishCheck } = await chooseEntries(log, options, call);
  return {
    parts: reader.resume?.(parts) ?? parts,
    filter,
    tail: options.tail,
    joins: reader.copiesBytes === true && options.head === undefined,
    signal,
    finishCheck,
    onBytes: reader.isLive ? undefined : startSummedStage(call, 'searching', bytesOfParts(parts)),
  };
}

export async function selectSlice(
  log: OpenedLog,
  options: SliceOptions,
  reader: SliceReader,
  call: Call,
): Promise<Slice> {
  checkSort(options);
  if (log.isOneTable && !options.follow && options.sort === undefined && !options.patterns && !addsRelated(options)) {
    const { streamTable, tableCheck } = await import('./table-selection.ts');
    const batches = await streamTable(log, options, reader.copiesBytes === true && options.head === undefined, call);
    const first = options.head === undefined ? batches : sliceBatches(batches, 0, options.head);
    return { batches: withCheckAtEnd(first, tableCheck(log, options, call)) };
  }
  /** All the reads that come before the first entry. */
  async function plan(): Promise<{ selection: CheckedSelection; steps?: EntryStep[] }> {
    const selection = await selectionOf(log, options, reader, call);
    if (!options.patterns) return { selection };
    // Context and the other entries of a request need not match the query.
    const candidates = addsRelated(options) ? { ...selection, filter: { ...selection.filter, query: '' } } : selection;
    const { patternSteps } = await import('./pattern-field.ts');
    const showsFields = reader.showsFields || options.sort === PATTERN_FIELD;
    return { selection, steps: await patternSteps(candidates, { query: options.query, showsFields }, call) };
  }
  const { selection, steps } = await (options.follow ? prepareFollow(log.sourceSet, plan) : plan());
  const { sort } = options;
  const batches =
    sort === undefined
      ? await batchesOf(log, selection, options, reader, call)
      : (await import('./sort-slice.ts')).sortSlice(selection, { ...options, sort }, steps, call);
  return { batches: withCheckAtEnd(batches, selection.finishCheck), steps };
}

export const countSlice = (log: OpenedLog, options: SliceOptions, call: Call): Promise<number> =>
  withAllFormats(log.sourceSet, call, (own) => countOnce(log, options, own));

async function countWithTables(log: OpenedLog, options: SliceOptions, call: Call): Promise<number> {
  const { countInTables } = await import('./table-selection.ts');
  const selection = await chooseEntries(log, { ...options, countsApart: true }, call);
  const count = (await countInTables(log, selection.filter.range, options, call)) + (await countSelected(selection));
  await selection.finishCheck(count > 0);
  return Math.min(count, options.head ?? Infinity, options.tail ?? Infinity);
}

async function countOnce(log: OpenedLog, options: SliceOptions, call: Call): Promise<number> {
  if (log.tables.length > 0 && !options.patterns && !addsRelated(options)) return countWithTables(log, options, call);
  const reader = { showsFields: false };
  const selection = await selectionOf(log, options, reader, call);
  const ignore = async (): Promise<void> => {};
  const count =
    (options.head ?? options.tail) === undefined && !addsRelated(options)
      ? await countSelected(selection)
      : await drainBatches(await batchesOf(log, selection, options, reader, call), ignore, ignore);
  await selection.finishCheck(count > 0);
  return count;
}
