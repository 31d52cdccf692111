// Where a stamp spells its minutes, seconds and fraction, so that others which differ only there can be read by arithmetic.
import type { Layout } from './layout.ts';
import { SECOND, type Micros } from './micros.ts';
import type { Stamp } from './stamp.ts';

export interface VaryingDigits {
  /** Of two digits of seconds, and of the fraction's first digit, or -1. */
  secondsAt: number;
  fractionAt: number;
  /** What those digits add to the time. */
  micros: Micros;
  /** The highest that the first digit goes. */
  mostTens: 5 | 9;
  /** Of two digits of minutes, or -1; and their value. */
  minutesAt: number;
  minutes: number;
}

/** What a format's layouts allow. */
export interface StampTraits {
  /** Whether a number counted from 1970 tells how others like it are read. */
  learnsEpochs: boolean;
  /** How many bytes before the seconds two digits of minutes begin; 0 if elsewhere. */
  minutesBefore: number;
}

/** Only seconds may have a fraction: in a longer number that would follow digits of one. */
const PLAIN_EPOCH = /^(?:\d{9,10}\.\d+|\d{9,19})$/;
const LONGEST_EPOCH = 32;

const twoDigits = (bytes: Uint8Array, at: number): number => (bytes[at]! - 48) * 10 + bytes[at + 1]! - 48;

function ofEpoch({ start, end, epoch }: Stamp, bytes: Uint8Array): VaryingDigits | null {
  const text = end - start > LONGEST_EPOCH ? '' : String.fromCharCode(...bytes.subarray(start, end));
  if (!PLAIN_EPOCH.test(text) || epoch > Number.MAX_SAFE_INTEGER - 100 * SECOND) return null;
  const [whole = ''] = text.split('.');
  const secondsEnd = start + (whole.length % 3 === 0 ? 9 : 10);
  const fractionAt = secondsEnd === end ? -1 : whole === text ? secondsEnd : secondsEnd + 1;
  return {
    secondsAt: secondsEnd - 2,
    fractionAt,
    micros: epoch % (100 * SECOND),
    mostTens: 9,
    minutesAt: -1,
    minutes: 0,
  };
}

/** Whether each layout that is tried before the one for epochs refuses a long number by its first digits. */
function readsEpochsAlike(layouts: readonly Layout[]): boolean {
  const refusesNumbers = ({ tokens }: Layout): boolean =>
    tokens
      .slice(0, 2)
      .some((token) => token.kind === 'space' || (token.kind === 'literal' && !/\d/.test(token.choices)));
  const epoch = layouts.findIndex(({ tokens }) => tokens.some(({ kind }) => kind === 's'));
  return epoch >= 0 && layouts.slice(0, epoch).every(refusesNumbers);
}

export function stampTraitsOf(layouts: readonly Layout[]): StampTraits {
  const tokens = layouts[0]?.tokens ?? [];
  const [minutes, seconds] = ['M', 'S'].map((kind) => tokens.findLastIndex((token) => token.kind === kind)) as [
    number,
    number,
  ];
  const between = tokens[minutes + 1];
  const isSeparated = seconds === minutes + 2 && between?.kind === 'literal' && /^[ -/:-~]+$/.test(between.choices);
  const minutesBefore = minutes < 0 ? 0 : isSeparated ? 3 : seconds === minutes + 1 ? 2 : 0;
  return { learnsEpochs: readsEpochsAlike(layouts), minutesBefore };
}

/** Of a stamp that has just been read from `bytes`; null if it has none that vary so simply. */
export function varyingDigits(stamp: Stamp, bytes: Uint8Array, traits: StampTraits): VaryingDigits | null {
  if (stamp.isEpoch) return traits.learnsEpochs ? ofEpoch(stamp, bytes) : null;
  const { secondsAt, fractionAt, secondOfDay } = stamp;
  const seconds = secondsAt < 0 ? NaN : twoDigits(bytes, secondsAt);
  // 24:00:00 exists, but no later second of that minute; and a leap second counts as the next minute's first.
  if (!(seconds < 60) || secondOfDay >= 24 * 3600) return null;
  const minutes = Math.floor(secondOfDay / 60) % 60;
  const at = secondsAt - traits.minutesBefore;
  const isPair = traits.minutesBefore > 0 && at >= stamp.start && (bytes[at]! - 48) >>> 0 <= 5;
  const minutesAt = isPair && twoDigits(bytes, at) === minutes ? at : -1;
  return { secondsAt, fractionAt, micros: seconds * SECOND + stamp.micros, mostTens: 5, minutesAt, minutes };
}
