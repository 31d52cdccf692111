// Tells the lines that another writer put into a log from those that an entry merely quotes, such as a response body
// or a child process's output in an exception's message.
import { parseLayout } from '../../../time/layout.ts';
import { DAY, type Micros } from '../../../time/micros.ts';
import type { Format } from '../../definition/format.ts';
import { layoutsOf } from '../../definition/parse-settings.ts';
import type { SampleLine } from '../../definition/sample-line.ts';
import { hasTime, type LineRead } from '../sample/read-sample.ts';

/** So many lines in a row need no other sign of being records. */
const LONG_RUN = 8;
/** Allows for two writers in different zones. */
const TOLERANCE = DAY;
const YEAR = 365.2425 * DAY;

export const INTRODUCES_QUOTE = /(?:[:=[{(]|-->|<<<|>>>)\s*$/;
const HTTP_HEADER = /^[A-Z][A-Za-z]*(?:-[A-Za-z]+)+: /;
const STACK_FRAME = /^\s+at /;
const RECORD_KEY = /\b(?:msg|message|method|req|request\w*|uri)"?\s*[:=]/i;
const LEADING_TIMESTAMP = /^\W{0,2}(?:\d|[A-Z][a-z]{2},? +[\dA-Z])/;

export interface MixedSample {
  lines: readonly SampleLine[];
  /** How the formats found so far read the lines, and how they do with the candidate added. */
  before: readonly LineRead[];
  after: readonly LineRead[];
  /** The formats found so far. */
  formats: readonly Format[];
}

/** Splits ascending indexes into runs of consecutive ones. */
function runsOf(indexes: readonly number[]): number[][] {
  const runs: number[][] = [];
  for (const index of indexes) {
    if (runs.at(-1)?.at(-1) === index - 1) runs.at(-1)!.push(index);
    else runs.push([index]);
  }
  return runs;
}

function isEnclosed(run: readonly number[], { lines, before, after }: MixedSample): boolean {
  const [first, last] = [run[0]!, run.at(-1)!];
  if (first === 0) return false;
  const above = lines[first - 1]!.text;
  const isBody = above === '' && HTTP_HEADER.test(lines[first - 2]?.text ?? '');
  if (isBody || INTRODUCES_QUOTE.test(above.slice(-80))) return true;
  const isAboveFrame = STACK_FRAME.test(lines[last + 1]?.text ?? '');
  return isAboveFrame && (!after[last]!.hasLevel || !before[first - 1]!.recognised);
}

/** Whether a run's first time lies between those of the entries around it. */
function isInOrder(run: readonly number[], candidate: Format, { before, after, formats }: MixedSample): boolean {
  const { time } = after[run[0]!]!;
  const lacks = [candidate, ...formats].flatMap(layoutsOf).map((layout) => parseLayout(layout).lacks);
  if (Number.isNaN(time) || lacks.includes('date')) return true;
  const since = (read: LineRead | undefined): Micros => {
    const distance = time - (read?.time ?? NaN);
    return lacks.includes('year') ? distance - Math.round(distance / YEAR) * YEAR : distance;
  };
  // Leap days shift a time by up to a day against the mean year.
  const tolerance = lacks.includes('year') ? 2 * TOLERANCE : TOLERANCE;
  const sinceAbove = since(before.slice(0, run[0]).findLast(hasTime));
  const sinceBelow = since(before.slice(run.at(-1)! + 1).find(hasTime));
  if (Math.abs(sinceAbove) < tolerance || Math.abs(sinceBelow) < tolerance) return true;
  const isOldestFirst = !(sinceAbove < 0) && !(sinceBelow > 0);
  return isOldestFirst || (sinceAbove < 0 && sinceBelow > 0);
}

/** Data has timestamps too. A built-in pattern is specific enough by itself, but a key or an inferred layout is not. */
function looksLikeRecord(index: number, candidate: Format, { lines, after }: MixedSample): boolean {
  if (after[index]!.hasLevel || candidate.evidence || candidate.file !== undefined) return true;
  if (candidate.syntax !== 'pattern') return RECORD_KEY.test(lines[index]!.text);
  return candidate.samples.length > 0 || LEADING_TIMESTAMP.test(lines[index]!.text);
}

/** Whether most of the lines that a candidate format takes, given by their ascending indexes, are entries of the log. */
export function areEntries(taken: readonly number[], candidate: Format, sample: MixedSample): boolean {
  const entries = runsOf(taken).flatMap((run) => {
    if (isEnclosed(run, sample)) return [];
    if (run.length >= LONG_RUN) return run;
    return isInOrder(run, candidate, sample) ? run.filter((index) => looksLikeRecord(index, candidate, sample)) : [];
  });
  return entries.length > 0 && 2 * entries.length >= taken.length;
}
