// The marks on the timeline's axis.
import { originOf, roundStep, type TimeSpan } from '../../../../shared/stats/time-grid.ts';
import { midnightOf, yearOf } from '../../../../shared/time/calendar.ts';
import { DAY, HOUR, MINUTE, SECOND, type Micros } from '../../../../shared/time/micros.ts';
import { instantsOf, type Zone } from '../../../../shared/time/zone.ts';
import { timeParts } from '../../../model/log/write-time.ts';
import { lengthOf } from './spans.ts';

interface Tick {
  time: Micros;
  text: string;
}

/** Months and years vary in length, so steps longer than this follow the calendar. */
const MAX_EVEN_STEP = 14 * DAY;
const MEAN_MONTH = (365.25 * DAY) / 12;
const MONTH_STEPS = [1, 2, 3, 6, ...[1, 2, 5, 10, 20, 50, 100, 200, 500, 1000].map((years) => 12 * years)];

/** Ticks at the starts of months or years, roughly `minStep` or more apart. */
function calendarTicks(span: TimeSpan, minStep: Micros, zone: Zone): Tick[] {
  const step = MONTH_STEPS.find((months) => months * MEAN_MONTH >= minStep) ?? MONTH_STEPS.at(-1)!;
  const ticks = [];
  // Months are counted from the year 0. A day's margin covers any zone.
  const end = 12 * (yearOf(span.until + DAY) + 1);
  for (let count = Math.ceil((12 * yearOf(span.from - DAY)) / step) * step; count < end; count += step) {
    const [year, month] = [Math.floor(count / 12), (count % 12) + 1];
    const midnight = midnightOf(year, month, 1);
    if (Number.isNaN(midnight)) continue;
    const [time] = instantsOf(zone, midnight);
    const text = step < 12 ? `${year}-${String(month).padStart(2, '0')}` : String(year);
    if (time >= span.from && time < span.until) ticks.push({ time, text });
  }
  return ticks;
}

/** Evenly spaced ticks. A label includes the date only where it changes. */
function evenTicks(span: TimeSpan, step: Micros, zone: Zone): Tick[] {
  const offset = zone.offsetAt(span.from);
  const ticks = [];
  let lastDate = '';
  const first = originOf(0) + Math.ceil((span.from + offset - originOf(0)) / step) * step;
  for (let wall = first; wall - offset < span.until; wall += step) {
    // Across a DST change, long steps follow the wall clock and short ones keep their duration.
    const time = step > 2 * HOUR ? instantsOf(zone, wall)[0] : wall - offset;
    const { date, clock, fraction } = timeParts(time, zone, step < SECOND ? 3 : 0);
    const ofDay = step < MINUTE ? clock + fraction : clock.slice(0, 5);
    ticks.push({ time, text: step >= DAY ? date : date === lastDate ? ofDay : `${date.slice(5)} ${ofDay}` });
    lastDate = date;
  }
  return ticks;
}

/** Ticks at round wall-clock times in the zone. */
export function ticksOver(span: TimeSpan, maxTicks: number, zone: Zone): Tick[] {
  const minStep = lengthOf(span) / maxTicks;
  if (!Number.isFinite(minStep)) return [];
  return minStep > MAX_EVEN_STEP ? calendarTicks(span, minStep, zone) : evenTicks(span, roundStep(minStep), zone);
}
