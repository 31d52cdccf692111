import { KerfError } from '../errors.ts';
import { DAY, HOUR, MINUTE, type Micros } from './micros.ts';
import { ZONE_ABBREVIATIONS } from './zone-abbreviations.ts';

export interface Zone {
  readonly name: string;
  /** The zone's offset from UTC at an instant. */
  offsetAt(time: Micros): Micros;
}

const fixedZone = (name: string, offset: Micros): Zone => ({ name, offsetAt: () => offset });

let localName: string | undefined;

/** Uses `Date`, because initialising `Intl` slows start-up noticeably. */
export function localZone(): Zone {
  return {
    get name() {
      return (localName ??= new Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'local time');
    },
    offsetAt: (time) => 0 - new Date(Math.floor(time / 1000)).getTimezoneOffset() * MINUTE,
  };
}

const OFFSET = /^(?:UTC|GMT)?([+-])(\d{1,2})(?::?([0-5]\d))?(?::\d\d)?$/i;

function readOffset(text: string): Micros | null {
  const [, sign, hours, minutes = '0'] = OFFSET.exec(text) ?? [];
  if (hours === undefined || Number(hours) > 23) return null;
  const offset = Number(hours) * HOUR + Number(minutes) * MINUTE;
  return sign === '-' ? 0 - offset : offset;
}

/** These abbreviations are also names in the zone database, where they include summer time. */
const DATABASE_NAMES = /^(CET|EET|WET)$/i;

function databaseZone(name: string): Zone | null {
  // Intl gives other short names surprising meanings.
  if (/^[a-z]{3}$/i.test(name) && !DATABASE_NAMES.test(name)) return null;
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
  } catch {
    return null;
  }
  const offsetAt = (time: Micros): Micros => {
    const text = format.format(Math.floor(time / 1000));
    return readOffset(text.slice(text.indexOf('GMT'))) ?? 0;
  };
  return { name, offsetAt };
}

/** A zone by its database name, abbreviation or offset; `local` or null gives the machine's. */
export function zoneNamed(name: string | null): Zone {
  if (name === null || name.toLowerCase() === 'local') return localZone();
  if (/^(Z|UTC|Etc\/UTC)$/i.test(name)) return fixedZone('UTC', 0);
  const hours = DATABASE_NAMES.test(name) ? undefined : ZONE_ABBREVIATIONS.get(name.toUpperCase())?.[0];
  const offset = hours === undefined ? readOffset(name) : hours * HOUR;
  const zone = offset === null ? databaseZone(name) : fixedZone(name, offset);
  if (zone) return zone;
  throw new KerfError(
    'usage',
    `Unknown time zone "${name}". Give a name such as Europe/Berlin, UTC, or an offset such as +02:00.`,
  );
}

/**
 * The instants that correspond to a wall-clock time in the zone, earlier first. They differ only in the hour that
 * repeats when daylight saving time ends. A time that was skipped is read with the offset from before the transition.
 */
export function instantsOf(zone: Zone, wallTime: Micros): [earlier: Micros, later: Micros] {
  const before = zone.offsetAt(wallTime - DAY);
  const after = zone.offsetAt(wallTime + DAY);
  if (before === after) return [wallTime - before, wallTime - before];
  const fitsBefore = zone.offsetAt(wallTime - before) === before;
  const fitsAfter = zone.offsetAt(wallTime - after) === after;
  return [wallTime - (fitsBefore || !fitsAfter ? before : after), wallTime - (fitsAfter ? after : before)];
}
