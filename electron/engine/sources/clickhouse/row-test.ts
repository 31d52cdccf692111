// Decides rows as the engine decides a spool's, so that there is one meaning of a query.
import { WALL_CLOCK } from '../../../../shared/format/definition/parse-settings.ts';
import type { EntryBytes, Parser } from '../../../../shared/format/parse/parser.ts';
import { encodeDatabaseRow, ROWS_FORMAT } from '../../../../shared/format/parse/records/database-rows.ts';
import type { DatabaseRow } from '../../../../shared/format/parse/records/database-rows.ts';
import { compileQuery } from '../../../../shared/query/compile-query.ts';
import { hasRegex, type Query } from '../../../../shared/query/query.ts';
import type { Micros } from '../../../../shared/time/micros.ts';
import { idOfSettings, parserFor } from '../../core/blocks/parser-cache.ts';
import { withTimeout } from '../../core/blocks/regex-timeout.ts';
import { UTF8 } from '../../io/bytes/codecs.ts';

/** `time` places the row, and is its own only if it `isTimed`. */
export type TableRow = DatabaseRow & { time: Micros | null };

/** Returns those of the rows that match. */
export type RowTest = <Row extends TableRow>(rows: readonly Row[]) => Row[];

export function rowParser(extract: string[] | undefined): Parser {
  const settings = { format: ROWS_FORMAT, encoding: UTF8.name, clock: WALL_CLOCK, extract };
  return parserFor({ settings, settingsId: idOfSettings(settings) });
}

export function bytesOfRow(row: TableRow): EntryBytes {
  const bytes = Buffer.from(encodeDatabaseRow(row, row.time));
  return { bytes, start: 0, lineEnd: bytes.length - 1, end: bytes.length, offset: 0, coloured: false };
}

function noFinder(): never {
  throw new Error('Rows are not searched by their bytes.');
}

export function compileRowTest(query: Query, parser: Parser): RowTest {
  const test = compileQuery(query, { parser, sourceNames: [], finderFor: noFinder, nonAsciiFinderFor: noFinder });
  return (rows) => {
    const select = () => rows.filter((row) => test({ ...bytesOfRow(row), level: row.level, windows: null }));
    return hasRegex(query) && rows.length > 0 ? withTimeout(select) : select();
  };
}
