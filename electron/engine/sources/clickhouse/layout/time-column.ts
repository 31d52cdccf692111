// Turns a column of times, of whatever type, into microseconds.
import { SECOND, type Micros } from '../../../../../shared/time/micros.ts';
import type { Column, Connection } from '../../../io/clickhouse/connection.ts';
import { NO_TIME } from '../../../io/clickhouse/kerf-table.ts';
import { and, identifier, TRUE } from '../../../io/clickhouse/sql-text.ts';
import type { TableLayout } from './layout.ts';

/** `nanos` is what a time has beyond its microseconds. */
export type TimeSql = Pick<TableLayout, 'micros' | 'near'> & { nanos?: string };

const MAX_DATE_TIME = 4_291_747_199;
/** The first release whose DateTime64 has all the functions used here. */
const MIN_MODERN_VERSION = 21;

/** Without the wrappers that change nothing about the values. */
export const bareType = (type: string): string => type.replace(/^(?:(?:LowCardinality|Nullable)\()+/, '');
export const isNullable = (type: string): boolean => /^(?:LowCardinality\()?Nullable\(/.test(type);

/** Bounds in whole seconds, which `write` gives in the column's own type. */
export function nearSeconds(
  column: string,
  write = (seconds: number) => `toDateTime(${seconds})`,
): TableLayout['near'] {
  const bound = (comparison: string, seconds: number): string =>
    seconds > 0 && seconds <= MAX_DATE_TIME ? `${column} ${comparison} ${write(seconds)}` : TRUE;
  const before = (until: Micros): string => bound('<=', Math.ceil(until / SECOND));
  return (from, until) =>
    and(from === null ? TRUE : bound('>=', Math.floor(from / SECOND)), until === null ? TRUE : before(until));
}

/** The unit of an epoch number is told from the size of one that the column holds. */
async function epochTime(name: string, connection: Connection, signal: AbortSignal): Promise<TimeSql> {
  const [[sample] = []] = await connection.selectAll([`toFloat64(${name})`], `WHERE ${name} > 0 LIMIT 1`, signal);
  const perSecond = [1, 1e3, 1e6].find((factor) => Number(sample ?? 0) < 1e11 * factor) ?? 1e9;
  const near = nearSeconds(name, (seconds) => String(BigInt(seconds) * BigInt(perSecond)));
  if (perSecond === 1e9) return { micros: `intDiv(toInt64(${name}), 1000)`, nanos: `toInt64(${name}) % 1000`, near };
  return { micros: `toInt64(round(toFloat64(${name}) * ${SECOND / perSecond}))`, near };
}

async function textTime(name: string, connection: Connection, signal: AbortSignal): Promise<TimeSql> {
  const [[version] = []] = await connection.selectAll(['version()'], 'LIMIT 1', signal);
  const micros =
    Number.parseInt(String(version)) >= MIN_MODERN_VERSION
      ? `toUnixTimestamp64Micro(parseDateTime64BestEffortOrNull(toString(${name}), 6))`
      : `toInt64(parseDateTimeBestEffortOrNull(toString(${name}))) * ${SECOND}`;
  return { micros: `ifNull(${micros}, ${NO_TIME})`, near: () => TRUE };
}

/** Null for a type that holds no times. */
export async function timeSqlOf(column: Column, connection: Connection, signal: AbortSignal): Promise<TimeSql | null> {
  const name = identifier(column.name);
  const type = bareType(column.type);
  let time: TimeSql;
  if (type.startsWith('DateTime64')) {
    const nanos = /^DateTime64\([7-9]/.test(type) ? `abs(toUnixTimestamp64Nano(${name}) % 1000)` : undefined;
    time = { micros: `toUnixTimestamp64Micro(${name})`, nanos, near: nearSeconds(name) };
  } else if (type.startsWith('DateTime')) time = { micros: `toInt64(${name}) * ${SECOND}`, near: nearSeconds(name) };
  else if (/^(?:U?Int(?:32|64)|Float64|Decimal)/.test(type)) time = await epochTime(name, connection, signal);
  else if (/^(?:Fixed)?String/.test(type)) return textTime(name, connection, signal);
  else return null;
  return isNullable(column.type) ? { ...time, micros: `ifNull(${time.micros}, ${NO_TIME})` } : time;
}
