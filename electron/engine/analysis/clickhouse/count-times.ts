// Counts a table's rows over time.
import type { Timeline } from '../../../../shared/api/stats-model.ts';
import { LEVEL_CODES } from '../../../../shared/entry/level.ts';
import { spanOfGrid, type TimeGrid, type TimeSpan } from '../../../../shared/stats/time-grid.ts';
import { DAY, type Micros } from '../../../../shared/time/micros.ts';
import { NO_TIME } from '../../io/clickhouse/kerf-table.ts';
import { narrowed, type Extent, type Table, type TableFilter } from '../../sources/clickhouse/table.ts';

/** A few rows this far from all others are outliers, such as those with the time 0. */
const MIN_OUTLIER_GAP = 365 * DAY;
const MAX_OUTLIER_SHARE = 0.02;
/** Up to this many buckets cross rather than have the server join those outside a grid, which takes it longer. */
const MAX_LOOSE_BUCKETS = 4000;

export interface Totals extends Extent {
  /** By level code. */
  levels: number[];
  /** Without outliers. */
  usual: TimeSpan | null;
}

interface Period extends TimeSpan {
  entries: number;
}

function withoutOutliers(periods: Period[]): TimeSpan | null {
  const runs: Period[] = [];
  for (const period of periods.toSorted((a, b) => a.from - b.from)) {
    const run = runs.at(-1);
    if (!run || period.from - run.until > MIN_OUTLIER_GAP) runs.push({ ...period });
    else Object.assign(run, { until: Math.max(run.until, period.until), entries: run.entries + period.entries });
  }
  const total = runs.reduce((sum, { entries }) => sum + entries, 0);
  const large = runs.filter(({ entries }) => entries > MAX_OUTLIER_SHARE * total);
  return large.length > 0 ? { from: large[0]!.from, until: large.at(-1)!.until } : null;
}

/** Also brings `table.extent` up to date. */
export async function countTotals(table: Table, signal: AbortSignal): Promise<Totals> {
  const { micros, level } = table.layout;
  const columns = [level, `intDiv(${micros}, ${MIN_OUTLIER_GAP})`, 'count()', `min(${micros})`, `max(${micros})`];
  const levels = Array.from({ length: LEVEL_CODES }, () => 0);
  const periods: Period[] = [];
  for (const cells of await table.connection.selectAll(columns, 'GROUP BY _k0, _k1', signal)) {
    const [code, , entries, first, last] = cells.map(Number) as [number, number, number, number, number];
    levels[code]! += entries;
    if (last > NO_TIME) periods.push({ from: first, until: last + 1, entries });
  }
  const span =
    periods.length > 0
      ? { from: Math.min(...periods.map(({ from }) => from)), until: Math.max(...periods.map(({ until }) => until)) }
      : null;
  table.extent = { entries: levels.reduce((sum, count) => sum + count), span };
  return { ...table.extent, levels, usual: withoutOutliers(periods) ?? span };
}

/** The number of the step that a row's time lies in, rounded down also before the origin. */
export function bucketSql({ layout: { micros } }: Table, origin: Micros, step: Micros): string {
  return `intDiv(${micros} - (${origin}) - if(${micros} < ${origin}, ${step - 1}, 0), ${step})`;
}

export type BucketCounts = Pick<Timeline, 'levels' | 'earlier' | 'later'> & {
  totals: number[];
  untimed: number;
  byLevel: number[];
};

/** The filter's rows in each bucket, by level as in `Timeline`. `byLevel` counts those outside the buckets too. */
export async function countBuckets(
  table: Table,
  filter: TableFilter,
  grid: TimeGrid,
  signal: AbortSignal,
): Promise<BucketCounts> {
  const { micros, level } = table.layout;
  const { from, step, count } = grid;
  const { span = null } = table.extent ?? {};
  const isLoose = span !== null && span.from >= from && span.until < from + MAX_LOOSE_BUCKETS * step;
  const inGrid = `intDiv(${micros} - (${from}), ${step})`;
  // Counting from one step earlier keeps a row just before the grid from being rounded into its first bucket.
  const bucket = isLoose
    ? `intDiv(${micros} - (${from - step}), ${step})`
    : `multiIf(${micros} <= ${NO_TIME}, ${NO_TIME}, ${micros} < ${from}, 0, least(${inGrid}, ${count}) + 1)`;
  const untimedBucket = isLoose ? Math.ceil((NO_TIME - from + step) / step) + 1 : NO_TIME;
  const zeros = (): number[] => Array.from({ length: count }, () => 0);
  const levels = Array.from({ length: LEVEL_CODES }, (): number[] => []);
  const counts = { levels, totals: zeros(), earlier: 0, later: 0, untimed: 0, byLevel: levels.map(() => 0) };
  function add([key, code]: unknown[], entries: number): void {
    const at = Number(key) - 1;
    counts.byLevel[Number(code)]! += entries;
    if (Number(key) <= untimedBucket) counts.untimed += entries;
    else if (at < 0) counts.earlier += entries;
    else if (at >= count) counts.later += entries;
    else {
      if (levels[Number(code)]!.length === 0) levels[Number(code)] = zeros();
      levels[Number(code)]![at]! += entries;
      counts.totals[at]! += entries;
    }
  }
  await table.countGroups(filter, { keys: [bucket, level] }, add, signal);
  return counts;
}

export function withinGrid(table: Table, filter: TableFilter, grid: TimeGrid): TableFilter {
  const { from, until } = spanOfGrid(grid);
  return narrowed(filter, table.between(from, until));
}
