// Entries as the window gets them: parsed, and truncated to what it can show.
import type { EntryDetail, Field, Position, Row } from '../../../../shared/api/model.ts';
import type { Entry } from '../../../../shared/entry/entry.ts';
import { KerfError } from '../../../../shared/errors.ts';
import type { EntryBytes } from '../../../../shared/format/parse/parser.ts';
import { messageStyles, type StyleSpan } from '../../../../shared/text/ansi-styles.ts';
import { ESCAPE } from '../../../../shared/text/codec.ts';
import { entryBytes } from '../../core/blocks/entry-bytes.ts';
import { countLineBreaks } from '../../io/bytes/count-lines.ts';
import { readRange } from '../../io/bytes/extent.ts';
import { asBuffer } from '../../io/bytes/kernels.ts';
import type { Hit } from '../select/batch.ts';
import type { Log } from './log.ts';
import type { SourceView } from './source-view.ts';

interface Limits {
  parsedBytes: number;
  messageLength: number;
  messageLines: number;
  fields: number;
  valueLength: number;
}

export const ROW: Limits = {
  parsedBytes: 256 * 1024,
  messageLength: 32_000,
  messageLines: 400,
  fields: 200,
  valueLength: 1000,
};
export const DETAIL: Limits = {
  parsedBytes: 1024 * 1024,
  messageLength: 1_000_000,
  messageLines: 20_000,
  fields: 2000,
  valueLength: 100_000,
};

type IndexedSource = Pick<SourceView, 'source' | 'index'>;
type Span = Pick<Hit, 'offset' | 'end'>;

function read(
  { source }: IndexedSource,
  { offset, end }: Span,
  limits: Limits,
): { bytes: EntryBytes; entry: Entry; isWhole: boolean } {
  const raw = readRange(source.spec.extent, offset, Math.min(end, offset + limits.parsedBytes));
  const bytes = entryBytes(raw, 0, raw.length, offset, source.spec.extent);
  return { bytes, entry: source.parser.parse(bytes), isWhole: offset + raw.length === end };
}

export function truncate(
  { time, level, message, fields }: Entry,
  limits: Limits,
): Pick<Row, 'time' | 'level' | 'message' | 'fields' | 'cut'> {
  const shownMessage = message.slice(0, limits.messageLength).split('\n', limits.messageLines).join('\n');
  const isLong = ([, value]: Field): boolean => typeof value === 'string' && value.length > limits.valueLength;
  const shownFields = [...fields].slice(0, limits.fields);
  return {
    time,
    level,
    message: shownMessage,
    fields: shownFields.map((field) =>
      isLong(field) ? [field[0], String(field[1]).slice(0, limits.valueLength)] : field,
    ),
    cut: shownMessage.length < message.length || shownFields.length < fields.size || shownFields.some(isLong),
  };
}

function stylesOf({ source }: IndexedSource, entry: EntryBytes, message: string): { styles?: StyleSpan[] } {
  const raw = asBuffer(entry.bytes);
  if (!raw.includes(ESCAPE) && !raw.includes('\\u001')) return {};
  const styles = messageStyles(source.parser.rawText(entry), message);
  return styles.length > 0 ? { styles } : {};
}

export function readRow(indexed: IndexedSource, source: number, { offset, end }: Span, line: number | null): Row {
  const { bytes, entry, isWhole } = read(indexed, { offset, end }, ROW);
  const parts = truncate(entry, ROW);
  const styles = stylesOf(indexed, bytes, parts.message);
  const lineCount = isWhole
    ? entry.message.split('\n').length
    : 1 + countLineBreaks(indexed.source.spec.extent, offset, end - 1);
  return { source, offset, end, ...parts, ...styles, cut: parts.cut || !isWhole, lineCount, marks: [], line };
}

export function readDetail(indexed: IndexedSource, source: number, offset: number): EntryDetail {
  const end = indexed.source.finder.firstEntryStart(offset + 1)?.offset ?? indexed.source.size;
  const { bytes, entry, isWhole } = read(indexed, { offset, end }, DETAIL);
  const parts = truncate(entry, DETAIL);
  return {
    source,
    offset,
    end,
    ...parts,
    ...stylesOf(indexed, bytes, parts.message),
    cut: parts.cut || !isWhole,
    raw: indexed.source.parser.rawText(bytes),
    line: indexed.index.lineAt(offset),
  };
}

/** For a position from the window, which may no longer exist in the log. */
export function readDetailAt({ sources, indexes }: Log, { source: slot, offset }: Position): EntryDetail {
  const source = sources[slot];
  if (!source || offset >= source.size) throw new KerfError('failure', 'That entry is no longer in the log.');
  return readDetail({ source, index: indexes[slot]! }, slot, offset);
}
