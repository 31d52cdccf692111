// Rewrites the answer of a log service's query API as JSON lines, where its rows are arrays rather than records.
import { ByteBuilder } from '../../../../shared/format/parse/core/line-text.ts';
import { BACKSLASH, CLOSE_ARRAY, CLOSE_OBJECT, OPEN_ARRAY, OPEN_OBJECT, QUOTE } from '../../../../shared/text/ascii.ts';
import type { ResultKind } from '../../../../shared/format/detect/structure/find-results.ts';

interface ResultLayout {
  /** How many brackets and braces are open around a row. */
  rowDepth: number;
  /** The records of a row. None if it is another value at that depth, such as a statistic. */
  recordsOf(row: unknown): object[];
}

/** Logs Insights writes UTC without saying so. */
const withZone = (field: string, value: string): string =>
  /^@(?:timestamp|ingestionTime)$/.test(field) && /:\d\d\.\d+$/.test(value) ? `${value}Z` : value;

const LAYOUTS: Record<ResultKind, ResultLayout> = {
  'CloudWatch results': {
    rowDepth: 2,
    recordsOf(row) {
      if (!Array.isArray(row)) return [];
      const pairs = row as { field: string; value: string }[];
      return [Object.fromEntries(pairs.map(({ field, value }) => [field, withZone(field, value)]))];
    },
  },
  'Loki results': {
    rowDepth: 3,
    recordsOf(row) {
      const { stream, values = [] } = row as { stream?: object; values?: [string, string, object?][] };
      return values.map(([timestamp, line, metadata]) => ({ timestamp, line, labels: stream, metadata }));
    },
  },
};

/** A row that is not as its service writes them is kept as it is. */
function linesOf(row: string, layout: ResultLayout): string[] {
  try {
    return layout.recordsOf(JSON.parse(row)).map((record) => `${JSON.stringify(record)}\n`);
  } catch {
    return [`${row.replace(/\n\s*/g, ' ')}\n`];
  }
}

/** Leaves out the status and statistics around the rows. The text may come in pieces cut anywhere. */
export function resultsToLines(kind: ResultKind): (bytes: Buffer) => Buffer {
  const layout = LAYOUTS[kind];
  const row = new ByteBuilder();
  let depth = 0;
  let isInString = false;
  let isEscaped = false;

  /** Returns whether the byte ends a row. */
  function take(byte: number): boolean {
    if (!isInString && (byte === OPEN_ARRAY || byte === OPEN_OBJECT)) depth++;
    if (depth > layout.rowDepth) row.addByte(byte);
    if (isInString) {
      isInString = isEscaped || byte !== QUOTE;
      isEscaped = !isEscaped && byte === BACKSLASH;
      return false;
    }
    isInString = byte === QUOTE;
    return (byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) && --depth === layout.rowDepth;
  }

  return (bytes) => {
    let text = '';
    for (const byte of bytes) {
      if (!take(byte)) continue;
      text += linesOf(Buffer.from(row.bytes.subarray(0, row.end)).toString(), layout).join('');
      row.end = 0;
    }
    return Buffer.from(text);
  };
}
