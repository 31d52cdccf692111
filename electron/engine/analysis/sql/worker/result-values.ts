import * as api from '@duckdb/node-api';
import type { SqlValue } from '../../../../../shared/api/sql-model.ts';

/** As `toIso` writes a time, for any year. */
function isoOf(micros: bigint): string {
  const fraction = ((micros % 1000n) + 1000n) % 1000n;
  const date = new Date(Number((micros - fraction) / 1000n));
  if (Number.isNaN(date.getTime())) return micros < 0n ? '-infinity' : 'infinity';
  return fraction === 0n
    ? date.toISOString()
    : date.toISOString().replace('Z', `${String(fraction).padStart(3, '0')}Z`);
}

/** A number if that keeps all of the digits. */
function exactNumber(digits: string): number | string {
  const number = Number(digits);
  const shortest = digits.includes('.') ? digits.replace(/\.?0+$/, '') : digits;
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER && String(number) === shortest ? number : digits;
}

/** A value of a result as JSON can hold it, without loss. */
export function toSqlValue(value: api.DuckDBValue): SqlValue {
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof api.DuckDBTimestampTZValue || value instanceof api.DuckDBTimestampValue)
    return isoOf(value.micros);
  if (value instanceof api.DuckDBTimestampMillisecondsValue) return isoOf(value.millis * 1000n);
  if (value instanceof api.DuckDBTimestampSecondsValue) return isoOf(value.seconds * 1_000_000n);
  if (value instanceof api.DuckDBDecimalValue) return exactNumber(value.toString());
  if (value instanceof api.DuckDBListValue || value instanceof api.DuckDBArrayValue) return value.items.map(toSqlValue);
  if (value instanceof api.DuckDBUnionValue) return toSqlValue(value.value);
  if (value instanceof api.DuckDBStructValue)
    return Object.fromEntries(Object.entries(value.entries).map(([name, item]) => [name, toSqlValue(item)]));
  if (value instanceof api.DuckDBMapValue)
    return value.entries.map((entry) => ({ key: toSqlValue(entry.key), value: toSqlValue(entry.value) }));
  return value.toString();
}
