import type { Codec } from '../text/codec.ts';
import { parseLayout } from '../time/layout.ts';
import { PLAIN_TEXT } from './builtin/general.ts';
import { EvidenceCounter } from './evidence-counter.ts';
import type { Format, PatternFormat } from './format.ts';
import { withStampKeys } from './infer/find-stamp-keys.ts';
import { fitKeys } from './keyed/fit-keys.ts';
import { cursorFor } from './keyed/keyed-syntax.ts';
import { fitZone } from './pattern/fit-zone.ts';
import { roughPattern } from './pattern/regexp-matcher.ts';
import { isStructured, isTimed, layoutsOf } from './reading.ts';
import { isUnindented, type SampleLine } from './sample-line.ts';
import { waryOfZones } from './stray-zones.ts';
import { wallParser } from './wall-parser.ts';

/** Entries may be long, but a text with fewer stamped lines than this share merely mentions some dates. */
const LEAST_STAMPED_SHARE = 0.02;
const LEAST_UNSTAMPED_SHARE = 0.6;
/** A format displaces an earlier one only if it reads this many times its lines, so that a few odd ones tip nothing. */
const CLEAR_LEAD = 1.1;
/** The lead that a built-in format needs over a user's own. */
export const LEAD_OVER_USERS = 2;
/** A named format without stamps must read this many times the lines of one that finds some. */
export const WORTH_OF_A_STAMP = 10;
/** Enough of a line to tell its format. */
const ROUGH_LENGTH = 2000;
/** Keys are fitted to this many lines, and to all only if those hold no stamp. */
const FITTED_LINES = 24;
/** A short level that is aligned on the right only looks like indentation. */
const PADDED_LEVEL = /^ (?:INFO|WARN) /;

/** `format` as it suits these lines. */
export function fitFormat(format: Format, lines: readonly SampleLine[], codec: Codec): Format {
  if (format.syntax === 'pattern') return waryOfZones(fitZone(format, lines, codec), lines);
  // Fitting looks for whole stamps.
  if (format.keys.date !== undefined) return format;
  const stride = Math.ceil(lines.length / FITTED_LINES);
  const some = lines.filter((_, index) => index % stride === 0);
  const fitted = fitKeys(format, some, codec);
  const isSettled = stride === 1 || (fitted !== format && isTimed(fitted));
  return withStampKeys(isSettled ? fitted : fitKeys(format, lines, codec), format, lines, codec);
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

/** At least as many lines as the format reads. */
function roughCount(format: Format, lines: readonly SampleLine[], codec: Codec): number {
  if (format.syntax !== 'pattern') {
    const cursor = cursorFor(format.syntax, codec);
    return lines.filter(({ bytes }) => cursor.open(bytes, 0, bytes.length)).length;
  }
  // A user's pattern may run away as a `RegExp`.
  if (format.file !== undefined) return lines.length;
  const expressions = roughExpressionsOf(format);
  return lines.filter(
    ({ text }) => text.length > ROUGH_LENGTH || expressions.some((expression) => expression.test(text)),
  ).length;
}

export function countRecognised(format: Format, lines: readonly SampleLine[], codec: Codec): number {
  const parser = wallParser(format, codec);
  return lines.filter(({ bytes }) => {
    parser.startsEntry(bytes, 0, bytes.length, 0, false);
    return parser.timed ? !Number.isNaN(parser.time) : parser.recognised;
  }).length;
}

/**
 * The format that reads the most lines of the sample; plain text when none reads enough. A format that names its
 * evidence is neither compiled nor counted unless half of its lines show it.
 */
export function detectFormat(sample: readonly SampleLine[], candidates: readonly Format[], codec: Codec): Format {
  const lines = sample.filter((line) => isUnindented(line) || PADDED_LEVEL.test(line.text));
  const evidence = new EvidenceCounter(lines, codec);
  const mayScoreOver = (candidate: Format, score: number): boolean => {
    if (!candidate.evidence) return roughCount(candidate, lines, codec) > score;
    const shown = evidence.count(candidate);
    if (2 * shown <= score) return false;
    return 2 * shown >= lines.length || 2 * shown >= roughCount(candidate, lines, codec);
  };

  let best: Format = PLAIN_TEXT;
  let bestScore = 0;
  for (const candidate of candidates) {
    const scoreToBeat = bestScore * (best.file !== undefined && !candidate.file ? LEAD_OVER_USERS : CLEAR_LEAD);
    if (scoreToBeat >= lines.length) break;
    if (candidate === PLAIN_TEXT || isStructured(candidate) || !mayScoreOver(candidate, scoreToBeat)) continue;
    const format = fitFormat(candidate, lines, codec);
    const count = countRecognised(format, lines, codec);
    const timed = isTimed(format);
    const score =
      timed || !(format.evidence ?? format.file) || format.syntax !== 'pattern' ? count : count / WORTH_OF_A_STAMP;
    if (score <= scoreToBeat || count < (timed ? LEAST_STAMPED_SHARE : LEAST_UNSTAMPED_SHARE) * lines.length) continue;
    best = format;
    bestScore = score;
  }
  return best;
}
