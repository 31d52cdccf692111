// Chooses, among the candidate layouts of some timestamps, the one that gives the most plausible sequence of times.
import type { Codec } from '../../text/codec.ts';
import { Clock } from '../../time/clock.ts';
import { parseLayout } from '../../time/layout.ts';
import { DAY, type Micros } from '../../time/micros.ts';
import { NO_YEAR, Stamp, asWritten } from '../../time/stamp.ts';
import { compileStampReader } from '../../time/stamp-reader.ts';
import { WALL_CLOCK } from '../reading.ts';
import type { DayOrder } from './day-order.ts';
import { compareFlows, timeFlow, type TimeFlow } from './time-flow.ts';

/** What inference knows of a source besides its lines. */
export interface Circumstances {
  codec: Codec;
  /** When it was last written. */
  modified?: Micros;
  dayOrder?: DayOrder;
}

export interface StampsRead {
  layout: string;
  /** For each text: NaN and 0 where it does not begin with a stamp. Lengths are in characters. */
  times: Micros[];
  lengths: number[];
  flow: TimeFlow;
}

export interface LayoutChoice extends StampsRead {
  /** Another layout, with the year in a different position, that fits equally well. */
  rival: string | null;
}

const YEAR = 365.25 * DAY;

export function readStamps(layout: string, texts: readonly string[], codec: Codec): StampsRead {
  const parsed = parseLayout(layout);
  const stamp = new Stamp();
  const read = compileStampReader([parsed], stamp, codec);
  const clock = new Clock(WALL_CLOCK);
  const lengths: number[] = [];
  const wallTimes: Micros[] = [];
  const times = texts.map((text) => {
    const bytes = codec.encode(text);
    const end = read(bytes, 0, bytes.length);
    lengths.push(end < 0 ? 0 : bytes.length === text.length ? end : codec.decode(bytes, 0, end).length);
    // Eight digits in the wrong order still make a date, but in no year of a log.
    const isDate = end >= 0 && stamp.year < 2100 && (stamp.year === NO_YEAR || stamp.year >= 1969);
    const time = isDate ? clock.timeOf(stamp, 0) : NaN;
    wallTimes.push(asWritten(time, stamp));
    return time;
  });
  return { layout, times, lengths, flow: timeFlow(wallTimes, parsed.lacks) };
}

const isYearFirst = (layout: string): boolean => /^[^dm]*%[yY]/.test(layout.replace(' de ', ''));

/** How much more recent an unusual date order must make the log, to be preferred over the usual order. */
const penaltyOf = (usual: string): Micros => (/%y%m/.test(usual) ? 15 : /%b|%d\./.test(usual) ? 8 : 0) * YEAR;

function isBetter(challenger: StampsRead, best: StampsRead, { modified, dayOrder }: Circumstances): boolean {
  // Year, day, month is all but unheard of.
  if (/%Y\W+%d/.test(challenger.layout)) return challenger.flow.count > best.flow.count;
  const { lead, sure } = compareFlows(challenger.flow, best.flow, /%[yY]/.test(best.layout) ? modified : NaN);
  if (sure) return lead > 0;
  // Day-first against month-first is decided later by `resolveDayOrder`, which known formats use too.
  if (isYearFirst(challenger.layout) === isYearFirst(best.layout)) return false;
  if (dayOrder) return isYearFirst(best.layout);
  return lead === 0 ? challenger.flow.last - best.flow.last > penaltyOf(best.layout) : lead > 0;
}

function isAlternative(other: StampsRead, chosen: StampsRead, { modified = NaN, dayOrder }: Circumstances): boolean {
  return (
    !dayOrder &&
    isYearFirst(other.layout) !== isYearFirst(chosen.layout) &&
    !compareFlows(chosen.flow, other.flow, modified).sure &&
    other.flow.wildSteps <= chosen.flow.wildSteps &&
    other.flow.last !== chosen.flow.last &&
    !(other.flow.last > modified + 2 * DAY) &&
    other.flow.last > chosen.flow.last - 15 * YEAR
  );
}

/**
 * Detects milliseconds printed without padding, where `.5` means 0.005 s. A true fraction has a fixed width or no
 * trailing zero.
 */
function withMillisecondCount(layout: string, stamps: readonly string[]): string {
  if (layout.includes('%S:%f')) {
    const isShort = stamps.every((stamp) => !/\d:\d\d?:\d\d?:\d{4}/.test(stamp.replace(/^.*\d{4}:/, '')));
    const isHundredths = stamps.length > 3 && stamps.every((stamp) => /:\d\d?:\d\d?:\d\d(?![\d:])/.test(stamp));
    return isShort && !isHundredths ? layout.replace('%S:%f', '%S:%L') : layout;
  }
  const fractions = stamps.map((stamp) => /:\d\d?:\d\d?([.,]\d+)/.exec(stamp)?.[1] ?? '');
  const isCount =
    fractions.every((fraction) => /^.(?:0|[1-9]\d{0,2})$/.test(fraction)) &&
    fractions.some((fraction) => fraction.length < 4) &&
    fractions.some((fraction) => /^.\d\d0$/.test(fraction));
  return isCount && !layout.includes('%.f') ? layout.replace('%S', `%S${fractions[0]![0]}%L`) : layout;
}

/** Corrects the layout with what only many timestamps can show: unpadded milliseconds, a 12-hour clock, false zones. */
function refined({ layout, lengths }: StampsRead, texts: readonly string[], codec: Codec): string {
  const stamps = texts.map((text, index) => text.slice(0, lengths[index])).filter(Boolean);
  let result = withMillisecondCount(layout, stamps);
  if (stamps.some((stamp) => /(?<![\d:.])(?:0?[1-9]|1[01]):\d\d[\d:.,]*\s?p/i.test(stamp)))
    result = result.replace(/%H(?=.*%p)/, '%I');

  // A message that now and then begins with EST or -0500 names no zone.
  const bareLengths = readStamps(layout.replaceAll('%#z', ''), texts, codec).lengths;
  const zones = texts.map((text, index) => text.slice(bareLengths[index], lengths[index])).filter(Boolean);
  if (zones.length <= stamps.length / 5 && zones.every((zone) => zone.startsWith(' ')))
    result = result.replaceAll('%#z', '');

  // In 10:00:00,404,GET the comma ends a column.
  const afterComma = texts.map((text) => /:\d\d,(\d+),/.exec(text.slice(0, 40))?.[1]?.length ?? 0);
  const isColumn = afterComma.every(Boolean) && afterComma.some((length) => length !== 3 && length !== 6);
  return isColumn && result.endsWith('%S') ? `${result},` : result;
}

/** Each of `texts` begins with a stamp. Of `layouts`, the more usual comes first. */
export function chooseLayout(
  layouts: readonly string[],
  texts: readonly string[],
  context: Circumstances,
): LayoutChoice {
  const { codec } = context;
  const usual = readStamps(layouts[0]!, texts, codec);
  const isUnambiguous =
    /^[^dm]*%Y/.test(usual.layout) && !usual.layout.includes('%Y%m') && usual.flow.count === texts.length;
  const results = [usual, ...(isUnambiguous ? [] : layouts.slice(1).map((layout) => readStamps(layout, texts, codec)))];
  const chosen = results.reduce((best, result) => (isBetter(result, best, context) ? result : best));
  const rival = results.find((other) => other.layout.includes('%y') && isAlternative(other, chosen, context));
  const layout = refined(chosen, texts, codec);
  return {
    ...(layout === chosen.layout ? chosen : readStamps(layout, texts, codec)),
    rival: rival ? refined(rival, texts, codec) : null,
  };
}
