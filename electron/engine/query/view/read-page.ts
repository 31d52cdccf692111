import type { Cursor, Direction, Page, Row } from '../../../../shared/api/model.ts';
import { compileRowMarker } from '../../../../shared/query/marks.ts';
import { hasRegex, type Query } from '../../../../shared/query/query.ts';
import { countLineBreaks } from '../../io/bytes/count-lines.ts';
import type { Extent } from '../../io/bytes/extent.ts';
import { readGroupRow, shownBytesOf } from './group-text.ts';
import { factsOf } from '../select/group.ts';
import { withTimeout } from '../../core/blocks/regex-timeout.ts';
import type { Hit } from '../select/batch.ts';
import { readRow } from '../log/entry-text.ts';
import { mergeHits } from '../log/merge-hits.ts';
import type { View } from './view.ts';
import { cursorOf, directionIn, offsetIn } from '../log/offset-cursor.ts';
import { isReversed } from '../select/reverse-batches.ts';

const MAX_ROWS = 2000;
/** A page stops early when its entries add up to this, so that huge ones cannot stall the window. */
const MAX_PAGE_BYTES = 4 * 1024 * 1024;
/** A longer entry is truncated to about this. */
const MAX_ROW_BYTES = 32_000;

const rowBytesOf = ({ group, offset, end }: Hit): number =>
  Math.min(group ? shownBytesOf(group) : end - offset, MAX_ROW_BYTES);

function takeHits(
  view: View,
  from: Cursor,
  direction: Direction,
  count: number,
): { taken: [number, Hit][]; beyond: Page['beyond'] } {
  const { sources } = view.log;
  const streams = view.sources.map((source, slot) =>
    source.rows(offsetIn(sources, from, slot), directionIn(sources, slot, direction)),
  );
  const merged = mergeHits(view.sources, streams, direction);
  const taken: [number, Hit][] = [];
  for (let bytes = 0; ;) {
    const next = merged.next();
    if (next.done) return { taken, beyond: next.value };
    if (taken.length >= count || bytes > MAX_PAGE_BYTES) return { taken, beyond: 'more' };
    const [, hit] = next.value;
    taken.push(next.value);
    bytes += rowBytesOf(hit);
  }
}

const linesBetween = (extent: Extent, from: number, to: number): number =>
  from <= to ? countLineBreaks(extent, from, to) : -countLineBreaks(extent, to, from);

/** Line numbers count on from the source's previous row in the same block, to avoid rereading the block. */
function readRows(view: View, taken: [number, Hit][]): Row[] {
  const last = new Map<number, Row>();
  return taken.map(([source, hit]) => {
    const sourceView = view.sources[source]!;
    const above = last.get(source);
    const isNear =
      above !== undefined &&
      above.line !== null &&
      sourceView.source.blockOf(above.offset) === sourceView.source.blockOf(hit.offset);
    const line = isNear
      ? above.line! + linesBetween(sourceView.source.spec.extent, above.offset, hit.offset)
      : sourceView.index.lineAt(hit.offset);
    const row = readRow(sourceView, source, hit, line);
    last.set(source, row);
    const facts = hit.group && factsOf(hit.group);
    if (facts) return readGroupRow(view, row, hit.group!, facts);
    return hit.isContext ? { ...row, context: true } : row;
  });
}

export function markRows(rows: Row[], queries: Query[]): void {
  const marksOf = compileRowMarker(queries);
  const mark = (): void => {
    for (const row of rows) row.marks = marksOf([['message', row.message], ...row.fields]);
  };
  try {
    if (queries.some(hasRegex)) withTimeout(mark, 1);
    else mark();
  } catch {
    // An expression that times out leaves rows unmarked; the scan or search that it belongs to reports it.
  }
}

/** The rows of entries in any order, as many of the first as fit a page. */
export function readHits(view: View, hits: [source: number, Hit][]): Row[] {
  let bytes = 0;
  const overflow = hits.findIndex(([, hit]) => (bytes += rowBytesOf(hit)) > MAX_PAGE_BYTES);
  const rows = readRows(view, overflow < 0 ? hits : hits.slice(0, overflow + 1));
  markRows(rows, view.query ? [view.query] : []);
  for (const row of rows) if (isReversed(view.log.sources, row.source)) row.reversed = true;
  return rows;
}

export function readPage(view: View, from: Cursor, direction: Direction, count: number, highlight: Query | null): Page {
  const { taken, beyond } = takeHits(view, from, direction, Math.min(count, MAX_ROWS));
  const rows = readRows(view, direction === 'forward' ? taken : taken.reverse());
  markRows(
    rows,
    [view.query, highlight].filter((query) => query !== null),
  );

  const { sources } = view.log;
  for (const row of rows) if (isReversed(sources, row.source)) row.reversed = true;
  const start = view.sources.map((_, slot) => offsetIn(sources, from, slot));
  const end = [...start];
  for (const row of rows.toReversed()) start[row.source] = row.reversed ? row.end : row.offset;
  for (const row of rows) end[row.source] = row.reversed ? row.offset : row.end;
  return { rows, start: cursorOf(sources, start), end: cursorOf(sources, end), beyond };
}
