import { KerfError } from '../../../../shared/errors.ts';
import { PATTERN_FIELD } from '../../../../shared/patterns/placeholders.ts';
import { describeCount } from '../../../../shared/text/describe-count.ts';
import { printable } from '../../../../shared/text/printable.ts';
import { toIso, type Micros } from '../../../../shared/time/micros.ts';
import { zoneNamed } from '../../../../shared/time/zone.ts';
import { createWarning } from '../../../../shared/warning.ts';
import { countBy, type Counts, type ValueRow } from '../../analysis/stats/count-by.ts';
import type { Source } from '../../core/source/source.ts';
import { spanAtEnds } from '../../core/source/time-context.ts';
import { bytesOfParts, type Selection } from '../../query/select/select-entries.ts';
import { durationOf } from '../../query/select/time-options.ts';
import { startSummedStage, type Call } from './call.ts';
import { chooseEntries, warnOfUntimed } from './choose-entries.ts';
import type { OpenedLog } from './opened-log.ts';
import type { SelectOptions } from './options.ts';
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
const MAX_FIELDS_NAMED = 20;

/** The length of a time bucket, from the option `every`. */
export function parseInterval(text: string): Micros {
  const interval = durationOf('every', text);
  if (interval > 0 && Number.isSafeInteger(interval)) return interval;
  throw new KerfError('usage', `Cannot count in steps of ${text}. Give --every a length such as 500ms, 10s, 1m or 1d.`);
}

const sourcesOf = ({ parts }: Selection): Source[] => parts.map(({ source }) => source);

async function sampledFields(sources: Source[]): Promise<string[]> {
  const { FieldSample } = await import('../../query/log/sample-fields.ts');
  return new FieldSample(sources).summaries.map(({ name }) => name);
}

async function suggestFields(sources: Source[]): Promise<string> {
  const names = ['level', 'message', 'source', ...(await sampledFields(sources))];
  return `Among this log's fields are ${printable(names.slice(0, MAX_FIELDS_NAMED).join(', '))}.`;
}

async function warnOfMissingFields(
  counts: Counts,
  { by, of }: ByValueOptions,
  sources: Source[],
  call: Call,
): Promise<void> {
  const { entries, counted } = counts;
  if (counted === 0 && entries > 0) {
    const message = `No entry has the field ${by}. ${await suggestFields(sources)}`;
    call.onWarning(createWarning('field-unknown', message, { field: by }));
  } else if (counted < entries) {
    const message = `Left out, for want of the field ${by}: ${describeCount(entries - counted)} of ${describeCount(entries)} entries.`;
    call.onWarning(createWarning('field-missing', message, { field: by, entries: entries - counted }));
  }
  if (of !== undefined && counted > 0 && !counts.hasNumbers) {
    const message = `No entry that has the field ${by} has a number in ${of}. ${await suggestFields(sources)}`;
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
  { by, patterns }: ByValueOptions,
  call: Call,
): Promise<string[] | undefined> {
  if (by !== PATTERN_FIELD) return undefined;
  if (!patterns && (await sampledFields(sourcesOf(selection))).includes(PATTERN_FIELD)) return undefined;
  return (await import('./pattern-field.ts')).findPatterns(selection, call);
}

function toValueCount({ value, count, numbers, approximate }: ValueRow, hasSummary: boolean): ValueCount {
  const row: ValueCount = hasSummary ? { value, count, ...(numbers ?? NO_NUMBERS) } : { value, count };
  if (approximate) row.approximate = true;
  return row;
}

/** `total` is the number of entries that have the field. */
export async function countByValue(
  log: OpenedLog,
  options: ByValueOptions,
  call: Call,
): Promise<Table<ValueCount> & { total: number }> {
  const { by, of, top } = options;
  const selection = await chooseEntries(log, options, call);
  const request = { by, of, top, patterns: await patternsFor(selection, options, call) };
  let passes = 0;
  let report: (bytes: number) => void;
  function onPass(): void {
    report = startSummedStage(call, passes++ === 0 ? 'counting' : 'recounting', bytesOfParts(selection.parts));
  }
  const counts = await countBy({ ...selection, onBytes: (bytes) => report(bytes) }, request, onPass);
  await warnOfMissingFields(counts, options, sourcesOf(selection), call);
  warnOfApproximation(counts, options, call);
  return {
    total: counts.counted,
    *rows() {
      for (const row of counts.rows()) yield toValueCount(row, of !== undefined);
    },
  };
}

export async function countOverTime(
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
  return {
    *rows() {
      for (const { time, count } of buckets()) yield { time: toIso(time), count };
    },
  };
}
