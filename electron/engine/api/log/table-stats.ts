// `stats` for a log that is one table, counted by its server.
import { KerfError } from '../../../../shared/errors.ts';
import { originOf } from '../../../../shared/stats/time-grid.ts';
import { describeCount } from '../../../../shared/text/describe-count.ts';
import { toIso, type Micros } from '../../../../shared/time/micros.ts';
import { zoneNamed } from '../../../../shared/time/zone.ts';
import { createWarning } from '../../../../shared/warning.ts';
import { checkField } from '../../analysis/clickhouse/check-fields.ts';
import { countNumbers, Numbers } from '../../analysis/clickhouse/count-numbers.ts';
import { bucketSql } from '../../analysis/clickhouse/count-times.ts';
import { countValues, type ValueCounts } from '../../analysis/clickhouse/count-values.ts';
import { countedField, keyOfField, valueOfKey } from '../../analysis/clickhouse/field-sql.ts';
import { checkBucketCount } from '../../analysis/timeline/count-every.ts';
import type { Cells } from '../../io/clickhouse/connection.ts';
import { isIn, literal } from '../../io/clickhouse/sql-text.ts';
import { narrowed, type Table, type TableFilter } from '../../sources/clickhouse/table.ts';
import type { Call } from './call.ts';
import type { OpenedLog } from './opened-log.ts';
import type { ByValueOptions, StatsOptions, Table as Rows } from './stats.ts';
import { filterOf, tableCheck } from './table-selection.ts';
import type { TimeCount, ValueCount } from './types.ts';

const NO_NUMBERS = { sum: null, min: null, max: null, mean: null, p50: null, p95: null, p99: null };
/** More values are listed only as far as `--top` asks. */
const MAX_VALUES = 500_000;
const MAX_SERIES = 1000;

async function warnOfMissing(table: Table, by: string, { entries, counted }: ValueCounts, call: Call): Promise<void> {
  if (counted === entries) return;
  const unknown = counted === 0 && (await checkField(by, { tables: [table], sources: [] }, call.signal));
  const message = `Left out, for want of the field ${by}: ${describeCount(entries - counted)} of ${describeCount(entries)} entries.`;
  call.onWarning(unknown || createWarning('field-missing', message, { field: by, entries: entries - counted }));
}

/** Leaves out the rows with other values, if those that are wanted are few enough to list. */
function onlyValues(filter: TableFilter, key: string, { top, distinct }: ValueCounts): TableFilter {
  const isShort = top.length < distinct && top.reduce((sum, [value]) => sum + value.length, 0) < 20_000;
  return narrowed(
    filter,
    isShort
      ? isIn(
          key,
          top.map(([value]) => literal(value)),
        )
      : `${key} != ''`,
  );
}

/** Fills the groups with counts, and with `of` with numbers. Returns their unit. */
async function fillGroups(
  table: Table,
  filter: TableFilter,
  { of, keys }: { of: string | undefined; keys: string[] },
  groupOf: (keys: Cells) => Numbers | undefined,
  call: Call,
): Promise<string | undefined> {
  if (of === undefined) {
    function add(cells: Cells, count: number): void {
      const group = groupOf(cells);
      if (group) group.entries += count;
    }
    await table.countGroups(filter, { keys }, add, call.signal);
    return undefined;
  }
  const groups = new Set<Numbers | undefined>();
  const noting = (cells: Cells): Numbers | undefined => {
    const group = groupOf(cells);
    groups.add(group);
    return group;
  };
  const reader = await countNumbers(table, filter, { of, keys, rounds: false }, noting, call.signal);
  if (groups.size > 0 && ![...groups].some((group) => group?.count)) {
    const message = `No selected entry has a number in ${of}. Name a field of numbers, durations or sizes.`;
    call.onWarning(createWarning('field-not-numeric', message, { field: of }));
  } else if (reader.isMixed) {
    const message = `The field ${of} holds both durations and sizes, so its figures mean nothing. Narrow the query.`;
    call.onWarning(createWarning('unit-mismatch', message, { field: of }));
  } else if (reader.unit && reader.kinds.has('plain') && !reader.units.named) {
    const unit = reader.unit.symbol;
    const message = `Some values of ${of} have no unit, and are taken to be in ${unit}.`;
    call.onWarning(createWarning('unit-assumed', message, { field: of, unit }));
  }
  return reader.unit?.symbol;
}

const figuresOf = (numbers: Numbers | undefined, { of }: StatsOptions, unit: string | undefined) => ({
  ...(of !== undefined && (numbers?.summary ?? NO_NUMBERS)),
  ...(unit !== undefined && { unit }),
});

export async function countTableByValue(
  log: OpenedLog,
  options: ByValueOptions,
  call: Call,
): Promise<Rows<ValueCount> & { total: number; unit?: string }> {
  const { by, of, top = MAX_VALUES } = options;
  const [table, filter] = [log.tables[0]!, await filterOf(log, options, call)];
  const counts = await countValues(table, filter, by, top, call.signal);
  await tableCheck(log, options, call)(counts.entries > 0);
  await warnOfMissing(table, by, counts, call);
  if (options.top === undefined && counts.top.length === MAX_VALUES) {
    const maxMissingCount = counts.top.at(-1)![1];
    const message = `The field ${by} has too many values to list, so these are the ${describeCount(MAX_VALUES)} most frequent.`;
    call.onWarning(createWarning('values-approximate', message, { field: by, maxMissingCount }));
  }
  const groups = new Map(of === undefined ? [] : counts.top.map(([key]) => [key, new Numbers()]));
  const key = keyOfField(countedField(table, by));
  const unit =
    groups.size > 0
      ? await fillGroups(
          table,
          onlyValues(filter, key, counts),
          { of, keys: [key] },
          ([value]) => groups.get(String(value)),
          call,
        )
      : undefined;
  return {
    total: counts.counted,
    unit,
    *rows() {
      for (const [each, count] of counts.top)
        yield { value: valueOfKey(each)!, count, ...figuresOf(groups.get(each), options, unit) };
    },
  };
}

export async function countTableOverTime(
  log: OpenedLog,
  options: StatsOptions,
  step: Micros,
  call: Call,
): Promise<Rows<TimeCount> & { unit?: string }> {
  const { by, of, top } = options;
  const table = log.tables[0]!;
  let filter = narrowed(await filterOf(log, options, call), table.hasTime);
  const zone = zoneNamed(log.options.tz ?? null);
  const origin = originOf(
    zone.offsetAt(filter.range?.from ?? ((await table.measure(call.signal)).span?.until ?? 1) - 1),
  );
  const keys = [bucketSql(table, origin, step)];
  let values = [''];
  if (by !== undefined) {
    const counts = await countValues(table, filter, by, top ?? MAX_SERIES + 1, call.signal);
    if (top === undefined && counts.top.length > MAX_SERIES) {
      const problem = `The field ${by} has over ${describeCount(MAX_SERIES)} values, too many to count over time.`;
      throw new KerfError('usage', `${problem} Add --top 10, or narrow the query.`);
    }
    await warnOfMissing(table, by, counts, call);
    values = counts.top.map(([key]) => key);
    keys.push(keyOfField(countedField(table, by)));
    filter = onlyValues(filter, keys[1]!, counts);
  }

  const series = new Map(values.map((value) => [value, new Map<number, Numbers>()]));
  let [first, last] = [Infinity, -Infinity];
  function groupOf([cell, value = '']: Cells): Numbers | undefined {
    const [buckets, bucket] = [series.get(String(value)), Number(cell)];
    if (!buckets) return undefined;
    [first, last] = [Math.min(first, bucket), Math.max(last, bucket)];
    checkBucketCount(first, last, origin, step);
    if (!buckets.has(bucket)) buckets.set(bucket, new Numbers());
    return buckets.get(bucket);
  }
  const unit = await fillGroups(table, filter, { of, keys }, groupOf, call);
  await tableCheck(log, options, call)(first <= last);
  return {
    unit,
    *rows() {
      for (let bucket = first; bucket <= last; bucket++) {
        for (const [value, buckets] of series) {
          const numbers = buckets.get(bucket);
          const row = { time: toIso(origin + bucket * step), ...(by !== undefined && { value: valueOfKey(value) }) };
          yield { ...row, count: numbers?.entries ?? 0, ...figuresOf(numbers, options, unit) };
        }
      }
    },
  };
}
