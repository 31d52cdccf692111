// Locates the minute, second and fraction digits of a timestamp. The native addon caches a parsed timestamp, and
// computes by arithmetic the time of others that differ from it only in those digits.
import type { Layout } from './layout.ts';
import { SECOND, type Micros } from './micros.ts';
import type { Timestamp } from './timestamp.ts';

export interface VaryingDigits {
  /** The indexes of the two-digit seconds and of the fraction's first digit (-1 for none). */
  secondsAt: number;
  fractionAt: number;
  /** What those digits add to the time. */
  micros: Micros;
  /** The highest value of the seconds' tens digit: 5 in a time of day, 9 in a Unix time. */
  maxTensDigit: 5 | 9;
  /** The index of the two-digit minutes (-1 for none), and their value. */
  minutesAt: number;
  minutes: number;
}

/** Properties of a format's layouts that decide which digits may vary. */
export interface TimestampTraits {
  /** Whether a parsed Unix time may be cached and used for others of the same length. */
  cachesEpochs: boolean;
  /** How many bytes before the seconds two digits of minutes begin; 0 if elsewhere. */
  minutesBefore: number;
}

/**
 * A decimal point is allowed only after seconds: in a longer number it would split the digits of the second's fraction.
 */
const PLAIN_EPOCH = /^(?:\d{9,10}\.\d+|\d{9,19})$/;
const LONGEST_EPOCH = 32;

const twoDigits = (bytes: Uint8Array, at: number): number => (bytes[at]! - 48) * 10 + bytes[at + 1]! - 48;

function ofEpoch({ start, end, epoch }: Timestamp, bytes: Uint8Array): VaryingDigits | null {
  const text = end - start > LONGEST_EPOCH ? '' : String.fromCharCode(...bytes.subarray(start, end));
  if (!PLAIN_EPOCH.test(text) || epoch > Number.MAX_SAFE_INTEGER - 100 * SECOND) return null;
  const [whole = ''] = text.split('.');
  const secondsEnd = start + (whole.length % 3 === 0 ? 9 : 10);
  const fractionAt = secondsEnd === end ? -1 : whole === text ? secondsEnd : secondsEnd + 1;
  return {
    secondsAt: secondsEnd - 2,
    fractionAt,
    micros: epoch % (100 * SECOND),
    maxTensDigit: 9,
    minutesAt: -1,
    minutes: 0,
  };
}

/** Whether every layout that is tried before `%s` rejects a long number within its first two tokens. */
function readsEpochsAlike(layouts: readonly Layout[]): boolean {
  const refusesNumbers = ({ tokens }: Layout): boolean =>
    tokens
      .slice(0, 2)
      .some((token) => token.kind === 'space' || (token.kind === 'literal' && !/\d/.test(token.choices)));
  const epoch = layouts.findIndex(({ tokens }) => tokens.some(({ kind }) => kind === 's'));
  return epoch >= 0 && layouts.slice(0, epoch).every(refusesNumbers);
}

export function timestampTraitsOf(layouts: readonly Layout[]): TimestampTraits {
  const tokens = layouts[0]?.tokens ?? [];
  const [minutes, seconds] = ['M', 'S'].map((kind) => tokens.findLastIndex((token) => token.kind === kind)) as [
    number,
    number,
  ];
  const between = tokens[minutes + 1];
  const isSeparated = seconds === minutes + 2 && between?.kind === 'literal' && /^[ -/:-~]+$/.test(between.choices);
  const minutesBefore = minutes < 0 ? 0 : isSeparated ? 3 : seconds === minutes + 1 ? 2 : 0;
  return { cachesEpochs: readsEpochsAlike(layouts), minutesBefore };
}

/** For a timestamp that has just been read from `bytes`. Null if its neighbours cannot be computed by arithmetic. */
export function varyingDigits(timestamp: Timestamp, bytes: Uint8Array, traits: TimestampTraits): VaryingDigits | null {
  if (timestamp.isEpoch) return traits.cachesEpochs ? ofEpoch(timestamp, bytes) : null;
  const { secondsAt, fractionAt, secondOfDay } = timestamp;
  const seconds = secondsAt < 0 ? NaN : twoDigits(bytes, secondsAt);
  // 24:00:00 exists, but no later second of that minute; and a leap second counts as the next minute's first.
  if (!(seconds < 60) || secondOfDay >= 24 * 3600) return null;
  const minutes = Math.floor(secondOfDay / 60) % 60;
  const at = secondsAt - traits.minutesBefore;
  const isPair = traits.minutesBefore > 0 && at >= timestamp.start && (bytes[at]! - 48) >>> 0 <= 5;
  const minutesAt = isPair && twoDigits(bytes, at) === minutes ? at : -1;
  return { secondsAt, fractionAt, micros: seconds * SECOND + timestamp.micros, maxTensDigit: 5, minutesAt, minutes };
}
