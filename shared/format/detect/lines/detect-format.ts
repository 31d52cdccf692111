import type { Codec } from '../../../text/codec.ts';
import { parseLayout, roughExpression } from '../../../time/layout.ts';
import { PLAIN_TEXT } from '../../builtin/general.ts';
import { EvidenceCounter } from './evidence-counter.ts';
import type { Format, KeyedFormat, PatternFormat } from '../../definition/format.ts';
import { withTimestampKeys } from '../fit/find-timestamp-keys.ts';
import { fitKeys } from '../fit/fit-keys.ts';
import { cursorFor } from '../../parse/syntax/keyed-syntax.ts';
import { rankTimeKeys } from '../fit/rank-time-keys.ts';
import { fitZone } from '../fit/fit-zone.ts';
import { roughPattern } from '../../parse/matcher/regexp-matcher.ts';
import { isStructured, isTimed, layoutsOf } from '../../definition/parse-settings.ts';
import { isUnindented, type SampleLine } from '../../definition/sample-line.ts';
import { withStrictZone } from '../fit/false-zones.ts';
import { hasTime, readSample } from '../sample/read-sample.ts';

/** Entries may have many lines, but a text with a lower share of timestamped lines only mentions some dates. */
const MIN_TIMESTAMPED_SHARE = 0.02;
const MIN_UNSTAMPED_SHARE = 0.6;
/**
 * A format replaces an earlier candidate only if it reads this many times as many lines, so a few odd lines don't
 * count.
 */
const MIN_LEAD = 1.1;
/** The factor by which a built-in format must beat a user's format. */
export const LEAD_OVER_USER_FORMAT = 2;
/** A specific format without timestamps must read this many times as many lines as a format that finds timestamps. */
export const UNTIMED_FORMAT_PENALTY = 10;
/** Longer lines are not tested with the approximate regular expressions, and count as possible matches. */
const ROUGH_LENGTH = 2000;
/** Keys are fitted to this many lines first, and to the whole sample only if those have no timestamp. */
const FITTED_LINES = 24;
/** A short level that is aligned on the right only looks like indentation. */
const PADDED_LEVEL = /^ (?:INFO|WARN) /;

/** A key may name its zone, as in `TimeGenerated [UTC]` and `UtcTime`. */
const UTC_NAME = /(?:^|[^a-z])(?:utc|gmt)(?![a-z])|(?:UTC|GMT|Utc)(?![a-z])/;
const TIME_IN_ARRAY = /(?:time|timestamp|date)"\s*:\s*\[\s*"?\d/i;

/** Adapts a format to the sampled lines: its time zone, or the keys and layouts that the lines use. */
export function fitFormat(format: Format, lines: readonly SampleLine[], codec: Codec): Format {
  if (format.syntax === 'pattern') return withStrictZone(fitZone(format, lines, codec), lines);
  // `fitKeys` looks for complete timestamps, so it cannot help where the date has its own key.
  if (format.keys.date !== undefined) return format;
  const fitted = fitKeyedFormat(format, lines, codec);
  const mayBeInArrays =
    format.syntax === 'json' && !isTimed(fitted) && lines.some(({ text }) => TIME_IN_ARRAY.test(text));
  const unwrapped = mayBeInArrays ? fitKeyedFormat({ ...format, unwrapsArrays: true }, lines, codec) : fitted;
  return isTimed(unwrapped) ? unwrapped : fitted;
}

function fitKeyedFormat(format: KeyedFormat, lines: readonly SampleLine[], codec: Codec): KeyedFormat {
  const stride = Math.ceil(lines.length / FITTED_LINES);
  const some = lines.filter((_, index) => index % stride === 0);
  const fitted = fitKeys(format, some, codec);
  const isEnough = stride === 1 || (fitted !== format && isTimed(fitted));
  const ranked = rankTimeKeys(isEnough ? fitted : fitKeys(format, lines, codec), lines, codec);
  const whole = withTimestampKeys(ranked, format, lines, codec);
  const isUtc = whole.time?.zone === undefined && UTC_NAME.test(whole.keys.time[0] ?? '');
  return isUtc ? { ...whole, time: { ...whole.time, zone: 'UTC' } } : whole;
}

const roughExpressions = new WeakMap<PatternFormat, RegExp[]>();

function roughExpressionsOf(format: PatternFormat): RegExp[] {
  if (!roughExpressions.has(format)) {
    const layouts = layoutsOf(format).map(parseLayout);
    roughExpressions.set(
      format,
      format.pattern.map((source) => roughPattern(source, layouts)),
    );
  }
  return roughExpressions.get(format)!;
}

const timestampSearches = new WeakMap<Format, RegExp | null>();

/** Finds a superset of the timestamps that each of the format's patterns needs. Null if one needs none. */
function timestampSearchOf(format: Format): RegExp | null {
  if (format.syntax !== 'pattern' || !format.pattern.every((source) => source.includes('(?<time>)'))) return null;
  const expressions = layoutsOf(format).map((source) => {
    const { tokens, lacks } = parseLayout(source);
    // A search that began with a month's or day's name would be tried at every letter.
    const firstNumber = tokens.findIndex(({ kind }) => 'YymdejHIs'.includes(kind));
    return roughExpression({ tokens: tokens.slice(Math.max(0, firstNumber)), lacks });
  });
  return new RegExp(expressions.join('|'));
}

/** Far cheaper than `roughCount`, which would then be 0. */
function lacksTimestamps(format: Format, text: string): boolean {
  if (!timestampSearches.has(format)) timestampSearches.set(format, timestampSearchOf(format));
  return timestampSearches.get(format)?.test(text) === false;
}

/** A cheap upper bound on the number of lines that the format reads. */
function roughCount(format: Format, lines: readonly SampleLine[], codec: Codec): number {
  if (format.syntax !== 'pattern') {
    const cursor = cursorFor(format, codec);
    return lines.filter(({ bytes }) => cursor.open(bytes, 0, bytes.length)).length;
  }
  // A user's pattern could backtrack catastrophically as a `RegExp`.
  if (format.file !== undefined) return lines.length;
  const expressions = roughExpressionsOf(format);
  return lines.filter(
    ({ text }) => text.length > ROUGH_LENGTH || expressions.some((expression) => expression.test(text)),
  ).length;
}

export function countRecognised(format: Format, lines: readonly SampleLine[], codec: Codec): number {
  // A CEF or LEEF header marks a record whether or not it has a time.
  const needsTime = isTimed(format) && format.syntax !== 'cef';
  return readSample(format, lines, codec).filter((read) => (needsTime ? hasTime(read) : read.recognised)).length;
}

/**
 * The format that reads the most lines of the sample; plain text when none reads enough. A format that declares
 * `evidence` is compiled and tried only if half of the lines it could read show that evidence.
 */
export function detectFormat(sample: readonly SampleLine[], candidates: readonly Format[], codec: Codec): Format {
  const lines = sample.filter((line) => isUnindented(line) || PADDED_LEVEL.test(line.text));
  const evidence = new EvidenceCounter(lines, codec);
  const wholeText = lines.map(({ text }) => text).join('\n');
  const mayScoreOver = (candidate: Format, score: number): boolean => {
    if (!candidate.evidence)
      return !lacksTimestamps(candidate, wholeText) && roughCount(candidate, lines, codec) > score;
    const shown = evidence.count(candidate);
    if (2 * shown <= score) return false;
    return 2 * shown >= lines.length || 2 * shown >= roughCount(candidate, lines, codec);
  };

  // A pattern may match a line that a shipper has put inside JSON, and take the keys before it for its first field.
  const notJson = lines.filter(({ text }) => !text.startsWith('{"'));

  let best: Format = PLAIN_TEXT;
  let bestScore = 0;
  for (const candidate of candidates) {
    const scoreToBeat = bestScore * (best.file !== undefined && !candidate.file ? LEAD_OVER_USER_FORMAT : MIN_LEAD);
    if (scoreToBeat >= lines.length) break;
    if (candidate === PLAIN_TEXT || isStructured(candidate) || !mayScoreOver(candidate, scoreToBeat)) continue;
    const format = fitFormat(candidate, lines, codec);
    const isBuiltInPattern = format.syntax === 'pattern' && format.file === undefined;
    const count = countRecognised(format, isBuiltInPattern ? notJson : lines, codec);
    const timed = isTimed(format);
    const score =
      timed || !(format.evidence ?? format.file) || format.syntax !== 'pattern'
        ? count
        : count / UNTIMED_FORMAT_PENALTY;
    if (score <= scoreToBeat || count < (timed ? MIN_TIMESTAMPED_SHARE : MIN_UNSTAMPED_SHARE) * lines.length) continue;
    best = format;
    bestScore = score;
  }
  return best;
}
