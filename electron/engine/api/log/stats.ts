import { KerfError } from '../../../../shared/errors.ts';
import { PATTERN_FIELD } from '../../../../shared/patterns/placeholders.ts';
import { nearestField } from '../../../../shared/query/nearest-field.ts';
import { BASE_UNIT_NAMES } from '../../../../shared/query/unit-warning.ts';
import { describeCount } from '../../../../shared/text/describe-count.ts';
import { toIso, type Micros } from '../../../../shared/time/micros.ts';
import { zoneNamed } from '../../../../shared/time/zone.ts';
import { createWarning } from '../../../../shared/warning.ts';
import { countBy, type Counts, type ValueRow } from '../../analysis/stats/count-by.ts';
import type { Source } from '../../core/source/source.ts';
import { spanAtEnds } from '../../core/source/time-context.ts';
import { checkForDetachedUnits, sampledFieldNames, suggestField } from '../../query/log/query-check.ts';
import { bytesOfParts, type Selection } from '../../query/select/select-entries.ts';
import { durationOf } from '../../query/select/time-options.ts';
import { startSummedStage, type Call } from './call.ts';
import { chooseEntries, warnOfUntimed } from './choose-entries.ts';
import type { OpenedLog } from './opened-log.ts';
import { hasRange, type SelectOptions } from './options.ts';
import { withAllFormats } from './rare-formats.ts';
import type { TimeCount, ValueCount } from './types.ts';

export interface ByValueOptions extends SelectOptions {
  by: string;
  of?: string;
  top?: number;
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

const sourcesOf = ({ parts }: Selection): Source[] => parts.map(({ source }) => source);

async function warnOfMissingFields(
  counts: Counts,
  options: ByValueOptions,
  sources: Source[],
  call: Call,
): Promise<void> {
  const { by, of } = options;
  const { entries, counted } = counts;
  if (counted === 0 && entries > 0) {
    const names = await sampledFieldNames(sources, call.signal);
    const noEntry = options.query || hasRange(options) ? 'No selected entry' : 'No entry';
    const advice = names.includes(by) ? 'Widen the query or range.' : suggestField(by, names);
    const message = `${noEntry} has the field ${by}. ${advice}`;
    const nearest = names.includes(by) ? undefined : nearestField(by, names)?.name;
    call.onWarning(createWarning('field-unknown', message, { field: by, nearest }));
  } else if (counted < entries) {
    const message = `Left out, for want of the field ${by}: ${describeCount(entries - counted)} of ${describeCount(entries)} entries.`;
    call.onWarning(createWarning('field-missing', message, { field: by, entries: entries - counted }));
  }
  if (of !== undefined && counted > 0 && !counts.hasNumbers) {
    const names = await sampledFieldNames(sources, call.signal);
    const advice = names.includes(of) ? 'Name a field of numbers, durations or sizes.' : suggestField(of, names);
    const message = `No entry that has the field ${by} has a number in ${of}. ${advice}`;
    call.onWarning(createWarning('field-not-numeric', message, { field: of }));
  }
}

async function warnOfUnits({ measured }: Counts, field: string, sources: Source[], call: Call): Promise<void> {
  const { unit, kinds, units } = measured;
  const ignored = kinds.has('plain') ? await checkForDetachedUnits(sources, field, call.signal) : null;
  if (ignored) {
    call.onWarning(ignored);
  } else if (measured.isMixed) {
    const message = `${field} holds both durations and sizes, so its figures mix the two. Narrow the query to one kind.`;
    call.onWarning(createWarning('unit-mismatch', message, { field }));
  } else if (unit && kinds.has('plain') && !units.named) {
    const message = `Some values of ${field} have no unit, and were taken as ${BASE_UNIT_NAMES[unit.dimension]}. If that is wrong, narrow the query.`;
    call.onWarning(createWarning('unit-assumed', message, { field, unit: unit.symbol }));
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
  { by, patterns }: ByValueOptions,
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
  const { by, of, top } = options;
  const selection = await chooseEntries(log, options, call);
  const request = { by, of, top, patterns: await patternsFor(selection, options, call) };
  let passes = 0;
  let report: (bytes: number) => void;
  function onPass(): void {
    report = startSummedStage(call, passes++ === 0 ? 'counting' : 'recounting', bytesOfParts(selection.parts));
  }
  const counts = await countBy({ ...selection, onBytes: (bytes) => report(bytes) }, request, onPass);
  await selection.finishCheck(counts.entries > 0);
  await warnOfMissingFields(counts, options, sourcesOf(selection), call);
  if (of !== undefined) await warnOfUnits(counts, of, sourcesOf(selection), call);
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

async function countOverTimeOnce(
  log: OpenedLog,
  options: SelectOptions,
  interval: Micros,
  call: Call,
): Promise<Table<TimeCount>> {
  const selection = await chooseEntries(log, options, call);
  const { range } = selection.filter;
  const sources = sourcesOf(selection);
  const { countEvery } = await import('../../analysis/timeline/count-every.ts');
  if (!range) warnOfUntimed(sources, 'none of it is counted', call);
  const zoneOffset = zoneNamed(log.options.tz ?? null).offsetAt(range?.from ?? spanAtEnds(sources)?.last ?? 0);
  const onBytes = startSummedStage(call, 'counting', bytesOfParts(selection.parts));
  const buckets = await countEvery({ ...selection, onBytes }, interval, zoneOffset);
  await selection.finishCheck(hasEntries(buckets()));
  return {
    *rows() {
      for (const { time, count } of buckets()) yield { time: toIso(time), count };
    },
  };
}
