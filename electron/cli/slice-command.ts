import { resolve } from 'node:path';
import { KerfError } from '../../shared/errors.ts';
import { checkDestination } from '../engine/output/files/save-slice.ts';
import { prepareFollow } from '../engine/query/follow/prepare-follow.ts';
import type { SourceSet } from '../engine/sources/source-set/source-set.ts';
import type { Batches } from '../engine/query/select/batch.ts';
import {
  bytesOfParts,
  countSelected,
  selectEntries,
  sliceBatches,
  type Selection,
} from '../engine/query/select/select-entries.ts';
import type { EntryStep } from '../engine/query/select/read-entries.ts';
import { copiesBytes } from '../engine/output/writers/write-slice.ts';
import { identityOf, statsOf } from '../engine/io/system/file-identity.ts';
import { checkQuery, chooseEntries } from './choose-entries.ts';
import { groupingOf, type GroupFlags } from './group-options.ts';
import { reportWarnings, withSources, type IsEnough } from './open-sources.ts';
import { hasRange, type FilterFlags, type SourceFlags } from './options.ts';
import { progressBar } from './terminal/progress.ts';
import { outputCount, outputEntries, prepareOutput, type OutputFlags } from './slice/slice-output.ts';
import { clearProgress } from './terminal/terminal.ts';

interface SliceFlags extends FilterFlags, SourceFlags, OutputFlags, GroupFlags {
  head?: number;
  tail?: number;
  context?: number;
  patterns?: boolean;
}

/** A stream that has not ended by then is printed as it comes. */
const STREAM_TIMEOUT_MILLISECONDS = 500;

const addsRelated = ({ groupBy, context }: SliceFlags): boolean => Boolean(groupBy ?? context);

const onlyCounts = (flags: SliceFlags): boolean =>
  flags.count === true && (flags.head ?? flags.tail) === undefined && !addsRelated(flags);

/** One entry beyond the head shows that the last of it is whole. */
function enoughForHead(flags: SliceFlags, signal: AbortSignal): IsEnough | undefined {
  const { head, query = '', follow } = flags;
  if (head === undefined || follow || flags.patterns || hasRange(flags) || addsRelated(flags)) return;
  return async (source) =>
    (await countSelected({ parts: [{ source }], filter: { query, range: null }, signal })) > head;
}

/** A merge, a count, a range and requests in their order need the whole of a stream; plain filtering does not. */
function printsAsItComes(paths: string[], flags: SliceFlags): boolean {
  const isAlone = paths.length + (flags.command?.length ?? 0) === 1;
  return (
    flags.follow === true || (isAlone && !flags.groupBy && !flags.count && flags.tail === undefined && !hasRange(flags))
  );
}

/** `live` is followed if it is given. */
async function batchesOf(selection: Selection, flags: SliceFlags, live: SourceSet | null): Promise<Batches> {
  if (addsRelated(flags)) return (await import('./slice/related-entries.ts')).relatedEntries(selection, flags, live);
  const all = live
    ? (await import('../engine/query/follow/follow-entries.ts')).followEntries(live, selection)
    : selectEntries(selection);
  return flags.head === undefined ? all : sliceBatches(all, 0, flags.head);
}

/** All that is read before the first entry is given. */
async function planSlice(
  sourceSet: SourceSet,
  flags: SliceFlags,
  isLive: boolean,
  signal: AbortSignal,
): Promise<{ selection: Selection; steps?: readonly EntryStep[] }> {
  const { head, tail } = flags;
  const { filter, parts } = await chooseEntries(sourceSet.sources, flags, signal);
  const onProgress = progressBar('Searching', bytesOfParts(parts));
  let doneBytes = 0;
  const onBytes = isLive ? undefined : (bytes: number): void => onProgress((doneBytes += bytes));
  const selection: Selection = {
    parts: flags.forward?.resume(sourceSet, parts) ?? parts,
    filter,
    tail,
    joins: copiesBytes(flags.output, flags) && !flags.to && head === undefined,
    signal,
    onBytes,
  };
  if (onlyCounts(flags)) return { selection };
  // Context and the other entries of a request need not match the query.
  const surveyed = addsRelated(flags) ? { ...selection, filter: { ...filter, query: '' } } : selection;
  const steps = flags.patterns ? await (await import('./pattern-field.ts')).patternSteps(surveyed, flags) : undefined;
  return { selection, steps };
}

async function writeEntries(sourceSet: SourceSet, flags: SliceFlags, signal: AbortSignal): Promise<void> {
  const isLive =
    flags.follow ||
    sourceSet.streams.some((stream) => stream.isRunning || stream.spool.size > stream.spool.file.extent.size);
  const plan = () => planSlice(sourceSet, flags, isLive, signal);
  const { selection, steps } = await (flags.follow ? prepareFollow(sourceSet, plan) : plan());
  if (onlyCounts(flags)) return outputCount(await countSelected(selection), sourceSet, flags);
  const batches = await batchesOf(selection, flags, isLive ? sourceSet : null);
  await outputEntries(batches, sourceSet, flags, signal, steps);
}

export async function slice(paths: string[], flags: SliceFlags): Promise<void> {
  const { follow = false } = flags;
  if (flags.bom && flags.output !== 'csv') throw new KerfError('usage', '--bom is only for CSV. Add -o csv.');
  if (!flags.count) checkDestination(flags.output, flags.out, follow);
  checkQuery(flags.query);
  groupingOf(flags);
  if (flags.redact) flags.redactionRules = await (await import('./slice/redaction-flags.ts')).redactionRulesOf(flags);
  const work = new AbortController();
  if (flags.to) flags.forward = await (await import('./slice/forward.ts')).Forward.prepare(flags, work);
  const opening = {
    follows: follow,
    streamTimeout: printsAsItComes(paths, flags) ? STREAM_TIMEOUT_MILLISECONDS : Infinity,
    isEnough: enoughForHead(flags, work.signal),
    outputs: [
      ...[statsOf(1), statsOf(2)].filter((stats) => stats.isFile()).map(identityOf),
      ...(flags.toPosition ? [resolve(flags.toPosition)] : []),
    ],
  };
  await withSources(paths, flags, opening, async (sourceSet) => {
    reportWarnings(sourceSet);
    try {
      prepareOutput(sourceSet, flags, work);
      await flags.forward?.catchUp(sourceSet, (missed) =>
        writeEntries(missed, { ...flags, follow: false }, work.signal),
      );
      await writeEntries(sourceSet, flags, work.signal);
    } finally {
      flags.forward?.close();
      work.abort();
      clearProgress();
    }
  });
}
