// Chooses, among the candidate layouts of some timestamps, the one that gives the most plausible sequence of times.
import type { Codec } from '../../../text/codec.ts';
import { Clock } from '../../../time/clock.ts';
import { parseLayout } from '../../../time/layout.ts';
import { DAY, type Micros } from '../../../time/micros.ts';
import { NO_YEAR, Timestamp, wallTimeOf } from '../../../time/timestamp.ts';
import { compileTimestampReader } from '../../../time/timestamp-reader.ts';
import { WALL_CLOCK } from '../../definition/parse-settings.ts';
import type { DayOrder } from './day-order.ts';
import { compareProgressions, timeProgression, type TimeProgression } from '../sample/time-progression.ts';

/** What inference knows of a source besides its lines. */
export interface InferenceContext {
  codec: Codec;
  /** When it was last written. */
  modified?: Micros;
  dayOrder?: DayOrder;
}

export interface TimestampsRead {
  layout: string;
  /** For each text: NaN and 0 where it does not begin with a timestamp. Lengths are in characters. */
  times: Micros[];
  lengths: number[];
  progression: TimeProgression;
}

export interface LayoutChoice extends TimestampsRead {
  /** Another layout, with the year in a different position, that fits equally well. */
  alternative: string | null;
}

const YEAR = 365.25 * DAY;

export function readTimestamps(layout: string, texts: readonly string[], codec: Codec): TimestampsRead {
  const parsed = parseLayout(layout);
  const timestamp = new Timestamp();
  const read = compileTimestampReader([parsed], timestamp, codec);
  const clock = new Clock(WALL_CLOCK);
  const lengths: number[] = [];
  const wallTimes: Micros[] = [];
  const times = texts.map((text) => {
    const bytes = codec.encode(text);
    const end = read(bytes, 0, bytes.length);
    lengths.push(end < 0 ? 0 : bytes.length === text.length ? end : codec.decode(bytes, 0, end).length);
    // Eight digits in the wrong order still make a date, but in no year of a log.
    const isDate = end >= 0 && timestamp.year < 2100 && (timestamp.year === NO_YEAR || timestamp.year >= 1969);
    const time = isDate ? clock.timeOf(timestamp, 0) : NaN;
    wallTimes.push(wallTimeOf(time, timestamp));
    return time;
  });
  return { layout, times, lengths, progression: timeProgression(wallTimes, parsed.lacks) };
}

const isYearFirst = (layout: string): boolean => /^[^dm]*%[yY]/.test(layout.replace(' de ', ''));

/** How much more recent an unusual date order must make the log, to be preferred over the usual order. */
const penaltyOf = (usual: string): Micros => (/%y%m/.test(usual) ? 15 : /%b|%d\./.test(usual) ? 8 : 0) * YEAR;

function isBetter(challenger: TimestampsRead, best: TimestampsRead, { modified, dayOrder }: InferenceContext): boolean {
  // Year, day, month is all but unheard of.
  if (/%Y\W+%d/.test(challenger.layout)) return challenger.progression.count > best.progression.count;
  const { lead, sure } = compareProgressions(
    challenger.progression,
    best.progression,
    /%[yY]/.test(best.layout) ? modified : NaN,
  );
  if (sure) return lead > 0;
  // Day-first against month-first is decided later by `resolveDayOrder`, which known formats use too.
  if (isYearFirst(challenger.layout) === isYearFirst(best.layout)) return false;
  if (dayOrder) return isYearFirst(best.layout);
  return lead === 0 ? challenger.progression.last - best.progression.last > penaltyOf(best.layout) : lead > 0;
}

function isAlternative(
  other: TimestampsRead,
  chosen: TimestampsRead,
  { modified = NaN, dayOrder }: InferenceContext,
): boolean {
  return (
    !dayOrder &&
    isYearFirst(other.layout) !== isYearFirst(chosen.layout) &&
    !compareProgressions(chosen.progression, other.progression, modified).sure &&
    other.progression.wildSteps <= chosen.progression.wildSteps &&
    other.progression.last !== chosen.progression.last &&
    !(other.progression.last > modified + 2 * DAY) &&
    other.progression.last > chosen.progression.last - 15 * YEAR
  );
}

/**
 * Detects milliseconds printed without padding, where `.5` means 0.005 s. A true fraction has a fixed width or no
 * trailing zero.
 */
function withMillisecondCount(layout: string, timestamps: readonly string[]): string {
  if (layout.includes('%S:%f')) {
    const isShort = timestamps.every((timestamp) => !/\d:\d\d?:\d\d?:\d{4}/.test(timestamp.replace(/^.*\d{4}:/, '')));
    const isHundredths =
      timestamps.length > 3 && timestamps.every((timestamp) => /:\d\d?:\d\d?:\d\d(?![\d:])/.test(timestamp));
    return isShort && !isHundredths ? layout.replace('%S:%f', '%S:%L') : layout;
  }
  const fractions = timestamps.map((timestamp) => /:\d\d?:\d\d?([.,]\d+)/.exec(timestamp)?.[1] ?? '');
  const isCount =
    fractions.every((fraction) => /^.(?:0|[1-9]\d{0,2})$/.test(fraction)) &&
    fractions.some((fraction) => fraction.length < 4) &&
    fractions.some((fraction) => /^.\d\d0$/.test(fraction));
  return isCount && !layout.includes('%.f') ? layout.replace('%S', `%S${fractions[0]![0]}%L`) : layout;
}

/** Corrects the layout with what only many timestamps can show: unpadded milliseconds, a 12-hour clock, false zones. */
function refined({ layout, lengths }: TimestampsRead, texts: readonly string[], codec: Codec): string {
  const timestamps = texts.map((text, index) => text.slice(0, lengths[index])).filter(Boolean);
  let result = withMillisecondCount(layout, timestamps);
  if (timestamps.some((timestamp) => /(?<![\d:.])(?:0?[1-9]|1[01]):\d\d[\d:.,]*\s?p/i.test(timestamp)))
    result = result.replace(/%H(?=.*%p)/, '%I');

  // A message that now and then begins with EST or -0500 names no zone.
  const bareLengths = readTimestamps(layout.replaceAll('%#z', ''), texts, codec).lengths;
  const zones = texts.map((text, index) => text.slice(bareLengths[index], lengths[index])).filter(Boolean);
  if (zones.length <= timestamps.length / 5 && zones.every((zone) => zone.startsWith(' ')))
    result = result.replaceAll('%#z', '');

  // In 10:00:00,404,GET the comma ends a column.
  const afterComma = texts.map((text) => /:\d\d,(\d+),/.exec(text.slice(0, 40))?.[1]?.length ?? 0);
  const isColumn = afterComma.every(Boolean) && afterComma.some((length) => length !== 3 && length !== 6);
  return isColumn && result.endsWith('%S') ? `${result},` : result;
}

/** Each of `texts` begins with a timestamp. Of `layouts`, the more usual comes first. */
export function chooseLayout(
  layouts: readonly string[],
  texts: readonly string[],
  context: InferenceContext,
): LayoutChoice {
  const { codec } = context;
  const usual = readTimestamps(layouts[0]!, texts, codec);
  const isUnambiguous =
    /^[^dm]*%Y/.test(usual.layout) && !usual.layout.includes('%Y%m') && usual.progression.count === texts.length;
  const results = [
    usual,
    ...(isUnambiguous ? [] : layouts.slice(1).map((layout) => readTimestamps(layout, texts, codec))),
  ];
  const chosen = results.reduce((best, result) => (isBetter(result, best, context) ? result : best));
  const alternative = results.find((other) => other.layout.includes('%y') && isAlternative(other, chosen, context));
  const layout = refined(chosen, texts, codec);
  return {
    ...(layout === chosen.layout ? chosen : readTimestamps(layout, texts, codec)),
    alternative: alternative ? refined(alternative, texts, codec) : null,
  };
}
