import { KerfError } from '../../../shared/errors.ts';
import type { SourceOptions } from '../../engine/api/log/options.ts';
import { countByValue, countOverTime, parseInterval, type StatsOptions } from '../../engine/api/log/stats.ts';
import { printJsonRows, printTable } from '../terminal/print-rows.ts';
import { withLog } from './with-log.ts';

interface StatsFlags extends SourceOptions, StatsOptions {
  every?: string;
  json?: boolean;
}

const FIGURES = ['sum', 'min', 'max', 'mean', 'p50', 'p95', 'p99'] as const;

const brief = (number: number | null = null): string =>
  number === null ? '-' : String(Math.abs(number) < 1 ? Number(number.toPrecision(3)) : Number(number.toFixed(3)));

function printByValue(paths: string[], flags: StatsFlags, by: string): Promise<void> {
  return withLog(paths, flags, async (log, call) => {
    const { rows, total, unit } = await countByValue(log, { ...flags, by }, call);
    if (flags.json) return printJsonRows(rows());
    const figures = flags.of === undefined ? [] : FIGURES;
    await printTable(['count', 'share', ...figures, ...(unit ? ['unit'] : []), by], rows, (row) => [
      String(row.count),
      `${((100 * row.count) / total).toFixed(1)}%`,
      ...figures.map((figure) => brief(row[figure])),
      ...(unit ? [unit] : []),
      String(row.value),
    ]);
  });
}

function printOverTime(paths: string[], flags: StatsFlags, every: string): Promise<void> {
  const interval = parseInterval(every);
  return withLog(paths, flags, async (log, call) => {
    const { rows, unit } = await countOverTime(log, flags, interval, call);
    if (flags.json) return printJsonRows(rows());
    const figures = flags.of === undefined ? [] : FIGURES;
    const units = unit ? [unit] : [];
    const split = flags.by === undefined ? [] : [flags.by];
    await printTable(['count', ...figures, ...units.map(() => 'unit'), 'time', ...split], rows, (row) => [
      String(row.count),
      ...figures.map((figure) => brief(row[figure])),
      ...units,
      row.time,
      ...split.map(() => String(row.value)),
    ]);
  });
}

export function stats(paths: string[], flags: StatsFlags): Promise<void> {
  if (flags.every !== undefined) return printOverTime(paths, flags, flags.every);
  if (flags.by !== undefined) return printByValue(paths, flags, flags.by);
  throw new KerfError('usage', 'Say what to count by: a field, as in --by status, or time, as in --every 1m.');
}
