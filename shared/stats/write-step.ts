import { describeCount } from '../text/describe-count.ts';
import { DAY, HOUR, MILLISECOND, MINUTE, SECOND, type Micros } from '../time/micros.ts';

const UNITS = { d: DAY, h: HOUR, min: MINUTE, s: SECOND, ms: MILLISECOND };

/** The length of a time bucket, in the largest unit that divides it. */
export function writeStep(step: Micros): string {
  const [name, unit] = Object.entries(UNITS).find(([, length]) => step % length === 0) ?? ['µs', 1];
  return `${describeCount(step / unit)} ${name}`;
}
