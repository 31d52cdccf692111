// Rows of a database, as they are spooled so that everything that reads files can read them. Each is one line of cells
// between tabs. Unlike a line of JSON, its beginning can be read without the rest. Such text is never stored.
import type { Entry, FieldValue } from '../../../entry/entry.ts';
import { levelOfCode, type LevelCode } from '../../../entry/level.ts';
import { unescapeJson } from '../../../text/escapes.ts';
import { toIso, type Micros } from '../../../time/micros.ts';
import type { Format } from '../../definition/format.ts';
import { textOf, type Lines, type Structure } from '../core/structure.ts';
import type { SyntaxTools, VerbatimParts } from '../core/syntax.ts';

export const ROWS_FORMAT: Format = {
  name: 'clickhouse',
  title: 'ClickHouse table',
  syntax: 'cells',
  records: { kind: 'rows' },
  keys: { time: ['time'], level: ['level'], message: ['message'] },
  samples: [],
};

export const holdsRows = (format: Format): boolean => format.syntax === 'cells' && format.records?.kind === 'rows';

export interface DatabaseRow {
  /** Unique in its table, and ordered as the rows are. */
  key: string;
  /** Whether the time that places it is its own. */
  isTimed: boolean;
  level: LevelCode;
  /** The name of the log that it was loaded from, and its offset there. */
  source: string;
  offset: number;
  message: string;
  fields: Map<string, FieldValue>;
  raw: string;
  /** What text and regular expressions are searched in, if that is not `raw`. */
  texts: string[];
}

const TAB = 9;
const cell = (text: string): string => JSON.stringify(text).slice(1, -1);

/** With its line break. */
export function encodeDatabaseRow(row: DatabaseRow, time: Micros | null): string {
  const { key, isTimed, level, source, offset, message, fields, raw, texts } = row;
  const head = `${level}${Number(isTimed)}${time === null ? '' : toIso(time)}\t${key}\t${offset}\t${cell(source)}`;
  return `${[head, cell(message), JSON.stringify([...fields]), cell(raw), ...texts.map(cell)].join('\t')}\n`;
}

let last: { line: string; row: DatabaseRow } | undefined;

/** The result is shared: each term of a query asks for the same row. */
export function decodeDatabaseRow(line: string): DatabaseRow {
  if (last?.line === line) return last.row;
  const [, key = '', offset, source = '', message = '', fields, raw, ...texts] = line.split('\t');
  const row = {
    key,
    isTimed: line[1] === '1',
    level: Number(line[0]),
    source: unescapeJson(source),
    offset: Number(offset),
    message: unescapeJson(message),
    // The fields are whole only if a cell follows them.
    fields: new Map(raw === undefined ? [] : (JSON.parse(fields!) as [string, FieldValue][])),
    raw: unescapeJson(raw ?? message),
    texts: texts.map(unescapeJson),
  };
  last = { line, row };
  return row;
}

export const entryOfRow = ({ isTimed, level, message, fields }: DatabaseRow, time: Micros | null): Entry => ({
  time: isTimed ? time : null,
  level: levelOfCode(level),
  message,
  fields: new Map(fields),
});

export class DatabaseRows implements Structure {
  readonly recognised = true;
  timestamped = false;
  level: LevelCode = 0;
  readonly messageIsRecord = false;
  readonly escapesText = true;
  /** Every line has a tab, so none is ruled out by its bytes. */
  readonly decodeMarkers = [{ text: '\t' }];

  readonly #tools: SyntaxTools;

  constructor(tools: SyntaxTools) {
    this.#tools = tools;
  }

  readHeader({ bytes, start, end }: Lines): boolean {
    if (end - start < 3) return false;
    this.level = bytes[start]! - 48;
    this.timestamped = bytes[start + 2] !== TAB && this.#tools.readTimestamp(bytes, start + 2, end) >= 0;
    return true;
  }

  isUnmatched(): boolean {
    return false;
  }

  readBody(lines: Lines, fields: Map<string, FieldValue>): string {
    const row = decodeDatabaseRow(textOf(lines, this.#tools.codec));
    for (const [name, value] of row.fields) fields.set(name, value);
    return row.message;
  }

  verbatimParts(): VerbatimParts {
    return 'nothing';
  }
}
