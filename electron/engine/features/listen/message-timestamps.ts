// The timestamps that senders write, as RFC 3339.
import { MONTHS } from '../../../../shared/syslog/months.ts';
import { daysInMonth, midnightOf, yearOf } from '../../../../shared/time/calendar.ts';
import { DAY, HOUR, MINUTE, SECOND, microsOfFraction, toIso, type Micros } from '../../../../shared/time/micros.ts';
import { ZONE_ABBREVIATIONS } from '../../../../shared/time/zone-abbreviations.ts';
import { instantsOf, zoneNamed, type Zone } from '../../../../shared/time/zone.ts';

const re = String.raw;

const MONTH = `(?:${MONTHS.join('|')})`;
/** A clock that was never set shows 1969 (west of Greenwich) or 1900. */
const YEAR = re`(?:19\d\d|2[01]\d\d)`;
const DATE = re`${YEAR}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])`;
const HOURS = re`(?:[01]\d|2[0-3])`;
const PLAIN_CLOCK = re`${HOURS}:[0-5]\d:[0-5]\d(?:\.\d{1,9})?`;
/** RFC 3339 also has leap seconds, and fractions of any length. */
const CLOCK = re`${HOURS}:[0-5]\d:(?:[0-5]\d|60)(?:\.\d{1,30})?`;
/** Only before a colon or a year, since a host may have such a name. */
const ZONE_NAME = `(?: (?:${[...ZONE_ABBREVIATIONS.keys()].join('|')})(?=:| ${YEAR}))?`;

/** With an offset that some zone has. Such a timestamp is stored as it is. */
export const RFC_3339_TIMESTAMP = re`${DATE}T${PLAIN_CLOCK}(?:Z|[+-](?:0\d|1[0-4]):(?:00|30|45))`;
/** RFC 3164's, the same with a year, a fraction or a zone, and ISO timestamps. */
export const LOOSE_TIMESTAMP =
  re`(?:${DATE}[Tt ]${CLOCK}(?:[Zz]|[+-]${HOURS}(?::?[0-5]\d)?)?` +
  re`|(?:${YEAR} )?${MONTH} {1,2}\d\d? (?:${YEAR} )?${CLOCK}${ZONE_NAME}(?: ${YEAR})?)`;

const WHOLE_RFC_3339 = new RegExp(`^${RFC_3339_TIMESTAMP}$`);
const ISO_PARTS = /^(?<year>\d+)-(?<month>\d+)-(?<day>\d+).(?<clock>[\d:.]+)(?<zone>.+)?/;
const NAMED_PARTS = /(?<month>[A-Z][a-z]+) +(?<day>\d+) (?:\d{4} )?(?<clock>[\d:.]+)(?: (?<zone>[A-Z]+))?/;
const SPELLED_YEAR = /(?:^| )(\d{4})(?: |$)/;
/** A timestamp with no year may be this far ahead of its receipt; any later date is last year's. */
const MAX_AHEAD = 31 * DAY;
const MAX_CACHED = 1000;

/** For a timestamp that `RFC_3339_TIMESTAMP` matches. */
export function isRealDate(timestamp: string): boolean {
  const day = Number(timestamp.slice(8, 10));
  return day <= 28 || day <= daysInMonth(Number(timestamp.slice(0, 4)), Number(timestamp.slice(5, 7)));
}

/** Infers a timestamp's missing year or zone from the time of receipt, so that stored timestamps are unambiguous. */
export class TimestampResolver {
  readonly #zone: Zone;
  readonly #cache = new Map<string, string | null>();
  #cacheAt = 0;

  constructor(zone: Zone) {
    this.#zone = zone;
  }

  /** For a timestamp that `LOOSE_TIMESTAMP` matches. Null for a date that does not exist. */
  resolve(timestamp: string, received: Micros): string | null {
    if (WHOLE_RFC_3339.test(timestamp)) return isRealDate(timestamp) ? timestamp : null;
    if (this.#cache.size > MAX_CACHED || Math.abs(received - this.#cacheAt) > MINUTE) {
      this.#cache.clear();
      this.#cacheAt = received;
    }
    let resolved = this.#cache.get(timestamp);
    // A copy, since a slice would keep its whole chunk in memory.
    if (resolved === undefined)
      this.#cache.set(Buffer.from(timestamp).toString(), (resolved = this.#read(timestamp, received)));
    return resolved;
  }

  #read(timestamp: string, received: Micros): string | null {
    const parts = (ISO_PARTS.exec(timestamp) ?? NAMED_PARTS.exec(timestamp))!.groups!;
    const month = MONTHS.indexOf(parts.month!) + 1 || Number(parts.month);
    const [hours, minutes, seconds, fraction = ''] = parts.clock!.split(/[:.]/);
    const micros = microsOfFraction(fraction);
    const ofDay = Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds) * SECOND + micros;
    const year = parts.year ?? SPELLED_YEAR.exec(timestamp)?.[1];
    const years = year === undefined ? [1, 0, -1].map((ahead) => yearOf(received) + ahead) : [Number(year)];
    const wallTime = years
      .map((each) => midnightOf(each, month, Number(parts.day)) + ofDay)
      .find((time) => time <= (year === undefined ? received + MAX_AHEAD : Infinity));
    if (wallTime === undefined) return null;
    const times = this.#instants(wallTime, parts.zone);
    return toIso(times.toSorted((a, b) => Math.abs(a - received) - Math.abs(b - received))[0]!);
  }

  /** Returns several during a DST fall-back, and for an ambiguous zone abbreviation. */
  #instants(wallTime: Micros, zone: string | undefined): Micros[] {
    const meanings = ZONE_ABBREVIATIONS.get(zone ?? '');
    return (
      meanings?.map((hours) => wallTime - hours * HOUR) ?? instantsOf(zone ? zoneNamed(zone) : this.#zone, wallTime)
    );
  }
}
