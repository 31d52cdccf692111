// Decides when inference is worth running, and when its result should replace the best known format.
import { parseLayout } from '../../../time/layout.ts';
import { Timestamp } from '../../../time/timestamp.ts';
import { compileTimestampReader } from '../../../time/timestamp-reader.ts';
import type { Codec } from '../../../text/codec.ts';
import { ISO_LINES, LOGFMT, PLAIN_TEXT } from '../../builtin/general.ts';
import { SYSLOG_3164 } from '../../builtin/syslog.ts';
import { LEAD_OVER_USER_FORMAT, UNTIMED_FORMAT_PENALTY, countRecognised } from './detect-format.ts';
import type { Format } from '../../definition/format.ts';
import { isTimed, layoutsOf } from '../../definition/parse-settings.ts';
import { isUnindented, type SampleLine } from '../../definition/sample-line.ts';
import type { InferenceContext } from '../infer/choose-layout.ts';
import { coverage } from '../infer/timestamp-positions.ts';
import { inferFormat, type Inference } from '../infer/infer-format.ts';
import { hasTime, readSample, type LineRead } from '../sample/read-sample.ts';
import { shareOf } from '../sample/tally.ts';

const MAY_HOLD_TIME = /\d[:.]\d\d?[:.]\d|\d:\d\d|\d{6}/;
/** Text after a time of day that the general formats do not read: AM or PM, unpadded milliseconds, a year or a zone. */
const TIMESTAMP_CONTINUES =
  /^\D{0,12}[\d\s:./T-]*\d:\d\d(?:(?:[.,]\d+)?(?:\s?[ap]\.?\s?m\b| ?[([][+A-Z-]|\s?\[?[A-Z][a-z]+\/[A-Z])|:\d\d(?::\d|[.,]\d\d?\b|(?:\.\d+)?(?: [A-Z]{3,4}| [+-]\d{4})? (?:19|20)\d\d\b)| [AP]M)/i;
/** Seconds behind another mark than the one before the minutes. */
const SECONDS_FOLLOW = /^\W?\d{4}[\d./-]{4,6}[T ]\d\d?:\d\d[.;',-][0-5]\d\b/;
const ZONE_FOLLOWS = /^\D{0,12}[\d\s]*\d:\d\d:\d\d[.\d]*(?: ?[+-]\d\d:?\d\d| [A-Z]{2,3}[TC])\b/;
const MAY_HOLD_LEVEL =
  /\b(?:trace|debug|info|notice|warn|err|fatal|crit|severe|fehler|dbg|inf\b|wrn)|[ [|][DIWE][ \]/|]/i;
const LEVEL_FOR_HOST =
  /^.{12,26}:\d\d[.,\d]*:? +(?:\[[^\]]*\] *)?[[<(]?(?:TRACE|DEBUG|INFO|WARN|ERROR|FATAL|[a-z]+ ?[\]>)])/;

const isNamed = (format: Format, ...some: Format[]): boolean => some.some(({ name }) => name === format.name);
const isGeneral = (format: Format): boolean => isNamed(format, ISO_LINES, SYSLOG_3164);
const indexesWhere = (reads: readonly LineRead[], passes: (read: LineRead) => boolean): number[] =>
  [...reads.keys()].filter((index) => passes(reads[index]!));

/** A cheap test of whether the known format seems to miss timestamps, parts of timestamps, or levels. */
function seemsIncomplete(known: Format, lines: readonly SampleLine[], reads: readonly LineRead[]): boolean {
  const lineStart = (index: number): string => lines[index]!.text.slice(0, 300);
  const timestamped = indexesWhere(reads, hasTime);
  const missed = indexesWhere(reads, (read) => !read.recognised).filter(
    (index) => /^ {0,4}\S/.test(lineStart(index)) && MAY_HOLD_TIME.test(lineStart(index)),
  );
  if (missed.length > 0.05 * timestamped.length) return true;
  if (!isGeneral(known)) return false;
  const isSyslog = isNamed(known, SYSLOG_3164);
  const continues = (text: string): boolean =>
    TIMESTAMP_CONTINUES.test(text) || SECONDS_FOLLOW.test(text) || (isSyslog && ZONE_FOLLOWS.test(text));
  const levelHint = isSyslog ? LEVEL_FOR_HOST : MAY_HOLD_LEVEL;
  return (
    shareOf(timestamped, (index) => continues(lineStart(index))) > 0.05 ||
    shareOf(timestamped, (index) => !reads[index]!.hasLevel && levelHint.test(lineStart(index))) >
      (isSyslog ? 0.6 : 0.1)
  );
}

/** Whether the known layouts stop short of the end of most inferred timestamps, or read other values in them. */
function readsLessOfTimestamps(
  known: Format,
  reads: readonly LineRead[],
  { position }: Inference,
  codec: Codec,
): boolean {
  const read = compileTimestampReader(layoutsOf(known).map(parseLayout), new Timestamp(), codec);
  const shared = position.occurrences.filter(({ index }) => hasTime(reads[index]!));
  const ends = shared.map(({ timestamp }) => read(codec.encode(timestamp), 0, codec.encode(timestamp).length));
  if (!position.leads || shareOf(ends, (end) => end > 0) < 0.9) return false;
  const isCut = shareOf([...shared.keys()], (at) => ends[at]! < codec.encode(shared[at]!.timestamp).length) > 0.5;
  return isCut || shared.some(({ index, time }) => reads[index]!.time !== time);
}

function isBetter(
  inference: Inference,
  known: Format,
  lines: readonly SampleLine[],
  reads: readonly LineRead[],
  codec: Codec,
): boolean {
  const theirs = indexesWhere(reads, hasTime);
  const ours = indexesWhere(inference.reads, hasTime);
  const kept = shareOf(theirs, (index) => hasTime(inference.reads[index]!));
  // The known format reads only a banner or a few odd lines.
  const isIncidental = ours.length > 2 * theirs.length && coverage(theirs, lines) < 0.75 * inference.position.score;
  if (kept < 0.95) return isIncidental;
  // A specific format may treat timestamped lines as continuations on purpose, and its fields outweigh a few missed
  // lines.
  const hasOtherTimestamps = layoutsOf(inference.format).length > 1;
  if (!isGeneral(known))
    return hasOtherTimestamps ? ours.length > 1.5 * theirs.length : isIncidental && theirs.length < 0.05 * ours.length;
  if (ours.length > 1.05 * theirs.length || inference.format.time?.zone) return true;
  const levelsGained =
    theirs.filter((index) => inference.reads[index]!.hasLevel).length -
    theirs.filter((index) => reads[index]!.hasLevel).length;
  const keepsTimes = theirs.every(
    (index) => !hasTime(inference.reads[index]!) || inference.reads[index]!.time === reads[index]!.time,
  );
  // Where it trades one writer's levels for another's, the source has two formats.
  const levelsLost = theirs.filter((index) => reads[index]!.hasLevel && !inference.reads[index]!.hasLevel).length;
  const readsMoreLevels = levelsGained > 0.1 * theirs.length && levelsLost <= 0.05 * theirs.length;
  return (keepsTimes && readsMoreLevels) || readsLessOfTimestamps(known, reads, inference, codec);
}

/** An inferred format, if it reads the sample clearly better than `known` does. `layout`: the user's, if given. */
export function inferIfBetterThanKnown(
  known: Format,
  lines: readonly SampleLine[],
  context: InferenceContext,
  layout?: string,
): Inference | null {
  if (isNamed(known, PLAIN_TEXT)) return inferFormat(lines, context, layout);
  // If records span lines, or have no timestamp by design, unrecognised lines are no evidence against the format.
  const isLineByLine = ['pattern', 'json', 'logfmt'].includes(known.syntax) && !known.multiline;
  if (!isLineByLine || (known.syntax === 'pattern' && !isTimed(known))) return null;

  const { codec } = context;
  const reads = readSample(known, lines, codec);
  const isWithoutTimes = !reads.some(hasTime);
  const share = reads.filter(({ recognised }) => recognised).length / lines.filter(isUnindented).length;
  if (isWithoutTimes && (isNamed(known, LOGFMT) || share < 0.5)) return inferFormat(lines, context, layout);
  if (isWithoutTimes || !seemsIncomplete(known, lines, reads)) return null;
  const inference = inferFormat(lines, context, layout);
  return inference && isBetter(inference, known, lines, reads, codec) ? inference : null;
}

/** An inferred format, if it beats the user's format by the same factor that a built-in format would need. */
export function inferIfBetterThanUserFormat(
  own: Format,
  lines: readonly SampleLine[],
  context: InferenceContext,
  layout?: string,
): Inference | null {
  const count = countRecognised(own, lines, context.codec);
  const toBeat =
    LEAD_OVER_USER_FORMAT * (isTimed(own) || own.syntax !== 'pattern' ? count : count / UNTIMED_FORMAT_PENALTY);
  if (toBeat >= lines.filter(isUnindented).length) return null;
  const inference = inferFormat(lines, context, layout);
  return inference && inference.reads.filter(hasTime).length > toBeat ? inference : null;
}
