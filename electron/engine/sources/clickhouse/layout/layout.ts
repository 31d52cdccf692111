import type { FieldValue } from '../../../../../shared/entry/entry.ts';
import { valueOfText } from '../../../../../shared/format/parse/core/field-values.ts';
import type { DatabaseRow } from '../../../../../shared/format/parse/records/database-rows.ts';
import type { Micros } from '../../../../../shared/time/micros.ts';
import type { Cells } from '../../../io/clickhouse/connection.ts';

/** One field, in SQL. The other expressions mean nothing where `has` is false. */
export interface FieldSql {
  has: string;
  text: string;
  /** How `text` becomes a value: `t` as text, `j` as JSON, and `n` as a number if it is one's canonical form. */
  tag: string;
  /** Set if the field is a column of integers. */
  integer?: string;
}

/** Takes a field's `tag` followed by its `text`. */
export function valueOfTagged(tagged: string): FieldValue {
  const text = tagged.slice(1);
  if (tagged[0] === 't') return text;
  if (tagged[0] === 'n') return valueOfText(text);
  return /^(?:true|false|null)$/.test(text) ? (JSON.parse(text) as FieldValue) : Number(text);
}

/** Where a table keeps the parts of an entry, as SQL expressions. */
export interface TableLayout {
  /** An Int64 that is `NO_TIME` for a row without a time. */
  micros: string;
  /** A condition that lets the server's index skip what lies outside a range. It may pass more. */
  near(from: Micros | null, until: Micros | null): string;
  /** What orders the rows of one time: each is a String or a UInt64. Only identical rows agree in all of them. */
  ties: { sql: string; isText: boolean }[];
  /** The level's code. */
  level: string;
  source: string;
  message: string;
  field(name: string): FieldSql;
  /** What text terms search: columns and arrays of text, or else, where `plain.when` holds, only `plain.text`. */
  searched: { columns: string[]; arrays: string[]; plain?: { when: string; text: string } };
  /** What `readRow` takes. */
  rowColumns: string[];
  readRow(cells: Cells, time: Micros | null): Omit<DatabaseRow, 'key'>;
}
