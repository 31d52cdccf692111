import { FALSE } from '../../io/clickhouse/sql-text.ts';
import { where, type Table, type TableFilter } from '../../sources/clickhouse/table.ts';
import { byCount, countedField, keyOfField } from './field-sql.ts';

/** Up to this many distinct values, the server counts them exactly. Beyond, it estimates how many there are. */
const MAX_EXACT_DISTINCT = 100;

export interface ValueCounts {
  entries: number;
  /** The entries that have the field. */
  counted: number;
  distinct: number;
  /** Whether `distinct` is an estimate. */
  isEstimate: boolean;
  /** By `keyOfField`, largest first. The counts are exact. */
  top: [key: string, count: number][];
}

/** The `max` most frequent values of a field. Unless Kerf has rows to decide, no others leave the server. */
export async function countValues(
  table: Table,
  filter: TableFilter,
  name: string,
  max: number,
  signal: AbortSignal,
): Promise<ValueCounts> {
  const key = keyOfField(countedField(table, name));
  const counts = new Map<string, number>();
  const add = (value: unknown, count: number): unknown =>
    counts.set(String(value), (counts.get(String(value)) ?? 0) + count);
  for await (const rows of table.decide(filter, [key], signal)) for (const [value] of rows) add(value, 1);

  const limit = counts.size > 0 ? Infinity : Math.max(max, MAX_EXACT_DISTINCT) + 2;
  const limiting = limit < Infinity ? `ORDER BY _k1 DESC, substring(_k0, 2) LIMIT ${limit}` : '';
  if (filter.must !== FALSE) {
    const rest = `${where(filter.must)} GROUP BY _k0 ${limiting}`;
    for await (const rows of table.connection.select([key, 'count()'], rest, signal))
      for (const [value, count] of rows) add(value, Number(count));
  }
  const top = [...counts].filter(([value]) => value !== '').sort(byCount);
  if (counts.size < limit) {
    const counted = top.reduce((sum, [, count]) => sum + count, 0);
    const entries = counted + (counts.get('') ?? 0);
    return { entries, counted, distinct: top.length, isEstimate: false, top: top.slice(0, max) };
  }
  const totals = ['count()', `countIf(${key} != '')`, `uniqIf(${key}, ${key} != '')`];
  const [cells = []] = await table.connection.selectAll(totals, where(filter.must), signal);
  const [entries = 0, counted = 0, distinct = 0] = cells.map(Number);
  return { entries, counted, distinct, isEstimate: true, top: top.slice(0, max) };
}
