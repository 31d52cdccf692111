// Describes a change in a pattern's rate, for both the window and the command line.
import type { ChangedValues, RunChange } from './comparison-model.ts';
import type { Change } from './pattern-model.ts';
import { DAY, HOUR, MINUTE, SECOND, type Micros } from '../time/micros.ts';

const UNITS: [name: string, length: Micros][] = [
  ['s', SECOND],
  ['min', MINUTE],
  ['h', HOUR],
  ['day', DAY],
];

/** Two significant digits, or the nearest integer from 10 up. */
const brief = (number: number): string =>
  (number >= 10 ? Math.round(number) : Number(number.toPrecision(2))).toLocaleString('en-US', {
    maximumFractionDigits: 20,
  });

export const writeRatio = (ratio: number): string => (ratio >= 1 ? `${brief(ratio)}×` : `1/${brief(1 / ratio)}`);

export function writeKind({ kind, ratio }: Pick<Change, 'kind' | 'ratio'>): string {
  if (kind === 'more' || kind === 'fewer') return writeRatio(ratio!);
  return kind;
}

/** Formats the rates inside and outside the compared range, in the shortest time unit that keeps both readable. */
export function writeRates(
  counts: { inside: number; outside: number },
  lengths: { inside: { length: Micros }; outside: { length: Micros } },
): { inside: string; outside: string } {
  const inside = lengths.inside.length;
  const outside = lengths.outside.length;
  const rates = [counts.inside / inside, counts.outside / outside].filter((rate) => rate > 0 && rate < Infinity);
  const lowest = Math.min(...rates);
  const highest = Math.max(...rates);
  const isReadable = (length: Micros): boolean =>
    highest * length >= 1000 || (highest * length >= 1 && lowest * length >= 0.01);
  const [name, unit] = UNITS.find(([, length]) => isReadable(length)) ?? UNITS.at(-1)!;
  const write = (count: number, length: Micros): string => `${brief(length > 0 ? (count * unit) / length : 0)}/${name}`;
  return { inside: write(counts.inside, inside), outside: write(counts.outside, outside) };
}

/** The label of a difference from the baselines. */
export function writeRunKind({ kind, ratio }: Pick<RunChange, 'kind' | 'ratio'>): string {
  if (kind === 'more' || kind === 'fewer') return writeRatio(ratio!);
  return kind === 'stopped' ? 'missing' : kind;
}

export const writeValueList = (values: readonly string[]): string => values.join(', ') || '(none)';

/** What the changed values are, as in `median took`. Empty for a plain value in the message. */
export const writeValueName = ({ field, median }: ChangedValues): string =>
  [median && 'median', field].filter(Boolean).join(' ');
