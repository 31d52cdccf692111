import { describeCount } from '../../../../shared/text/describe-count.ts';
import { createWarning, type Warning } from '../../../../shared/warning.ts';
import { keyOfTime } from './row-key.ts';
import type { TableRow } from './row-test.ts';
import { scanRows, takeRows } from './scan-rows.ts';
import { narrowed, type Table, type TableFilter } from './table.ts';

/** Patterns and changes read about this many rows at most. */
export const SAMPLE_ROWS = 100_000;
const PROBES = 3;
const ROWS_PER_PROBE = 100;

/** The same for identical rows, and otherwise as good as random. */
export const rowHash = ({ layout }: Table): string =>
  `cityHash64(${[layout.micros, ...layout.ties.map(({ sql }) => sql)].join(', ')})`;

/** One in `step` of the filter's `total` rows. The same rows are chosen each time. */
export async function sampleRows(
  table: Table,
  filter: TableFilter,
  signal: AbortSignal,
): Promise<{ pages: AsyncGenerator<TableRow[]>; step: number; total: number }> {
  const total = await table.count(filter, signal);
  const step = Math.max(1, Math.ceil(total / SAMPLE_ROWS));
  const chosen = step === 1 ? filter : narrowed(filter, `${rowHash(table)} % ${step} = 0`);
  return { pages: scanRows(table, chosen, {}, signal), step, total };
}

/** A few rows from across the table, which show what fields it has. */
export async function sampleForFields(table: Table, signal: AbortSignal): Promise<TableRow[]> {
  const { span } = table.extent ?? (await table.measure(signal));
  const all = table.filter('', null);
  const starts = Array.from({ length: span ? PROBES : 0 }, (_, index) =>
    keyOfTime(span!.from + (index * (span!.until - span!.from)) / PROBES),
  );
  const pages = await Promise.all([
    ...starts.map((from) => takeRows(table, all, { from }, ROWS_PER_PROBE, signal)),
    takeRows(table, all, { direction: 'backward' }, ROWS_PER_PROBE, signal).then((rows) => rows.reverse()),
  ]);
  return [...new Map(pages.flat().map((row) => [row.key, row])).values()];
}

export function sampleWarning({ url }: Table, { step, total }: { step: number; total: number }): Warning {
  const message =
    `Patterns and changes are from a sample of ${url}: one in ${describeCount(step)} of ${describeCount(total)} rows. ` +
    'The counts are those of the sample, and rare messages may be missing. A query narrows the rows down.';
  return createWarning('rows-sampled', message, { source: url, entries: total, step });
}
