import { DAY, HOUR, MINUTE, SECOND, type Micros } from '../../../../shared/time/micros.ts';

const UNITS = [
  ['d', DAY],
  ['h', HOUR],
  ['m', MINUTE],
] as const;

/** Formats a clock offset so that `readSignedDuration` parses it: `+1h 30m`, `-0.25s`. Empty for none. */
export function writeShift(shift: Micros | undefined): string {
  if (!shift) return '';
  const parts: string[] = [];
  let left = Math.abs(shift);
  for (const [name, length] of UNITS) {
    if (left >= length) parts.push(`${Math.floor(left / length)}${name}`);
    left %= length;
  }
  if (left > 0) parts.push(`${left / SECOND}s`);
  return (shift < 0 ? '-' : '+') + parts.join(' ');
}
