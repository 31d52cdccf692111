import type { Warning } from '../../../warning.ts';
import type { Format } from '../../definition/format.ts';
import { OTLP_BATCH } from '../../parse/records/otlp-records.ts';
import type { FormatChoice } from '../lines/choose-format.ts';
import type { StructureSearch } from './structure-search.ts';

const SEVERAL_RECORDS = /"timeUnixNano".*"timeUnixNano"/;

/** OTLP JSON batches, perhaps among batches of spans and metrics. */
export function findOtlp(declared: Format, { lines }: StructureSearch): FormatChoice | null {
  const batches = lines.filter(({ text }) => OTLP_BATCH.test(text));
  const signals = lines.filter(({ text }) => text.startsWith('{"resource'));
  if (
    batches.length === 0 ||
    2 * Math.max(batches.length, signals.length) < lines.filter(({ text }) => text !== '').length
  )
    return null;
  // Batches are split on opening, but not after other lines, or inside a wrapper.
  const message =
    'A line holds several OTLP records, and so is one entry with no level. Save the batches to a file of their own, and open that.';
  const warnings: Warning[] = batches.some(({ text }) => SEVERAL_RECORDS.test(text))
    ? [{ code: 'records-on-one-line', message, data: { syntax: 'json' } }]
    : [];
  return { format: declared, dayOrder: null, warnings };
}
