// Where a stamp spells its seconds and fraction, so that others which differ only there can be read by arithmetic.
import type { Layout } from './layout.ts';
import { SECOND, type Micros } from './micros.ts';
import type { Stamp } from './stamp.ts';

export interface StampSeconds {
  /** Of two digits of seconds, and of the fraction's first digit, or -1. */
  secondsAt: number;
  fractionAt: number;
  /** What those digits add to the time. */
  micros: Micros;
  /** The highest that the first digit goes. */
  mostTens: 5 | 9;
}

/** Only seconds may have a fraction: in a longer number that would follow digits of one. */
const PLAIN_EPOCH = /^(?:\d{9,10}\.\d+|\d{9,19})$/;
const LONGEST_EPOCH = 32;

const twoDigits = (bytes: Uint8Array, at: number): number => (bytes[at]! - 48) * 10 + bytes[at + 1]! - 48;

function ofEpoch({ start, end, epoch }: Stamp, bytes: Uint8Array): StampSeconds | null {
  const text = end - start > LONGEST_EPOCH ? '' : String.fromCharCode(...bytes.subarray(start, end));
  if (!PLAIN_EPOCH.test(text) || epoch > Number.MAX_SAFE_INTEGER - 100 * SECOND) return null;
  const [whole = ''] = text.split('.');
  const secondsEnd = start + (whole.length % 3 === 0 ? 9 : 10);
  const fractionAt = secondsEnd === end ? -1 : whole === text ? secondsEnd : secondsEnd + 1;
  return { secondsAt: secondsEnd - 2, fractionAt, micros: epoch % (100 * SECOND), mostTens: 9 };
}

/** Whether each layout that is tried before the one for epochs refuses a long number by its first digits. */
export function readsEpochsAlike(layouts: readonly Layout[]): boolean {
  const refusesNumbers = ({ tokens }: Layout): boolean =>
    tokens
      .slice(0, 2)
      .some((token) => token.kind === 'space' || (token.kind === 'literal' && !/\d/.test(token.choices)));
  const epoch = layouts.findIndex(({ tokens }) => tokens.some(({ kind }) => kind === 's'));
  return epoch >= 0 && layouts.slice(0, epoch).every(refusesNumbers);
}

/** Of a stamp that has just been read from `bytes`; null if it has none that vary so simply. */
export function secondsOf(stamp: Stamp, bytes: Uint8Array): StampSeconds | null {
  if (stamp.isEpoch) return ofEpoch(stamp, bytes);
  const { secondsAt, fractionAt } = stamp;
  // 24:00:00 exists, but no later second of that minute.
  if (secondsAt < 0 || stamp.secondOfDay >= 24 * 3600) return null;
  return { secondsAt, fractionAt, micros: twoDigits(bytes, secondsAt) * SECOND + stamp.micros, mostTens: 5 };
}
