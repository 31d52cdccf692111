// Reads the columns of an entry. Each gives what a whole parse would, mostly without one.
import type { Entry } from '../../../../../shared/entry/entry.ts';
import { levelOfCode } from '../../../../../shared/entry/level.ts';
import type { Parser } from '../../../../../shared/format/parse/parser.ts';
import type { WalkedEntry } from '../../../core/blocks/entry-walk.ts';
import { parserFor } from '../../../core/blocks/parser-cache.ts';
import type { SourceSpec } from '../../../core/blocks/source-spec.ts';
import { LruCache } from '../../../io/system/lru-cache.ts';
import type { ColumnContent } from './columns.ts';
import { FieldSearcher } from './field-searcher.ts';
import { CUT_MARK, otherFields, type RowBuilder } from './row-batch.ts';

export type WantedColumn = ColumnContent & { index: number };

/** Which of how many parts of a log is read. A position is the entry's offset times `count`, plus `number`. */
export interface PartNumber {
  number: number;
  count: number;
}

type CellReader = (entry: WalkedEntry) => void;

/** With more fields than this, one parse is faster than a search for each. */
const MAX_SEARCHED_FIELDS = 6;

/** Whether a parse may turn this key into the time, the level, the message or another field, as a field's reader does not. */
function mayBeConsumed({ formats }: Parser, field: string): boolean {
  if (['time', 'level', 'message'].includes(field)) return true;
  return formats.some(
    (format) =>
      format.syntax !== 'pattern' &&
      [...Object.values(format.keys).flat(), ...Object.values(format.rename ?? {})].includes(field),
  );
}

const searchers = new LruCache<string, FieldSearcher>(128);

/** This thread's searcher for a field, ready for a scan; null if only a parse gives the field. */
export function searcherFor(spec: SourceSpec, field: string): FieldSearcher | null {
  if (mayBeConsumed(parserFor(spec), field)) return null;
  const searcher = searchers.get(`${spec.settingsId} ${field}`, () => new FieldSearcher(parserFor(spec), field));
  searcher.reset();
  return searcher;
}

function isPrintable(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (bytes[at]! < 32) return false;
  return true;
}

/** Returns a function that adds an entry's row. */
export function rowReader(spec: SourceSpec, columns: WantedColumn[], part: PartNumber, rows: RowBuilder): CellReader {
  const parser = parserFor(spec);
  const parsesAll = columns.filter(({ kind }) => kind === 'field').length > MAX_SEARCHED_FIELDS;
  let parsed: Entry | null = null;
  const parse = (entry: WalkedEntry): Entry => (parsed ??= parser.parse(entry));
  const marked = (text: string, entry: WalkedEntry): string => (entry.windows ? text + CUT_MARK : text);

  function readMessage(index: number, entry: WalkedEntry): void {
    const span = parsesAll || entry.windows || entry.end - entry.lineEnd > 1 ? null : parser.findMessage(entry);
    const isPlain = span !== null && isPrintable(span.bytes, span.start, span.end);
    if (!isPlain || !rows.addIfVerbatim(index, span.bytes, span.start, span.end))
      rows.addValue(index, marked(parse(entry).message, entry));
  }

  function readerOf(column: WantedColumn): CellReader {
    const { index } = column;
    switch (column.kind) {
      case 'time':
        // A database's row without a timestamp is spooled with the time that places it.
        if (parser.holdsRows)
          return (entry) => void (parser.rowOf(entry).isTimed && rows.addInteger(index, entry.time));
        return ({ time }) => void (Number.isNaN(time) || rows.addInteger(index, time));
      case 'level':
        return ({ level }) => rows.addValue(index, levelOfCode(level));
      case 'source':
        return (entry) => rows.addValue(index, parser.holdsRows ? parser.rowOf(entry).source : spec.name);
      case 'message':
        return (entry) => readMessage(index, entry);
      case 'raw':
        return (entry) => rows.addValue(index, marked(parser.rawText(entry), entry));
      case 'position':
        return ({ offset }) => rows.addInteger(index, offset * part.count + part.number);
      case 'other': {
        const except = new Set(column.except);
        return (entry) => rows.addValue(index, otherFields(parse(entry).fields, except));
      }
      case 'field': {
        const { field } = column;
        const searcher = parsesAll ? null : searcherFor(spec, field);
        if (!searcher) return (entry) => rows.addValue(index, parse(entry).fields.get(field));
        return (entry) => searcher.addCell(entry, index, rows);
      }
    }
  }

  const readers = columns.map(readerOf);
  return (entry) => {
    parsed = null;
    for (let i = 0; i < readers.length; i++) readers[i]!(entry);
    rows.endRow();
  };
}
