// Selects the rows of a log's tables. The server narrows them, and what the engine needs of them is spooled.
import { parseQuery } from '../../../../shared/query/parse-query.ts';
import { describeBytes } from '../../../../shared/text/describe-bytes.ts';
import { counted } from '../../../../shared/text/describe-count.ts';
import type { Micros, Range } from '../../../../shared/time/micros.ts';
import { readTypedTime } from '../../../../shared/time/typed-time.ts';
import { createWarning, readFailure } from '../../../../shared/warning.ts';
import { MAX_LISTED, TableSort } from '../../analysis/clickhouse/table-sort.ts';
import { checkFields } from '../../analysis/clickhouse/check-fields.ts';
import { totalsOf } from '../../core/index/totals.ts';
import type { Source } from '../../core/source/source.ts';
import { ServerError } from '../../io/clickhouse/server-error.ts';
import type { Batches } from '../../query/select/batch.ts';
import { selectEntries } from '../../query/select/select-entries.ts';
import { rangeOf } from '../../query/select/time-options.ts';
import { sampleRows, sampleWarning } from '../../sources/clickhouse/sample-rows.ts';
import { firstRows, lastRows, scanRows } from '../../sources/clickhouse/scan-rows.ts';
import { addFollowedTable, spoolRows, type Pages } from '../../sources/clickhouse/spool-rows.ts';
import type { Table, TableFilter } from '../../sources/clickhouse/table.ts';
import { timeContextWith } from '../../sources/clickhouse/time-context.ts';
import type { Call } from './call.ts';
import { indexSources } from './index-sources.ts';
import type { OpenedLog } from './opened-log.ts';
import type { SliceOptions, TableOptions } from './options.ts';
import type { FinishCheck } from './query-warnings.ts';
import { sharedPool } from './shared-pool.ts';

type Options = SliceOptions & TableOptions;

/** A smaller copy is not worth a warning. */
const MIN_NOTED_BYTES = 1_000_000;

/** A table that fails is named and left out, if the log has other sources. */
async function forEachTable(log: OpenedLog, call: Call, work: (table: Table) => Promise<unknown>): Promise<void> {
  const results = await Promise.allSettled(log.tables.map(work));
  const errors = results.flatMap((result): unknown[] => (result.status === 'rejected' ? [result.reason] : []));
  const isTotal = errors.length === results.length && log.sourceSet.sources.length === 0;
  for (const error of errors) {
    if (isTotal || !(error instanceof ServerError)) throw error;
    call.onWarning(readFailure(error));
    log.markIncomplete();
  }
}

/** The range that the options name, among the log's files and tables. */
export async function rangeWithTables(log: OpenedLog, options: Options, call: Call): Promise<Range | null> {
  const { sources } = log.sourceSet;
  let measuring: Promise<void> | undefined;
  const measure = () => (measuring ??= forEachTable(log, call, (table) => table.measure(call.signal)));
  return rangeOf(options, {
    async readTime(text) {
      await measure();
      return (await readTypedTime(text, timeContextWith(log.tables, sources, log.options.tz ?? null, null))).time;
    },
    async latestTime(): Promise<Micros | null> {
      await measure();
      const ends = log.tables.flatMap(({ extent }) => (extent?.span ? extent.span.until - 1 : []));
      const all = [...ends, totalsOf(await indexSources(sources, call)).last ?? []].flat();
      return all.length > 0 ? Math.max(...all) : null;
    },
  });
}

/** For an operation that the server of a log's only table runs whole. */
export async function filterOf(log: OpenedLog, options: Options, call: Call): Promise<TableFilter> {
  const range = await rangeWithTables(log, options, call);
  if (range && (range.from ?? -Infinity) >= (range.until ?? Infinity))
    call.onWarning(createWarning('range-empty', 'The range ends before it begins, so nothing lies in it.'));
  return log.tables[0]!.filter(options.query ?? '', range);
}

/** Warns of the query's fields that no source has. */
export function tableCheck(log: OpenedLog, { query = '' }: Options, call: Call): FinishCheck {
  const known = { tables: log.tables, sources: log.sourceSet.sources };
  return async () => {
    if (log.isIncomplete) return;
    for (const warning of await checkFields(parseQuery(query), known, call.signal)) call.onWarning(warning);
  };
}

/** Context and the other entries of a request need not match, and Kerf learns patterns before it applies the query. */
const narrowsByQuery = ({ context, groupBy, patterns, query = '' }: Options): boolean =>
  !context && !groupBy && !(patterns && query.includes('pattern'));

async function sortedEnd(
  table: Table,
  filter: TableFilter,
  options: Options,
  signal: AbortSignal,
): Promise<Pages | null> {
  const { sort: field = '', desc: descending = false, head, tail, patterns } = options;
  const count = tail ?? head;
  if (count === undefined || count > MAX_LISTED || patterns) return null;
  const sort = await TableSort.open(table, filter, { field, descending }, signal);
  const rows = await sort?.read(tail === undefined ? 0 : Math.max(0, sort.total - count), count, signal);
  // The engine sorts them again, among the other sources' entries, and keeps ties in the log's order.
  return rows ? [rows.sort((a, b) => (a.key < b.key ? -1 : 1))] : null;
}

function pagesInOrder(table: Table, filter: TableFilter, { head, tail }: Options, signal: AbortSignal): Pages {
  if (tail !== undefined) return lastRows(table, filter, tail, signal);
  return head === undefined ? scanRows(table, filter, {}, signal) : firstRows(table, filter, {}, head, signal);
}

async function pagesFor(table: Table, range: Range | null, options: Options, call: Call): Promise<Pages> {
  const { signal } = call;
  if (!narrowsByQuery(options)) return scanRows(table, table.filter('', range), {}, signal);
  const filter = table.filter(options.query ?? '', options.sample === 'all times' ? null : range);
  if (options.sample) {
    const sample = await sampleRows(table, filter, signal);
    if (sample.step > 1) call.onWarning(sampleWarning(table, sample));
    return sample.pages;
  }
  if (options.sort === undefined) return pagesInOrder(table, filter, options.patterns ? {} : options, signal);
  return (await sortedEnd(table, filter, options, signal)) ?? scanRows(table, filter, {}, signal);
}

/** The tables' rows as sources, which close when the call ends. A followed table joins the source set instead. */
export async function fetchTables(
  log: OpenedLog,
  range: Range | null,
  options: Options,
  call: Call,
): Promise<Source[]> {
  const { signal, onWarning } = call;
  const sources = new Map<Table, Source>();
  await forEachTable(log, call, async (table) => {
    if (options.follow) {
      const narrows = narrowsByQuery(options);
      const filter = table.filter(narrows ? (options.query ?? '') : '', range);
      const tail = narrows ? options.tail : undefined;
      return addFollowedTable(log.sourceSet, table, filter, { tail, onWarning }, signal);
    }
    const { source, entries } = await spoolRows(table, await pagesFor(table, range, options, call), sharedPool());
    if (signal.aborted) source.close();
    else signal.addEventListener('abort', () => source.close());
    if (source.size >= MIN_NOTED_BYTES && !options.sample) {
      const amount = `${counted(entries, 'row', 'rows')} (${describeBytes(source.size)})`;
      const message = `Fetched ${amount} from ${table.url}, as the server cannot do this by itself. A query or range fetches fewer.`;
      onWarning(createWarning('rows-fetched', message, { source: table.url, entries, bytes: source.size }));
    }
    return sources.set(table, source);
  });
  return log.tables.flatMap((table) => sources.get(table) ?? []);
}

/** The slice of a log's only table, written as it comes: only one page of it is spooled at a time. */
export async function streamTable(log: OpenedLog, options: Options, joins: boolean, call: Call): Promise<Batches> {
  const [table, filter, { signal }] = [log.tables[0]!, await filterOf(log, options, call), call];
  async function* batches(): Batches {
    for await (const rows of pagesInOrder(table, filter, options, signal)) {
      const { source } = await spoolRows(table, [rows], sharedPool());
      try {
        yield* selectEntries({ parts: [{ source }], filter: { query: '', range: null }, joins, signal });
      } finally {
        source.close();
      }
    }
  }
  return batches();
}

/** The entries of the log's tables that pass the query and the range. */
export async function countInTables(
  log: OpenedLog,
  range: Range | null,
  options: Options,
  call: Call,
): Promise<number> {
  let total = 0;
  await forEachTable(log, call, async (table) => {
    const count = await table.count(table.filter(options.query ?? '', range), call.signal);
    total += count;
  });
  return total;
}
