// A program's timestamp often lacks a zone, year or date. The wrapper's timestamp, written a moment later, supplies
// them.
import { midnightOf, yearOf } from '../../time/calendar.ts';
import { DAY, SECOND, type Micros } from '../../time/micros.ts';
import { NO_OFFSET, NO_YEAR, type Stamp } from '../../time/stamp.ts';

const DAY_SECONDS = 86_400;
const QUARTER_HOUR_SECONDS = 900;
/** The longest delay between the program's timestamp and the runtime's at which a zone is still derived from them. */
const LAG_SECONDS = 10;

/** The UTC offset, in seconds, that puts the timestamp just before `time`; null if no zone does. */
export function zoneShownBy(stamp: Stamp, time: Micros): number | null {
  const hasDate = stamp.year !== NO_YEAR && stamp.month > 0;
  const wallSeconds = (hasDate ? midnightOf(stamp.year, stamp.month, stamp.day) / SECOND : 0) + stamp.secondOfDay;
  let ahead = wallSeconds - time / SECOND;
  // Without a date, zones a day apart look the same: take the one from UTC−10:30 to UTC+13:30.
  if (!hasDate) ahead -= Math.round(ahead / DAY_SECONDS - 1 / 16) * DAY_SECONDS;
  const zone = Math.round(ahead / QUARTER_HOUR_SECONDS) * QUARTER_HOUR_SECONDS || 0;
  return Math.abs(ahead - zone) <= LAG_SECONDS && Math.abs(zone) <= 14 * 3600 ? zone : null;
}

function fillDate(stamp: Stamp, localTime: Micros): void {
  if (stamp.day === 0) {
    const date = new Date((Math.round((localTime - stamp.secondOfDay * SECOND) / DAY) * DAY) / 1000);
    stamp.year = date.getUTCFullYear();
    stamp.month = date.getUTCMonth() + 1;
    stamp.day = date.getUTCDate();
    return;
  }
  const year = yearOf(localTime);
  const midnight =
    stamp.month === 0 ? midnightOf(year, 1, 1) + (stamp.day - 1) * DAY : midnightOf(year, stamp.month, stamp.day);
  stamp.year = year + (Math.round((localTime - midnight) / (365 * DAY)) || 0);
}

/** `zone` is the offset found in the source's sample. A line may imply another, as after a DST transition. */
export function completeStamp(stamp: Stamp, time: Micros, zone: number | undefined): void {
  if (stamp.isEpoch) return;
  if (stamp.offset === NO_OFFSET && zone !== undefined) stamp.offset = zoneShownBy(stamp, time) ?? zone;
  if (stamp.year === NO_YEAR) fillDate(stamp, time + (stamp.offset === NO_OFFSET ? 0 : stamp.offset * SECOND));
}
