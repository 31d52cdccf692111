// Recognises the answers of query APIs whose rows are arrays. The engine rewrites those as JSON lines on opening.
import type { Warning } from '../../../warning.ts';
import type { SampleLine } from '../../definition/sample-line.ts';

export type ResultKind = 'CloudWatch results' | 'Loki results';

const CLOUDWATCH = /^\s*\{\s*(?:"queryLanguage":\s*"\w+",\s*)?"results":\s*\[\s*\[\s*\{\s*"field":/;
const LOKI = /^\s*\{\s*"status":\s*"success",\s*"data":\s*\{\s*"resultType":\s*"streams",/;
/** A pretty-printed answer shows its kind within this many lines. */
const OPENING_LINES = 6;

export function resultKindOf(start: string): ResultKind | null {
  if (CLOUDWATCH.test(start)) return 'CloudWatch results';
  return LOKI.test(start) ? 'Loki results' : null;
}

/** Warns of an answer that was not rewritten, because its end was not seen. */
export function resultsWarning(lines: readonly SampleLine[]): Warning | null {
  const opening = lines.slice(0, OPENING_LINES).map(({ text }) => text.slice(0, 256));
  if (resultKindOf(opening.join('')) === null) return null;
  const message =
    'The rows of this query result are not read as entries. Save the whole result to an uncompressed UTF-8 file, and open that.';
  return { code: 'records-on-one-line', message, data: { syntax: 'json' } };
}
