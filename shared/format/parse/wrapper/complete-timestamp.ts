// A program's timestamp often lacks a zone, year or date. The wrapper's timestamp, written a moment later, supplies
// them.
import { midnightOf, yearOf } from '../../../time/calendar.ts';
import { Clock } from '../../../time/clock.ts';
import { DAY, SECOND, type Micros } from '../../../time/micros.ts';
import { NO_OFFSET, NO_YEAR, Timestamp } from '../../../time/timestamp.ts';
import { WALL_CLOCK } from '../../definition/parse-settings.ts';

const DAY_SECONDS = 86_400;
const QUARTER_HOUR_SECONDS = 900;
/** The longest delay between the program's timestamp and the runtime's at which a zone is still derived from them. */
const LAG_SECONDS = 10;

/** The UTC offset, in seconds, that puts the timestamp just before `time`; null if no zone does. */
export function zoneShownBy(timestamp: Timestamp, time: Micros, maxLag = LAG_SECONDS): number | null {
  const hasDate = timestamp.year !== NO_YEAR && timestamp.month > 0;
  const wallSeconds =
    (hasDate ? midnightOf(timestamp.year, timestamp.month, timestamp.day) / SECOND : 0) + timestamp.secondOfDay;
  let ahead = wallSeconds - time / SECOND;
  // Without a date, zones a day apart look the same: take the one from UTC−10:30 to UTC+13:30.
  if (!hasDate) ahead -= Math.round(ahead / DAY_SECONDS - 1 / 16) * DAY_SECONDS;
  const zone = Math.round(ahead / QUARTER_HOUR_SECONDS) * QUARTER_HOUR_SECONDS || 0;
  return ahead - zone <= LAG_SECONDS && zone - ahead <= maxLag && Math.abs(zone) <= 14 * 3600 ? zone : null;
}

function fillDate(timestamp: Timestamp, localTime: Micros): void {
  if (timestamp.day === 0) {
    const date = new Date((Math.round((localTime - timestamp.secondOfDay * SECOND) / DAY) * DAY) / 1000);
    timestamp.year = date.getUTCFullYear();
    timestamp.month = date.getUTCMonth() + 1;
    timestamp.day = date.getUTCDate();
    return;
  }
  const year = yearOf(localTime);
  const midnight =
    timestamp.month === 0
      ? midnightOf(year, 1, 1) + (timestamp.day - 1) * DAY
      : midnightOf(year, timestamp.month, timestamp.day);
  timestamp.year = year + (Math.round((localTime - midnight) / (365 * DAY)) || 0);
}

/** `zone` is the offset found in the source's sample. A line may imply another, as after a DST transition. */
function completeTimestamp(timestamp: Timestamp, time: Micros, zone: number | undefined): void {
  if (timestamp.isEpoch) return;
  if (timestamp.offset === NO_OFFSET && zone !== undefined) timestamp.offset = zoneShownBy(timestamp, time) ?? zone;
  if (timestamp.year === NO_YEAR)
    fillDate(timestamp, time + (timestamp.offset === NO_OFFSET ? 0 : timestamp.offset * SECOND));
}

export function copyTimestamp(from: Timestamp, to: Timestamp): void {
  to.year = from.year;
  to.month = from.month;
  to.day = from.day;
  to.secondOfDay = from.secondOfDay;
  to.micros = from.micros;
  to.offset = from.offset;
  to.possibleOffsets = from.possibleOffsets;
  to.isEpoch = from.isEpoch;
  to.epoch = from.epoch;
}

/** Whether a timestamp names an instant without the help of a source's clock settings. */
export const isAbsolute = ({ isEpoch, year, offset }: Timestamp): boolean =>
  isEpoch || (year !== NO_YEAR && offset !== NO_OFFSET);

/** A wrapper's timestamp, which stands in for the program's or completes it. */
export class WrapperTime {
  readonly timestamp = new Timestamp();
  readonly #clock = new Clock(WALL_CLOCK);

  /** The instant; for a timestamp without a zone, the time as written. */
  get time(): Micros {
    return this.#clock.timeOf(this.timestamp, 0);
  }

  /** `hasOwn` says whether `inner` holds the program's timestamp. `zone` is the wrapper's `zone`. */
  applyTo(inner: Timestamp, hasOwn: boolean, zone: number | undefined): void {
    const outer = this.timestamp;
    if (!hasOwn) return copyTimestamp(outer, inner);
    if (isAbsolute(inner)) return;
    if (outer.isEpoch || outer.year !== NO_YEAR) {
      completeTimestamp(inner, this.time, isAbsolute(outer) ? zone : undefined);
    } else if (inner.day === 0) {
      inner.month = outer.month;
      inner.day = outer.day;
    }
  }
}
