import type { FormatChoice } from '../lines/choose-format.ts';
import type { KeyedFormat, Table } from '../../definition/format.ts';
import { TIME_NAME } from '../fit/find-timestamp-keys.ts';
import type { SampleLine } from '../../definition/sample-line.ts';
import { Cells } from '../../parse/records/cells.ts';
import { CLOCK_TIME, sampleLine, type StructureSearch } from './structure-search.ts';

const DELIMITERS = ['\t', ',', ';', '|'];
/** The header row may follow up to this many title lines. */
const HEADER_WITHIN = 12;
/** Exchange and Zeek write their header as a directive. */
const BEFORE_NAMES = /^#(?:fields:?\s)?\s*/i;
const JSON_OBJECT = /^\s*\{\s*"/;
const NAME = /^(?![\d+-])(?!.*\d:\d)(?:[^\s=]+(?: [^\s=]+){0,5})$/;

const spanOf = ({ bytes }: SampleLine) => ({ bytes, start: 0, end: bytes.length });
const isMost = (count: number, total: number): boolean => count > 0 && 3 * count >= 2 * total;

/** The columns' names, made distinct; null if the line is no header. */
function namesIn(line: SampleLine, delimiter: string, { codec }: StructureSearch): string[] | null {
  if (line.text.length > 8192 || !line.text.includes(delimiter) || JSON_OBJECT.test(line.text)) return null;
  const cells = new Cells();
  cells.split(spanOf(sampleLine(0, line.text.replace(BEFORE_NAMES, ''), codec)), delimiter.charCodeAt(0));
  const names = cells.texts(codec);
  const given = names.filter((name) => name !== '');
  if (cells.isOpen || given.length < 2 || !given.every((name) => name.length <= 80 && NAME.test(name))) return null;
  return names.map((name, index) =>
    name === '' || names.indexOf(name) < index ? `${name || 'column'}${index + 1}` : name,
  );
}

interface Row {
  offset: number;
  cells: string[];
}

/**
 * Lines with no delimiter continue a message and are skipped, unless they hold a time, as another log's lines would.
 */
function rowsIn(lines: readonly SampleLine[], delimiter: string, { codec }: StructureSearch): Row[] {
  const cells = new Cells();
  const rows: Row[] = [];
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index]!;
    if (!(line.text.includes(delimiter) || CLOCK_TIME.test(line.text)) || /^[# ]|^\tat /.test(line.text)) continue;
    cells.split(spanOf(line), delimiter.charCodeAt(0));
    for (let { text } = line; cells.isOpen && index + 1 < lines.length;) {
      text += `\n${lines[++index]!.text}`;
      if (lines[index]!.text.includes('"')) cells.split(spanOf(sampleLine(0, text, codec)), delimiter.charCodeAt(0));
    }
    rows.push({ offset: line.offset, cells: cells.texts(codec) });
  }
  return rows;
}

const simplified = (name: string): string => name.toLowerCase().replace(/[\s_.@-]/g, '');

function chooseTable(declared: KeyedFormat, table: Table, rows: Row[], search: StructureSearch): FormatChoice | null {
  const { columns } = table;
  const named = (wanted: string[]): string[] =>
    wanted.flatMap((key) => columns.filter((name) => simplified(name) === simplified(key)));
  // Convert the rows to JSON, so that the time column and its layout are detected as for JSON lines.
  const asJson = rows.map(({ offset, cells }) => {
    const pairs = columns.map((name, column) => [name, cells[column]!.slice(0, 64)]);
    return sampleLine(offset, JSON.stringify(Object.fromEntries(pairs)), search.codec);
  });
  const candidate: KeyedFormat = {
    ...declared,
    syntax: 'json',
    records: undefined,
    keys: { time: named(declared.keys.time), level: named(declared.keys.level), message: named(declared.keys.message) },
  };
  const choice = search.chooseInner(asJson, [candidate]);
  const fitted = choice.format.syntax === 'json' ? choice.format.keys : undefined;
  const timeKey = fitted?.time[0];
  if (!search.isForced && (timeKey === undefined || (columns.length < 3 && !TIME_NAME.test(timeKey)))) return null;

  // A comma before the milliseconds, left unquoted, shifts every column after it.
  const afterTime = columns.indexOf(timeKey!) + 1;
  const isShifted = rows.every(({ cells }) => cells.length > columns.length && /^\d{3}\b/.test(cells[afterTime] ?? ''));
  if (isShifted && table.delimiter === ',' && !search.isForced) return null;

  const keys = {
    ...fitted,
    time: fitted?.time ?? [],
    level: fitted?.level ?? named(declared.keys.level),
    message: named(declared.keys.message),
  };
  // Event Viewer leaves the message's column unnamed.
  if (
    keys.message.length === 0 &&
    isMost(rows.filter(({ cells }) => cells.length > columns.length).length, rows.length)
  ) {
    keys.message = ['message'];
    columns.push('message');
  }
  return {
    ...choice,
    format: { ...declared, time: choice.format.time, level: fitted && choice.format.level, keys, records: table },
  };
}

/** A header near the top, with rows below it that fill its columns and hold a time. */
export function findTable(declared: KeyedFormat, search: StructureSearch): FormatChoice | null {
  const { lines } = search;
  for (const [index, line] of lines.slice(0, HEADER_WITHIN).entries()) {
    const headers = DELIMITERS.flatMap((delimiter) => {
      const columns = namesIn(line, delimiter, search);
      return columns ? [{ delimiter, columns }] : [];
    });
    for (const { delimiter, columns } of headers.sort((a, b) => b.columns.length - a.columns.length)) {
      const below = rowsIn(lines.slice(index + 1), delimiter, search);
      const rows = below.filter(({ cells }) => cells.length >= columns.length);
      // A title with a comma in it has fewer cells than the rows have.
      const isExact = rows.some(({ cells }) => cells.length <= columns.length + 1);
      const isTitle =
        lines[index + 1] !== undefined &&
        !/^#fields/i.test(line.text) &&
        (namesIn(lines[index + 1]!, delimiter, search)?.length ?? 0) > columns.length;
      if (!isMost(rows.length, below.length) || !isExact || isTitle) continue;
      const table: Table = { kind: 'table', delimiter, columns, header: line.text, headerOffset: line.offset };
      const choice = chooseTable(declared, table, rows, search);
      if (choice) return choice;
    }
    // Lines above a header are not entries, so after a short title, stop at a line that may be an entry.
    if (index > 2 && line.text[0] !== '#' && CLOCK_TIME.test(line.text)) break;
  }
  return null;
}
