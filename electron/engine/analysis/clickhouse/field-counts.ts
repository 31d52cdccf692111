// The window's field statistics and charts, for a table.
import { MAX_SERIES, MAX_TOP_VALUES } from '../../../../shared/api/stats-model.ts';
import type { Distribution, FieldCounts, FieldSeries, SeriesRequest } from '../../../../shared/api/stats-model.ts';
import { binEdges } from '../../../../shared/stats/bin-edges.ts';
import type { Table, TableFilter } from '../../sources/clickhouse/table.ts';
import { NumberReader } from '../stats/number-reader.ts';
import { countNumbers, MAX_ROUNDING_ERROR, Numbers } from './count-numbers.ts';
import { bucketSql, withinGrid } from './count-times.ts';
import { countValues } from './count-values.ts';
import { countedField, indexAmong, keyOfField, valueOfKey } from './field-sql.ts';

const MAX_VALUE_LENGTH = 500;
/** A field has a distribution if this share of its values are numbers. */
const NUMERIC_SHARE = 0.9;
/** With more distinct values, the server rounds them. */
const MAX_EXACT_NUMBERS = 5000;

function edgesOf(numbers: Numbers): number[] {
  const { summary } = numbers;
  return summary ? binEdges({ ...summary, areIntegers: [...numbers.counts.keys()].every(Number.isInteger) }) : [];
}

function binsOf(groups: (Numbers | undefined)[], edges: number[]): number[] {
  const bins = edges.slice(1).map(() => 0);
  for (const group of groups)
    for (const [number, count] of group?.counts ?? [])
      bins[
        Math.max(
          0,
          edges.findLastIndex((edge) => edge <= number),
        )
      ]! += count;
  return bins;
}

async function distributionOf(
  table: Table,
  filter: TableFilter,
  { name, counted, distinct }: Omit<FieldCounts, 'distribution'>,
  signal: AbortSignal,
): Promise<Distribution | null> {
  const numbers = new Numbers();
  const rounds = distinct > MAX_EXACT_NUMBERS;
  const reader = await countNumbers(table, filter, { of: name, keys: [], rounds }, () => numbers, signal);
  const { summary } = numbers;
  if (!summary || numbers.count < NUMERIC_SHARE * counted || reader.isMixed) return null;
  if (!Number.isFinite(summary.sum + (summary.max - summary.min))) return null;
  const edges = edgesOf(numbers);
  const unit = reader.unit?.symbol;
  return { ...summary, edges, bins: binsOf([numbers], edges), exact: !rounds, ...(unit && { unit }) };
}

export async function countField(
  table: Table,
  filter: TableFilter,
  name: string,
  signal: AbortSignal,
): Promise<FieldCounts> {
  const {
    entries,
    counted,
    distinct,
    isEstimate,
    top: keys,
  } = await countValues(table, filter, name, MAX_TOP_VALUES, signal);
  const top = keys.map(([key, count]) => {
    const value = valueOfKey(key)!;
    const cut = typeof value === 'string' && value.length > MAX_VALUE_LENGTH;
    return { value: cut ? value.slice(0, MAX_VALUE_LENGTH) : value, cut, count, doubt: 0 };
  });
  const counts = { name, entries, counted, distinct, floor: isEstimate ? top.at(-1)!.count : 0, top };
  const reader = new NumberReader(name);
  const hasNumbers = name !== 'time' && top.some(({ value }) => !Number.isNaN(reader.read(value)));
  return { ...counts, distribution: hasNumbers ? await distributionOf(table, filter, counts, signal) : null };
}

export async function countSeries(
  table: Table,
  whole: TableFilter,
  { grid, of, by }: SeriesRequest,
  signal: AbortSignal,
): Promise<FieldSeries> {
  const filter = withinGrid(table, whole, grid);
  const common =
    by === undefined ? [] : (await countValues(table, filter, by, MAX_SERIES - 1, signal)).top.map(([key]) => key);
  const keys = [bucketSql(table, grid.from, grid.step)];
  if (common.length > 0) keys.push(indexAmong(common, keyOfField(countedField(table, by!))));
  // The first is the series of all other entries.
  const cells = [undefined, ...common].map(() => Array.from<Numbers | undefined>({ length: grid.count }));
  const groupOf = ([bucket, series = 0]: unknown[]): Numbers =>
    (cells[Number(series)]![Number(bucket)] ??= new Numbers());
  const reader = await countNumbers(table, filter, { of, keys, rounds: true }, groupOf, signal);

  const all = new Numbers();
  for (const cell of cells.flat()) {
    for (const [number, count] of cell?.counts ?? []) all.add(count, 0, number, cell!.max);
  }
  const edges = edgesOf(all);
  const series = cells.map((row, index) => ({
    ...(index > 0 && { value: valueOfKey(common[index - 1]!) }),
    buckets: row.map((cell) => (cell?.count ? { ...cell.summary!, count: cell.count } : null)),
  }));
  return {
    grid,
    series: [...series.slice(1), series[0]!].filter(({ buckets }) => buckets.some(Boolean)),
    heat: Array.from({ length: grid.count }, (_, bucket) =>
      binsOf(
        cells.map((row) => row[bucket]),
        edges,
      ),
    ),
    edges,
    unit: (reader.unit ?? reader.units.named)?.symbol ?? null,
    isMixed: reader.isMixed,
    maxError: MAX_ROUNDING_ERROR,
  };
}
