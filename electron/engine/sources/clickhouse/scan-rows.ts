// Reads a table's rows in order. Each query is bounded in time, so that the server reads little even where it cannot
// read in order; the bound widens until it holds enough.
import type { Direction } from '../../../../shared/api/model.ts';
import { NO_TIME } from '../../io/clickhouse/kerf-table.ts';
import { and, FALSE, TRUE } from '../../io/clickhouse/sql-text.ts';
import { compared, keyOfRepeat, keyOfTime, pointOf, type Point } from './row-key.ts';
import type { TableRow } from './row-test.ts';
import { where, type Table, type TableFilter } from './table.ts';

const MAX_PAGE_ROWS = 10_000;
const WIDENING = 8;

export interface Scan {
  /** A key; by default, the top or the end. */
  from?: string | null;
  direction?: Direction;
  /** How many rows are likely to be wanted. */
  expected?: number;
}

type Candidate = TableRow & { isSure: boolean };

/** Numbers the identical rows, which are adjacent. */
export function numberRepeats(rows: readonly TableRow[]): void {
  let [previous, repeat] = ['', 0];
  for (const row of rows) {
    repeat = row.key === previous ? repeat + 1 : 0;
    previous = row.key;
    if (repeat > 0) row.key = keyOfRepeat(row.key.slice(0, row.key.lastIndexOf('.')), repeat);
  }
}

async function fetchRows(
  table: Table,
  { must, may }: TableFilter,
  { bounds, isForward, limit }: { bounds: string; isForward: boolean; limit: number },
  signal: AbortSignal,
): Promise<Candidate[]> {
  const { micros, ties } = table.layout;
  const order = [micros, ...ties.map(({ sql }) => sql)].map((sql) => (isForward ? sql : `${sql} DESC`));
  const isAsked = must !== may && must !== FALSE;
  const columns = isAsked ? [...table.rowColumns, `toUInt8(${must})`] : table.rowColumns;
  const rest = `${where(and(bounds, may))} ORDER BY ${order.join(', ')} LIMIT ${limit}`;
  const rows: Candidate[] = [];
  for await (const chunk of table.connection.select(columns, rest, signal)) {
    for (const cells of chunk) {
      const isSure = isAsked ? cells.pop() === 1 : must === may;
      rows.push(Object.assign(table.rowOf(cells), { isSure }));
    }
  }
  return rows;
}

/** Gives the filter's rows beyond a key, in the direction's order, some at a time. */
export async function* scanRows(
  table: Table,
  filter: TableFilter,
  { from = null, direction = 'forward', expected = MAX_PAGE_ROWS }: Scan,
  signal: AbortSignal,
): AsyncGenerator<TableRow[]> {
  if (filter.may === FALSE) return;
  const { layout } = table;
  const isForward = direction === 'forward';
  const { entries, span } = table.extent ?? (await table.measure(signal));
  const first = Math.max(span?.from ?? 0, filter.range?.from ?? -Infinity);
  const last = Math.min(span?.until ?? 0, filter.range?.until ?? Infinity);
  const isBeyondStart = ({ key }: TableRow): boolean => from === null || key >= from === isForward;
  // One row more shows whether the last is one of several identical ones.
  let limit = Math.min(expected, MAX_PAGE_ROWS) + 1;
  let width = span ? Math.ceil((2 * limit * (span.until - span.from)) / entries) : 0;
  /** The rows that are equal to it have not been given yet. */
  let point: Point | null = from === null ? null : pointOf(layout, from);

  for (;;) {
    const near = isForward ? Math.max(first, point?.time ?? first) : Math.min(last, point?.time ?? last);
    const far = isForward ? near + width : near - width;
    const isLast = isForward ? far >= last : far <= first;
    const [start, end] = [point?.time ?? null, isLast ? null : far];
    const bounds = and(
      isForward ? table.between(start, end) : table.between(end, start === null ? null : start + 1),
      point?.ties.length ? compared(layout, isForward ? '>=' : '<=', point) : TRUE,
    );
    const rows = await fetchRows(table, filter, { bounds, isForward, limit }, signal);
    const next = rows.length === limit ? rows.at(-1)! : null;
    while (next && rows.at(-1)?.key === next.key) rows.pop();
    numberRepeats(isForward ? rows : rows.toReversed());
    const candidates = rows.filter(isBeyondStart);
    const passing = new Set(filter.test(candidates.filter(({ isSure }) => !isSure)));
    const matching = candidates.filter((row) => row.isSure || passing.has(row));
    if (matching.length > 0) yield matching;

    if (next) {
      point = pointOf(layout, next.key);
      const grown = rows.length === 0 ? 4 * limit : Math.min(4 * limit, MAX_PAGE_ROWS);
      if (point.time > NO_TIME) width = Math.ceil(((2 * grown) / limit) * Math.abs(point.time - near)) + 1;
      limit = grown;
    } else if (isLast) return;
    else {
      point = pointOf(layout, keyOfTime(isForward ? far : far - 1));
      if (rows.length < limit / 2) width *= WIDENING;
    }
  }
}

/** The first `count` rows of a scan, in its order. */
export async function takeRows(
  table: Table,
  filter: TableFilter,
  scan: Omit<Scan, 'expected'>,
  count: number,
  signal: AbortSignal,
): Promise<TableRow[]> {
  const rows: TableRow[] = [];
  for await (const page of firstRows(table, filter, scan, count, signal)) rows.push(...page);
  return rows;
}

/** As `takeRows`, some at a time. */
export async function* firstRows(
  table: Table,
  filter: TableFilter,
  scan: Omit<Scan, 'expected'>,
  count: number,
  signal: AbortSignal,
): AsyncGenerator<TableRow[]> {
  let left = count;
  if (left === 0) return;
  for await (const page of scanRows(table, filter, { ...scan, expected: count }, signal)) {
    yield page.slice(0, left);
    if ((left -= page.length) <= 0) return;
  }
}

/** The last `count` rows in the log's order, some at a time. Many are read twice rather than held. */
export async function* lastRows(
  table: Table,
  filter: TableFilter,
  count: number,
  signal: AbortSignal,
): AsyncGenerator<TableRow[]> {
  if (count <= MAX_PAGE_ROWS) {
    const rows = await takeRows(table, filter, { direction: 'backward' }, count, signal);
    if (rows.length > 0) yield rows.reverse();
    return;
  }
  let from: string | undefined;
  for await (const page of firstRows(table, filter, { direction: 'backward' }, count, signal)) from = page.at(-1)!.key;
  if (from !== undefined) yield* firstRows(table, filter, { from }, count, signal);
}
