import { KerfError } from '../../../../shared/errors.ts';
import { PATTERN_FIELD } from '../../../../shared/patterns/placeholders.ts';
import { nearestField } from '../../../../shared/query/nearest-field.ts';
import { describeCount } from '../../../../shared/text/describe-count.ts';
import { toIso, type Micros } from '../../../../shared/time/micros.ts';
import { zoneNamed } from '../../../../shared/time/zone.ts';
import { createWarning } from '../../../../shared/warning.ts';
import { countBy, type Counts, type ValueRow } from '../../analysis/stats/count-by.ts';
import type { Source } from '../../core/source/source.ts';
import { spanAtEnds } from '../../core/source/time-context.ts';
import { sampledFieldNames, suggestField } from '../../query/log/query-check.ts';
import { bytesOfParts, type Selection } from '../../query/select/select-entries.ts';
import { durationOf } from '../../query/select/time-options.ts';
import { startSummedStage, type Call } from './call.ts';
import { chooseEntries, warnOfUntimed } from './choose-entries.ts';
import type { OpenedLog } from './opened-log.ts';
import { hasRange, type SelectOptions } from './options.ts';
import type { FinishCheck } from './query-warnings.ts';
import { withAllFormats } from './rare-formats.ts';
import type { TimeCount, ValueCount } from './types.ts';
import { warnOfUnits } from './unit-warnings.ts';

export interface StatsOptions extends SelectOptions {
  by?: string;
  of?: string;
  top?: number;
}

export interface ByValueOptions extends StatsOptions {
  by: string;
}

/** There may be millions of rows, so they are made on demand. Each call of `rows` starts from the first. */
export interface Table<Row> {
  rows(): Iterable<Row>;
}

const NO_NUMBERS = { sum: null, min: null, max: null, mean: null, p50: null, p95: null, p99: null };

/** The length of a time bucket, from the option `every`. */
export function parseInterval(text: string): Micros {
  const interval = durationOf('every', text);
  if (interval > 0 && Number.isSafeInteger(interval)) return interval;
  throw new KerfError('usage', `Cannot count in steps of ${text}. Give --every a length such as 500ms, 10s, 1m or 1d.`);
}

/** Whether a table's server can count by itself: it knows nothing of patterns and extracted fields. */
const isForServer = (log: OpenedLog, { by, of, patterns }: StatsOptions): boolean =>
  log.isOneTable &&
  !patterns &&
  by !== PATTERN_FIELD &&
  ![by, of].some((name) => log.tables[0]!.extracted.has(name ?? ''));

const sourcesOf = ({ parts }: Selection): Source[] => parts.map(({ source }) => source);

async function warnOfMissingFields(
  counts: Pick<Counts, 'entries' | 'counted' | 'hasNumbers'>,
  options: StatsOptions,
  sources: Source[],
  call: Call,
): Promise<void> {
  const { by, of } = options;
  const { entries, counted } = counts;
  if (by !== undefined && counted === 0 && entries > 0) {
    const names = await sampledFieldNames(sources, call.signal);
    const noEntry = options.query || hasRange(options) ? 'No selected entry' : 'No entry';
    const advice = names.includes(by) ? 'Widen the query or range.' : suggestField(by, names);
    const message = `${noEntry} has the field ${by}. ${advice}`;
    const nearest = names.includes(by) ? undefined : nearestField(by, names)?.name;
    call.onWarning(createWarning('field-unknown', message, { field: by, nearest }));
  } else if (by !== undefined && counted < entries) {
    const message = `Left out, for want of the field ${by}: ${describeCount(entries - counted)} of ${describeCount(entries)} entries.`;
    call.onWarning(createWarning('field-missing', message, { field: by, entries: entries - counted }));
  }
  if (of !== undefined && counted > 0 && !counts.hasNumbers) {
    const names = await sampledFieldNames(sources, call.signal);
    const advice = names.includes(of) ? 'Name a field of numbers, durations or sizes.' : suggestField(of, names);
    const noEntry = by === undefined ? 'No selected entry' : `No entry that has the field ${by}`;
    const message = `${noEntry} has a number in ${of}. ${advice}`;
    call.onWarning(createWarning('field-not-numeric', message, { field: of }));
  }
}

function warnOfApproximation(counts: Counts, { by, top }: ByValueOptions, call: Call): void {
  if (!counts.arePercentilesExact) {
    const message = 'There are too many distinct numbers to hold, so the percentiles are approximate.';
    call.onWarning(createWarning('percentiles-approximate', message));
  }
  if (!counts.overflow) return;
  const { distinct, floor } = counts.overflow;
  if (top !== undefined && [...counts.rows()].filter(({ count }) => count > floor).length >= top) return;
  const message =
    `The field ${by} has about ${describeCount(Number(distinct.toPrecision(2)))} distinct values, too many to hold, so the list is approximate: ` +
    `its counts are exact, but values with a count of ${describeCount(floor)} or less may be missing. A query or range narrows them down.`;
  call.onWarning(createWarning('values-approximate', message, { field: by, maxMissingCount: floor }));
}

/** The patterns to count by, unless the log has its own field of that name. */
async function patternsFor(
  selection: Selection,
  { by, patterns }: StatsOptions,
  call: Call,
): Promise<string[] | undefined> {
  if (by !== PATTERN_FIELD) return undefined;
  if (!patterns && (await sampledFieldNames(sourcesOf(selection), call.signal)).includes(PATTERN_FIELD))
    return undefined;
  return (await import('./pattern-field.ts')).findPatterns(selection, call);
}

function toValueCount(
  { value, count, numbers, approximate }: ValueRow,
  hasSummary: boolean,
  unit?: string,
): ValueCount {
  const row: ValueCount = hasSummary ? { value, count, ...(numbers ?? NO_NUMBERS) } : { value, count };
  if (unit !== undefined) row.unit = unit;
  if (approximate) row.approximate = true;
  return row;
}

/** Reports each pass over the selection as a stage. */
function reportPasses({ parts }: Selection, call: Call): { onPass(): void; onBytes(bytes: number): void } {
  let report: ((bytes: number) => void) | undefined;
  return {
    onPass: () => void (report = startSummedStage(call, report ? 'recounting' : 'counting', bytesOfParts(parts))),
    onBytes: (bytes) => report?.(bytes),
  };
}

/** `total` is the number of entries that have the field, and `unit` is that of the rows. */
export const countByValue: typeof countByValueOnce = (log, options, call) =>
  withAllFormats(log.sourceSet, call, (own) => countByValueOnce(log, options, own));

export const countOverTime: typeof countOverTimeOnce = (log, options, interval, call) =>
  withAllFormats(log.sourceSet, call, (own) => countOverTimeOnce(log, options, interval, own));

async function countByValueOnce(
  log: OpenedLog,
  options: ByValueOptions,
  call: Call,
): Promise<Table<ValueCount> & { total: number; unit?: string }> {
  if (isForServer(log, options)) return (await import('./table-stats.ts')).countTableByValue(log, options, call);
  const { by, of, top } = options;
  const selection = await chooseEntries(log, options, call);
  const request = { by, of, top, patterns: await patternsFor(selection, options, call) };
  const { onBytes, onPass } = reportPasses(selection, call);
  const counts = await countBy({ ...selection, onBytes }, request, onPass);
  await selection.finishCheck(counts.entries > 0);
  await warnOfMissingFields(counts, options, sourcesOf(selection), call);
  if (of !== undefined) await warnOfUnits(counts.measured, of, sourcesOf(selection), call);
  warnOfApproximation(counts, options, call);
  const unit = counts.measured.unit?.symbol;
  return {
    total: counts.counted,
    unit,
    *rows() {
      for (const row of counts.rows()) yield toValueCount(row, of !== undefined, unit);
    },
  };
}

function hasEntries(buckets: Iterable<{ count: number }>): boolean {
  for (const { count } of buckets) if (count > 0) return true;
  return false;
}

async function figuresOverTime(
  selection: Selection & { finishCheck: FinishCheck },
  options: StatsOptions,
  steps: { step: Micros; zoneOffset: Micros },
  call: Call,
): Promise<Table<TimeCount> & { unit?: string }> {
  const { by, of, top } = options;
  const { figuresEvery } = await import('../../analysis/timeline/figures-every.ts');
  const patterns = await patternsFor(selection, options, call);
  const { onBytes, onPass } = reportPasses(selection, call);
  const reporting = { ...selection, onBytes };
  const common = by === undefined || top === undefined ? null : await countBy(reporting, { by, top, patterns }, onPass);
  if (common) warnOfApproximation(common, { by: by!, top }, call);
  const only = common ? Array.from(common.rows(), ({ value }) => value) : undefined;
  const figures = await figuresEvery(reporting, { ...steps, of, by, patterns, only }, onPass);
  await selection.finishCheck(figures.entries > 0);
  await warnOfMissingFields(figures, options, sourcesOf(selection), call);
  if (of !== undefined) await warnOfUnits(figures.measured, of, sourcesOf(selection), call);
  if (!figures.arePercentilesClose) {
    const message = 'There are too many numbers to hold, so percentiles may be off by over 1%. Give a longer --every.';
    call.onWarning(createWarning('percentiles-approximate', message));
  }
  const unit = figures.measured.unit?.symbol;
  return {
    unit,
    *rows() {
      for (const { time, value, count, numbers } of figures.rows()) {
        const row: TimeCount = { time: toIso(time), ...(by !== undefined && { value }), count };
        if (of !== undefined) Object.assign(row, numbers ?? NO_NUMBERS);
        if (unit !== undefined) row.unit = unit;
        if (!figures.arePercentilesClose) row.approximate = true;
        yield row;
      }
    },
  };
}

async function countOverTimeOnce(
  log: OpenedLog,
  options: StatsOptions,
  interval: Micros,
  call: Call,
): Promise<Table<TimeCount> & { unit?: string }> {
  if (options.top !== undefined && options.by === undefined)
    throw new KerfError('usage', '--top keeps the most frequent values of a field. Name it with --by.');
  if (isForServer(log, options))
    return (await import('./table-stats.ts')).countTableOverTime(log, options, interval, call);
  const selection = await chooseEntries(log, options, call);
  const { range } = selection.filter;
  const sources = sourcesOf(selection);
  const { countEvery } = await import('../../analysis/timeline/count-every.ts');
  if (!range) warnOfUntimed(sources, 'none of it is counted', call);
  const zoneOffset = zoneNamed(log.options.tz ?? null).offsetAt(range?.from ?? spanAtEnds(sources)?.last ?? 0);
  if ((options.by ?? options.of) !== undefined)
    return figuresOverTime(selection, options, { step: interval, zoneOffset }, call);
  const onBytes = startSummedStage(call, 'counting', bytesOfParts(selection.parts));
  const buckets = await countEvery({ ...selection, onBytes }, interval, zoneOffset);
  await selection.finishCheck(hasEntries(buckets()));
  return {
    *rows() {
      for (const { time, count } of buckets()) yield { time: toIso(time), count };
    },
  };
}
