// Figures for a numeric field. The server counts equal or nearly equal values together, and Kerf converts their units.
import type { NumberSummary } from '../../../../shared/api/stats-model.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { describeCount } from '../../../../shared/text/describe-count.ts';
import type { Cells } from '../../io/clickhouse/connection.ts';
import { isNumeric, mayBeQuantity, numberIn } from '../../sources/clickhouse/query/value-condition.ts';
import type { Table, TableFilter } from '../../sources/clickhouse/table.ts';
import { percentileOf } from '../stats/number-counts.ts';
import { NumberReader } from '../stats/number-reader.ts';
import { countedField } from './field-sql.ts';

/** Rounded numbers are within this share of themselves. */
export const MAX_ROUNDING_ERROR = 0.01;
/** Keeps a command under 400 MB. */
const MAX_PARTS = 2_000_000;

/** The entries of one group, and the numbers that they have. */
export class Numbers {
  entries = 0;
  count = 0;
  sum = 0;
  min = Infinity;
  max = -Infinity;
  readonly counts = new Map<number, number>();

  add(count: number, sum: number, min: number, max: number): void {
    this.count += count;
    this.sum += sum;
    this.min = Math.min(this.min, min);
    this.max = Math.max(this.max, max);
    this.counts.set(min, (this.counts.get(min) ?? 0) + count);
  }

  get summary(): NumberSummary | null {
    const { count, sum, min, max } = this;
    if (count === 0) return null;
    const numbers = Float64Array.from(this.counts.keys()).sort();
    const sorted = { numbers, counts: numbers.map((number) => this.counts.get(number)!) };
    const [p50, p95, p99] = [50, 95, 99].map((percent) => percentileOf(sorted, percent));
    return { sum, min, max, mean: sum / count, p50: p50!, p95: p95!, p99: p99! };
  }
}

/**
 * Adds the numbers of the field `of` to the group that `groupOf` gives for the values of `keys`. With `rounds`, far
 * fewer cross, and only percentiles suffer.
 */
export async function countNumbers(
  table: Table,
  filter: TableFilter,
  { of, keys, rounds }: { of: string; keys: string[]; rounds: boolean },
  groupOf: (keys: Cells) => Numbers | undefined,
  signal: AbortSignal,
): Promise<NumberReader> {
  const { has, text } = countedField(table, of);
  const number = numberIn(text);
  const reader = new NumberReader(of);
  const isPlain = `(${has} AND ${isNumeric(text)} AND isFinite(${number}))`;
  const binned = `concat(if(${number} < 0, '~-', '~'), toString(floor(log(abs(${number})) / ${Math.log1p(MAX_ROUNDING_ERROR)})))`;
  const value = `multiIf(${isPlain}, ${rounds ? binned : text}, ${has} AND ${mayBeQuantity(text)}, ${text}, '')`;
  const figures = (rounds ? ['sum', 'min', 'max'] : []).map((name) => ({
    ofGroup: `${name}(${number})`,
    ofRow: number,
  }));
  let parts = 0;

  function add(cells: Cells, count: number, [sum, min, max]: Cells): void {
    const written = String(cells.pop());
    const group = groupOf(cells);
    if (!group) return;
    group.entries += count;
    parts -= group.counts.size;
    const exact = written.startsWith('~') ? NaN : reader.read(written);
    if (!Number.isNaN(exact)) group.add(count, count * exact, exact, exact);
    else if (written.startsWith('~')) group.add(count, Number(sum), reader.read(Number(min)), Number(max));
    if ((parts += group.counts.size) <= MAX_PARTS) return;
    const problem = `The field ${of} has over ${describeCount(MAX_PARTS)} distinct numbers in these groups, too many to hold.`;
    throw new KerfError('usage', `${problem} Narrow the query or range.`);
  }
  await table.countGroups(filter, { keys: [...keys, `materialize(${value})`], figures }, add, signal);
  return reader;
}
