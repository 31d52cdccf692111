import { rangesOf, TOP } from '../../../../../shared/api/cursor.ts';
import type * as Model from '../../../../../shared/api/model.ts';
import type { SortedPage, SortedRequest } from '../../../../../shared/api/sort-model.ts';
import type * as Stats from '../../../../../shared/api/stats-model.ts';
import { throwIfCancelled } from '../../../../../shared/cancellation.ts';
import { codeOfLevel } from '../../../../../shared/entry/level.ts';
import { isCancelled, KerfError, toErrorData, type ErrorData } from '../../../../../shared/errors.ts';
import { parseQuery } from '../../../../../shared/query/parse-query.ts';
import type { Query } from '../../../../../shared/query/query.ts';
import { gridOver } from '../../../../../shared/stats/time-grid.ts';
import { describeCount } from '../../../../../shared/text/describe-count.ts';
import type { Warning } from '../../../../../shared/warning.ts';
import { checkFields } from '../../../analysis/clickhouse/check-fields.ts';
import { countBuckets, type BucketCounts } from '../../../analysis/clickhouse/count-times.ts';
import { countField, countSeries } from '../../../analysis/clickhouse/field-counts.ts';
import { MAX_LISTED, TableSort } from '../../../analysis/clickhouse/table-sort.ts';
import type { CallContext } from '../../../io/async/call-context.ts';
import { Emitter } from '../../../io/async/emitter.ts';
import { FALSE, TRUE } from '../../../io/clickhouse/sql-text.ts';
import type { BackendView, CopyRequest, PageRequest } from '../../../query/backend/backend.ts';
import { View } from '../../../query/view/view.ts';
import { countBetween } from '../../../sources/clickhouse/count-between.ts';
import { END_KEY, keyBelow, keyOfTime, pointOf } from '../../../sources/clickhouse/row-key.ts';
import type { TableRow } from '../../../sources/clickhouse/row-test.ts';
import { scanRows, takeRows } from '../../../sources/clickhouse/scan-rows.ts';
import { narrowed, type TableFilter } from '../../../sources/clickhouse/table.ts';
import { copyRows } from './local-copy.ts';
import { densityGrid, MatchDensity } from './match-density.ts';
import { cursorOfKey, keyOfCursor, type TableLog } from './table-log.ts';
import { windowRows } from './table-rows.ts';

const MAX_ROWS = 2000;

/** The last timeline of all rows of each log. It outlives a view, so typing a query does not count them again. */
const timelines = new WeakMap<TableLog, { key: string; counts: BucketCounts }>();

/** A table's rows that pass a query and a range. */
export class TableView implements BackendView {
  readonly changes = new Emitter();
  readonly files = null;
  readonly spec: Model.ViewSpec;

  readonly #id: Model.ViewId;
  readonly #log: TableLog;
  readonly #query: Query | null;
  readonly #filter: TableFilter;
  readonly #closing = new AbortController();
  #density: MatchDensity | undefined;
  /** The rows by level code. */
  #levels: number[] = [];
  #error: ErrorData | null = null;
  #revision = 0;
  #sort: { key: string; sorting: TableSort } | undefined;

  constructor(id: Model.ViewId, log: TableLog, spec: Model.ViewSpec) {
    if (spec.grouping)
      throw new KerfError('usage', 'Kerf cannot group the rows of a table. Save a slice of it, and open that.');
    this.#id = id;
    this.#log = log;
    this.spec = spec;
    this.#query = parseQuery(spec.query);
    this.#filter = this.#filterFor(spec.query, spec.range);
    log.recounts.add(this.#recount);
    void this.#recount();
  }

  state(): Model.ViewState {
    const scanned = this.#density ? 1 : 0;
    return { id: this.#id, scanned, matches: this.#density?.total ?? 0, error: this.#error, revision: this.#revision };
  }

  async readPage(
    { from, direction, count, highlight, rules }: PageRequest,
    { signal }: CallContext,
  ): Promise<Model.Page> {
    const key = keyOfCursor(from);
    const wanted = Math.min(count, MAX_ROWS);
    const isAtTop = key === null && direction === 'backward';
    const found = isAtTop
      ? []
      : await takeRows(this.#log.table, this.#filter, { from: key, direction }, wanted + 1, signal);
    const taken = direction === 'forward' ? found.slice(0, wanted) : found.slice(0, wanted).reverse();
    return {
      rows: windowRows(this.#log, taken, [this.#query, highlight], rules),
      start: taken.length > 0 ? cursorOfKey(taken[0]!.key) : from,
      end: taken.length > 0 ? cursorOfKey(keyBelow(taken.at(-1)!.key)) : from,
      beyond: found.length > wanted ? 'more' : 'edge',
    };
  }

  async readGroup(): Promise<null> {
    return null;
  }

  async locate(target: Model.Target, _confirm: boolean, { signal }: CallContext): Promise<Model.JumpResult> {
    return { cursor: cursorOfKey(await this.#keyAt(target, signal)), confirmed: true };
  }

  async fractionAt(cursor: Model.Cursor, { signal }: CallContext): Promise<number> {
    const key = keyOfCursor(cursor);
    if (key === null) return 0;
    const density = await this.#counted(signal);
    // Among few rows, a time would misplace them by whole rows.
    if (density.total > 0 && density.total <= MAX_ROWS)
      return Math.min(1, (await countBetween(this.#log.table, this.#filter, null, key, signal)) / density.total);
    return density.fractionAt(pointOf(this.#log.table.layout, key).time);
  }

  async findEntry(
    { query, from, direction }: Model.Search,
    { signal }: CallContext,
  ): Promise<Model.SearchResult | null> {
    const key = keyOfCursor(from);
    if (parseQuery(query) === null || (key === null && direction === 'backward')) return null;
    const filter = this.#filterFor(this.#query ? `(${this.spec.query}) (${query})` : query, this.spec.range);
    const [row] = await takeRows(this.#log.table, filter, { from: key, direction }, 1, signal);
    return row ? { position: { source: 0, offset: 0, sortKey: row.key }, cursor: cursorOfKey(row.key) } : null;
  }

  async countEntries(from: Model.Cursor, until: Model.Cursor | undefined, { signal }: CallContext): Promise<number> {
    const end = until ? keyOfCursor(until) : END_KEY;
    return end === null ? 0 : countBetween(this.#log.table, this.#filter, keyOfCursor(from), end, signal);
  }

  async countTimeline(request: Stats.TimelineRequest, { signal }: CallContext): Promise<Stats.Timeline | null> {
    const { table, totals } = this.#log;
    const { span: whole, usual, entries } = totals;
    if (!whole || !usual) return null;
    const grid = gridOver(request.span ?? usual, request.mostBuckets, request.zoneOffset);
    const key = JSON.stringify([grid, entries, this.spec.hidden]);
    const known = timelines.get(this.#log);
    const [counts, matching] = await Promise.all([
      known?.key === key ? known.counts : countBuckets(table, this.#filterFor('', null), grid, signal),
      this.#query && countBuckets(table, this.#filterFor(this.spec.query, null), grid, signal),
    ]);
    timelines.set(this.#log, { key, counts });
    const { levels, earlier, later } = counts;
    const matches = { matches: matching?.totals ?? null, ...(matching && { matchLevels: matching.levels }) };
    return { ...grid, levels, ...matches, earlier, later, usual, whole, exact: true };
  }

  countFields(fields: string[], { signal }: CallContext): Promise<Stats.FieldCounts[]> {
    return Promise.all(fields.map((name) => countField(this.#log.table, this.#filter, name, signal)));
  }

  countSeries(request: Stats.SeriesRequest, { signal }: CallContext): Promise<Stats.FieldSeries> {
    return countSeries(this.#log.table, this.#filterFor(this.spec.query, null), request, signal);
  }

  async countLevels({ signal }: CallContext): Promise<Stats.LevelCounts> {
    await this.#counted(signal);
    const of = (level: 'warn' | 'error' | 'fatal'): number => this.#levels[codeOfLevel(level)]!;
    return { error: of('error') + of('fatal'), warn: of('warn') };
  }

  async readSorted(
    { sort, from, count, snapshot, rules = [] }: SortedRequest,
    { signal }: CallContext,
  ): Promise<SortedPage> {
    const key = JSON.stringify([sort, snapshot]);
    const sorting =
      this.#sort?.key === key ? this.#sort.sorting : await TableSort.open(this.#log.table, this.#filter, sort, signal);
    if (!sorting) {
      const problem = `The server cannot sort these rows exactly: over ${describeCount(MAX_LISTED)} of them or of their values need Kerf itself.`;
      throw new KerfError('usage', `${problem} Narrow the filter, or save a slice and open that.`);
    }
    this.#sort = { key, sorting };
    const rows = windowRows(this.#log, await sorting.read(from, count, signal), [this.#query], rules);
    return { rows, total: sorting.total, numbers: sorting.numbers, missing: sorting.missing };
  }

  async markMatches(matches: BackendView, { signal }: CallContext): Promise<Model.ScrollMark[]> {
    if (!(matches instanceof TableView)) throw new KerfError('usage', 'The two views must be of the same log.');
    return (await this.#counted(signal)).marksOf(await matches.#counted(signal));
  }

  checkQuery({ signal }: CallContext): Promise<Warning[]> {
    return checkFields(this.#query, { tables: [this.#log.table], sources: [] }, signal);
  }

  async copy({ run, head = Infinity, max = Infinity }: CopyRequest, context: CallContext): Promise<View> {
    const ranges = rangesOf(run ?? { from: TOP, until: cursorOfKey(END_KEY) });
    let entries = head < Infinity ? head : 0;
    if (head === Infinity)
      for (const { from, until } of ranges) entries += await this.countEntries(from, until, context);
    if (entries > max) {
      const problem = `This would fetch ${describeCount(entries)} rows of the table, and the limit is ${describeCount(max)}.`;
      throw new KerfError('usage', `${problem} Narrow the filter or the range.`);
    }
    const log = await copyRows(this.#log, this.#rowsIn(ranges, head, context.signal), entries, context);
    return new View(this.#id, log, { query: '', range: null }, TOP);
  }

  close(): void {
    this.#closing.abort();
    this.#log.recounts.delete(this.#recount);
    this.changes.emit();
  }

  /** A table has no bookmarks, and is its log's only set. */
  #filterFor(query: string, range: Model.ViewSpec['range']): TableFilter {
    const { hidden = [], bookmarked } = this.spec;
    return narrowed(this.#log.table.filter(query, range), hidden.includes(0) || bookmarked ? FALSE : TRUE);
  }

  async *#rowsIn(ranges: Model.CursorRange[], head: number, signal: AbortSignal): AsyncGenerator<TableRow[]> {
    const { table } = this.#log;
    let left = head;
    for (const range of ranges) {
      const until = keyOfCursor(range.until);
      if (until === null) continue;
      const filter = narrowed(this.#filter, table.between(null, pointOf(table.layout, until).time + 1));
      for await (const rows of scanRows(table, filter, { from: keyOfCursor(range.from), expected: left }, signal)) {
        const taken = rows.filter(({ key }) => key < until).slice(0, left);
        yield taken;
        if ((left -= taken.length) === 0) return;
        if (taken.length < rows.length) break;
      }
    }
  }

  async #keyAt(target: Model.Target, signal: AbortSignal): Promise<string | null> {
    switch (target.kind) {
      case 'start':
        return null;
      case 'end':
        return END_KEY;
      case 'time':
        return keyOfTime(target.time);
      case 'position':
        return target.position.sortKey ?? null;
      case 'line':
        throw new KerfError('failure', 'A table has no line numbers. Go to a time, or search for text.');
      case 'fraction': {
        if (target.fraction >= 1) return END_KEY;
        const density = await this.#counted(signal);
        const time = target.fraction > 0 ? density.timeAt(target.fraction) : null;
        return time === null ? null : keyOfTime(time);
      }
    }
  }

  async #counted(signal: AbortSignal): Promise<MatchDensity> {
    await this.changes.until(() => {
      throwIfCancelled(this.#closing.signal);
      if (this.#error && !this.#density) throw new KerfError(this.#error.kind, this.#error.message);
      return this.#density !== undefined;
    }, signal);
    return this.#density!;
  }

  readonly #recount = async (): Promise<void> => {
    const { table, totals } = this.#log;
    const grid = densityGrid(totals.usual);
    try {
      const counts = await countBuckets(table, this.#filter, grid, this.#closing.signal);
      this.#density = new MatchDensity(grid, counts);
      this.#levels = counts.byLevel;
      this.#error = null;
    } catch (error) {
      if (isCancelled(error)) return;
      this.#error = toErrorData(error);
    }
    this.#revision++;
    this.changes.emit();
  };
}
