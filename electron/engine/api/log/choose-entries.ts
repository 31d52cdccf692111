import type { Micros, Range } from '../../../../shared/time/micros.ts';
import { readTypedTime } from '../../../../shared/time/typed-time.ts';
import { createWarning } from '../../../../shared/warning.ts';
import type { BlockIndex } from '../../core/index/block-index.ts';
import { knownEmptyBlocks } from '../../core/index/empty-blocks.ts';
import { totalsOf } from '../../core/index/totals.ts';
import type { Source } from '../../core/source/source.ts';
import { spanAtEnds, timeContextOf } from '../../core/source/time-context.ts';
import { timeSliced } from '../../io/async/time-slicing.ts';
import type { Part, Selection } from '../../query/select/select-entries.ts';
import { isReversed } from '../../query/select/reverse-batches.ts';
import { rangeOf } from '../../query/select/time-options.ts';
import type { Call } from './call.ts';
import { indexForRange } from './index-for-range.ts';
import { indexSources } from './index-sources.ts';
import type { OpenedLog } from './opened-log.ts';
import type { SliceOptions, TableOptions } from './options.ts';
import { addRevealedFormats, checkEntryAbove, checkSources } from './rare-formats.ts';
import { startQueryCheck, type FinishCheck } from './query-warnings.ts';

/** `consequence` completes "so …". */
export function warnOfUntimed(sources: readonly Source[], consequence: string, call: Call): void {
  for (const { parser, size, origin } of sources) {
    if (parser.timed || size === 0) continue;
    const message = `No times were found in ${origin.label}, so ${consequence}. See --time-format.`;
    call.onWarning(createWarning('source-untimed', message, { source: origin.label }));
  }
}

function warnOfRange({ from, until }: Range, sources: readonly Source[], call: Call): void {
  if (from !== null && until !== null && from >= until)
    call.onWarning(createWarning('range-empty', 'The range ends before it begins, so nothing lies in it.'));
  warnOfUntimed(sources, 'none of it lies in the range', call);
}

/** The bytes that hold a range in a source that is sorted, either way. */
function seekRange({ finder, isNewestFirst }: Source, range: Range): Pick<Part, 'from' | 'until'> {
  const [first, last] = isNewestFirst ? [range.until, range.from] : [range.from, range.until];
  const seek = (time: Micros, from?: number): number =>
    isNewestFirst ? finder.seekTimeNewestFirst(time, from) : finder.seekTime(time, from);
  const from = first === null ? 0 : seek(first);
  return { from, until: last === null ? undefined : seek(last, from) };
}

/** Seeks again if the lines at either end of the range reveal a format. */
function seekCheckedRange(log: OpenedLog, source: Source, range: Range): Pick<Part, 'from' | 'until'> {
  const found = seekRange(source, range);
  for (const offset of [found.from, found.until]) if (offset) checkEntryAbove(source, offset);
  return addRevealedFormats(log.sourceSet).includes(source) ? seekCheckedRange(log, source, range) : found;
}

/** Runs the binary searches of all remote sources at once, so that what they read is in the cache. */
async function fetchForSeeking(sources: readonly Source[], range: Range, { signal }: Call): Promise<void> {
  const remote = sources.filter(({ spec }) => spec.extent.byteSource.remote);
  await Promise.all(remote.map((source) => timeSliced(() => seekRange(source, range), signal)));
}

function warnOfOwnOrder({ origin }: Source, call: Call): void {
  const message = `${origin.label} runs newest first, and a follow reads it in that order, so entries are merged and grouped out of order. Leave out --follow.`;
  call.onWarning(createWarning('source-newest-first', message, { source: origin.label }));
}

/** The filter that the options ask for, and for each source the byte range that has to be searched. */
export async function chooseEntries(
  log: OpenedLog,
  options: SliceOptions & TableOptions,
  call: Call,
  chosenSources?: Source[],
): Promise<Selection & { finishCheck: FinishCheck }> {
  const readsAllLines = await checkSources(log.sourceSet, options, call);
  let sources = chosenSources ?? log.sourceSet.sources;
  const tables = log.tables.length > 0 ? await import('./table-selection.ts') : null;
  let indexes: (BlockIndex | undefined)[] | undefined;
  const range = await (tables?.rangeWithTables(log, options, call) ??
    rangeOf(options, {
      readTime: async (text) => (await readTypedTime(text, timeContextOf(sources, log.options.tz ?? null, null))).time,
      async latestTime(): Promise<Micros | null> {
        if (options.assumeSorted) return spanAtEnds(sources)?.last ?? null;
        const all = await indexSources(sources, call);
        indexes = all;
        return totalsOf(all).last;
      },
    }));
  const checkWithTables = tables?.tableCheck(log, options, call);
  if (tables && !options.countsApart) {
    const fetched = await tables.fetchTables(log, range, options, call);
    sources = [...log.sourceSet.sources, ...fetched];
  }
  const filter = { query: options.query ?? '', range, ...(readsAllLines && { readsAllLines }) };
  if (range !== null) warnOfRange(range, sources, call);

  if (range !== null && options.assumeSorted) await fetchForSeeking(sources, range, call);
  const mayStopEarly = (options.head ?? options.tail) !== undefined && options.sort === undefined;
  // A source that is followed may outgrow this index while it is built.
  if (range !== null && !options.assumeSorted && !mayStopEarly && !log.follows && !indexes) {
    const files = sources.filter(({ parser }) => !parser.holdsRows);
    const built = await indexForRange(log.sourceSet, files, call);
    indexes = sources.map((source) => built.get(source));
  }
  const parts: Part[] = [];
  for (const [number, source] of sources.entries()) {
    // A request's start comes before its end, so grouping needs time order even in a single source.
    const needsReversing = isReversed(sources, number) || (options.groupBy !== undefined && source.isNewestFirst);
    if (needsReversing && options.follow) warnOfOwnOrder(source, call);
    const part = { source, isReversed: needsReversing && !options.follow };
    if (range !== null && options.assumeSorted) parts.push({ ...part, ...seekCheckedRange(log, source, range) });
    else parts.push({ ...part, skips: await knownEmptyBlocks(source, filter, indexes?.[number]) });
  }
  const selection = { parts, filter, signal: call.signal };
  if (options.patterns) {
    const { queryWithPatterns } = await import('./pattern-field.ts');
    filter.query = await queryWithPatterns(selection, options.follow === true, call);
  }
  return { ...selection, finishCheck: checkWithTables ?? (await startQueryCheck(log, selection, options, call)) };
}
