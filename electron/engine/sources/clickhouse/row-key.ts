// A row's key is text that orders as the table's rows do: its time, its ties and its number among identical rows, in
// hexadecimal between dots. A time alone is the point above that time's rows, and a key with `+` the point below its row.
import { KerfError } from '../../../../shared/errors.ts';
import type { Micros } from '../../../../shared/time/micros.ts';
import { and, or } from '../../io/clickhouse/sql-text.ts';
import type { TableLayout } from './layout/layout.ts';

const TIME_BIAS = 2n ** 53n;

/** A key, read back. `ties` are SQL constants. `repeats` is how many rows with this time and these ties lie above it. */
export interface Point {
  time: Micros;
  ties: string[];
  repeats: number;
}

const hex = (number: bigint | number, digits: number): string => number.toString(16).padStart(digits, '0');

export const keyOfTime = (time: Micros): string => hex(BigInt(Math.round(time)) + TIME_BIAS, 16);
export const keyBelow = (key: string): string => `${key}+`;
/** Below every row, also those yet to come. */
export const END_KEY = keyOfTime(Number.MAX_SAFE_INTEGER);

/** What `keyPrefix` takes. Numbers come as text, since JSON would round them. */
export const tieColumns = ({ ties }: TableLayout): string[] =>
  ties.map(({ sql, isText }) => (isText ? `hex(${sql})` : `toString(${sql})`));

/** What identical rows share. */
export function keyPrefix({ ties }: TableLayout, time: Micros, cells: readonly unknown[]): string {
  const parts = ties.map(({ isText }, at) => (isText ? cells[at] : hex(BigInt(cells[at] as string), 16)));
  return `${keyOfTime(time)}.${parts.join('.')}`;
}

export const keyOfRepeat = (prefix: string, repeat: number): string => `${prefix}.${hex(repeat, 8)}`;

/** A key comes from a window, so it is checked before it becomes SQL. */
export function pointOf({ ties }: TableLayout, key: string): Point {
  const [time = '', ...parts] = key.replace(/\+$/, '').split('.');
  const isWhole = parts.length === ties.length + 1 && parts.every((part, at) => part !== '' || ties[at]?.isText);
  if (!/^[\da-f]{16}[\da-fA-F.]*\+?$/.test(key) || (parts.length > 0 && !isWhole))
    throw new KerfError('usage', 'That position is not one of this table.');
  return {
    time: Number(BigInt(`0x${time}`) - TIME_BIAS),
    ties: parts.slice(0, -1).map((part, at) => (ties[at]!.isText ? `unhex('${part}')` : String(BigInt(`0x${part}`)))),
    repeats: Number.parseInt(parts.at(-1) ?? '0', 16) + Number(key.endsWith('+')),
  };
}

/** Compares the rows' time and ties with a point's. With a time alone, all rows of that time are equal to it. */
export function compared(layout: TableLayout, comparison: '<' | '<=' | '>' | '>=', { time, ties }: Point): string {
  const pairs = [[layout.micros, String(time)], ...ties.map((tie, at) => [layout.ties[at]!.sql, tie])];
  const [lastColumn, lastValue] = pairs.pop()!;
  return pairs.reduceRight(
    (rest, [column, value]) => or(`${column} ${comparison[0]} ${value}`, and(`${column} = ${value}`, rest)),
    `${lastColumn} ${comparison} ${lastValue}`,
  );
}
