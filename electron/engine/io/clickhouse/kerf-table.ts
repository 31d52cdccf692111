// The table that Kerf creates. Tables outlive releases: the last column names the version, and these columns stay.
import { LEVELS } from '../../../../shared/entry/level.ts';
import type { Micros } from '../../../../shared/time/micros.ts';
import type { Column } from './connection.ts';

/** The `micros` of a row that lies outside every time range, and before all others. */
export const NO_TIME: Micros = -Number.MAX_SAFE_INTEGER;

const LEVEL_TYPE = `Enum8('' = 0, ${LEVELS.map((level, index) => `'${level}' = ${index + 1}`).join(', ')})`;

/** In the order in which a row's cells are inserted. */
export const TABLE_COLUMNS = {
  /** Microseconds since 1970. An entry without a timestamp has those of the entry before it, or `NO_TIME`. */
  micros: 'Int64',
  offset: 'UInt64',
  /** The same for an entry however often it is loaded. */
  id: 'UInt64',
  /** To the second, for partitions, TTLs and people. ClickHouse 18 has no finer type. */
  time: "DateTime('UTC')",
  timed: 'UInt8',
  level: LEVEL_TYPE,
  source: 'String',
  message: 'String',
  raw: 'String',
  field_names: 'Array(String)',
  field_values: 'Array(String)',
  /** 1 where the value is a number, a boolean or null rather than text. */
  field_is_json: 'Array(UInt8)',
  /** What queries search in place of `raw`. Empty if that is plain: see `searchedTexts`. */
  texts: 'Array(String)',
  kerf_version: 'UInt8',
};

export const TABLE_VERSION = 1;

export const isKerfTable = (columns: readonly Column[]): boolean =>
  Object.keys(TABLE_COLUMNS).every((name) => columns.some((column) => column.name === name));

export function createTable(table: string): string {
  const columns = Object.entries(TABLE_COLUMNS).map(([name, type]) => `\`${name}\` ${type}`);
  return `CREATE TABLE IF NOT EXISTS ${table} (${columns.join(', ')}) ENGINE = MergeTree PARTITION BY toYYYYMM(time) ORDER BY micros`;
}

/**
 * The characters on which ClickHouse's functions and Kerf's queries can disagree, given an ASCII text or a regular
 * expression: escape, line breaks other than a line feed, and what folds to ASCII letters.
 */
export const SPECIAL_CHARACTERS =
  '\x1b\r\u2028\u2029\u00df\u0130\u0131\u0149\u017f\u01f0\u0307\u1e96-\u1e9a\u1e9e\u212a\ufb00-\ufb06';
